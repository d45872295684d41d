/* The smallest ball around a set of points. */
#ifndef PP_GEOMETRY_SHAPES_ENCLOSING_H
#define PP_GEOMETRY_SHAPES_ENCLOSING_H

#include "runtime/points.h"

/* Writes its centre. Each step is O(n dim + dim^3), and there are a few for each dimension. */
pp_status pp_enclosing_centre(pp_points points, double *centre, pp_error *err);

#endif
