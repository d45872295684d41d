/* How far points spread. */
#ifndef PP_GEOMETRY_SHAPES_EXTENT_H
#define PP_GEOMETRY_SHAPES_EXTENT_H

#include "runtime/arena.h"
#include "runtime/points.h"

#define PP_LEAST_SPREAD (1 / PP_MAX_COORDINATE)

/* Bounds are a minimum and a maximum for each axis. There is at least one point. */
void pp_bounding_box(pp_points points, double *bounds);

void pp_box_centre(size_t dim, const double *bounds, double *centre);

/* Moves each face out by `margin` times its axis's length. `padded` may be `bounds`. */
void pp_pad_box(size_t dim, const double *bounds, double margin, double *padded);

/* A point that can be subtracted without rounding from any in the box, and leaves them near 0. */
void pp_exact_origin(size_t dim, const double *bounds, double *origin);

/* The longest side of the bounding box. */
double pp_spread(pp_points points);

/* Fails unless there are two points far enough apart to compute with. */
pp_status pp_require_spread(pp_points points, pp_error *err);

void pp_mean(pp_points points, double *mean);

/* The mean (dim) and the maximum-likelihood covariance (dim x dim) of the points. */
void pp_mean_and_covariance(pp_points points, double *mean, double *covariance);

/* The dimension of the smallest flat that holds the points, judged on a sample. `memory` is for
 * scratch. */
pp_status pp_affine_rank(pp_arena *memory, pp_points points, size_t *rank, pp_error *err);

/* The points in an order that makes any first few a fair sample. */
const double *pp_scattered_point(pp_points points, size_t index);

#endif
