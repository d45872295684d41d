/* A sweep up through the rings of a polygon. */
#ifndef PP_GEOMETRY_SHAPES_SWEEP_H
#define PP_GEOMETRY_SHAPES_SWEEP_H

#include "geometry/shapes/polygon.h"
#include "geometry/shapes/simplex.h"
#include "runtime/error.h"

/* Divides what lies inside an odd number of the rings into triangles.
 *
 * With an `origin`, the rings are the user's, measured from there: crossings fail with PP_BAD_DATA
 * and a message that says where, and each ring is turned so that the region is on its left. With
 * NULL they are taken as they are. O(vertices times the edges that a level line meets); fails with
 * PP_LIMIT_EXCEEDED where that would take more than a few seconds. */
pp_status pp_sweep_rings(pp_rings rings, const double *origin, pp_triangles *triangles,
                         pp_error *err);

#endif
