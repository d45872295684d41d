/* The convex hull of the points, as a method. */
#ifndef PP_ESTIMATORS_HULL_HULL_H
#define PP_ESTIMATORS_HULL_HULL_H

#include "handles/method.h"

extern const pp_method pp_method_hull;

#endif
