/* The Voronoi cells of the points, as a method. */
#ifndef PP_ESTIMATORS_VORONOI_VORONOI_H
#define PP_ESTIMATORS_VORONOI_VORONOI_H

#include "handles/method.h"

extern const pp_method pp_method_voronoi;

#endif
