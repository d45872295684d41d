/* How finely points were recorded. */
#ifndef PP_GEOMETRY_RESOLUTION_H
#define PP_GEOMETRY_RESOLUTION_H

#include "geometry/window.h"

/* The step to which the coordinates were rounded: `given`, or an estimate if that is negative. The
 * estimate is the coarsest over the columns, each judged on a sample; unrounded data get the least
 * allowed. That is 2e-7 of the spread: finer than that, a variance is lost in the
 * rounding of a covariance matrix. */
pp_status pp_resolution(pp_points points, double given, double *resolution, pp_error *err);

/* Undoes rounding in distribution: moves each point to a random place in its cell of the grid,
 * within the window. The copy is in `memory`. At the finest resolution there is
 * nothing to undo, and `dithered` is the points themselves. */
pp_status pp_dither(pp_arena *memory, pp_points points, const pp_window *window, double resolution,
                    uint64_t seed, pp_points *dithered, pp_error *err);

#endif
