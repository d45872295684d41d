/* The smallest Voronoi cells as the feature (Allard and Fraley 1997). */
#ifndef PP_ESTIMATORS_CELLS_CELLS_H
#define PP_ESTIMATORS_CELLS_CELLS_H

#include "handles/method.h"

extern const pp_method pp_method_cells;

#endif
