/* How far points spread, and how finely they were recorded. */
#ifndef PP_GEOMETRY_EXTENT_H
#define PP_GEOMETRY_EXTENT_H

#include "core/dataset.h"

/* The least and greatest value of each coordinate. There is at least one point. */
void pp_bounding_box(pp_points points, double *lower, double *upper);

/* The longest side of the bounding box. */
double pp_spread(pp_points points);

/* Fails unless there are two points far enough apart to compute with. */
pp_status pp_require_spread(pp_points points, pp_error *err);

/* The mean (dim) and the maximum-likelihood covariance (dim x dim) of the points. */
void pp_mean_and_covariance(pp_points points, double *mean, double *covariance);

/* The dimension of the smallest flat that holds the points, judged on a sample. `memory` is for
 * scratch. */
pp_status pp_affine_rank(pp_arena *memory, pp_points points, size_t *rank, pp_error *err);

/* The step to which the coordinates were rounded: `given`, or an estimate if that is negative. The
 * estimate is the coarsest over the columns, each judged on a sample; unrounded data get the least
 * allowed. That is 2e-7 of the spread: finer than that, a variance is lost in the
 * rounding of a covariance matrix. */
pp_status pp_resolution(pp_points points, double given, double *resolution, pp_error *err);

/* Undoes rounding in distribution: moves each point to a random place in its cell of the grid,
 * reflected into the bounding box. The copy is in `memory`. At the finest resolution there is
 * nothing to undo, and `dithered` is the points themselves. */
pp_status pp_dither(pp_arena *memory, pp_points points, double resolution, uint64_t seed,
                    pp_points *dithered, pp_error *err);

#endif
