/* Windows: the regions in which points are observed or simulated. */
#ifndef POINTPROC_WINDOW_H
#define POINTPROC_WINDOW_H

#include <pointproc/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A window never changes once made. It copies what it is given, and its boundary belongs to it.
 * Release one with pp_window_destroy at any time: datasets and results keep their own hold on it.
 *
 * Each function that makes one fails with PP_BAD_DATA if a number is not finite or there would be
 * no volume, and with PP_LIMIT_EXCEEDED past the limits of pp_dataset_create. */

/* `bounds` holds a minimum and a maximum for each axis: xmin, xmax, ymin, ymax, ... */
PP_API pp_status pp_window_create_box(const double *bounds, size_t dim, pp_window **out,
                                      pp_error *err);

PP_API pp_status pp_window_create_ball(const double *centre, double radius, size_t dim,
                                       pp_window **out, pp_error *err);

/* The points x with (x - centre)' M^-1 (x - centre) <= 1. `matrix` is M: dim by dim, symmetric and
 * positive definite. Its eigenvalues are the squares of the semi-axes. */
PP_API pp_status pp_window_create_ellipsoid(const double *centre, const double *matrix, size_t dim,
                                            pp_window **out, pp_error *err);

/* The convex hull of n points stored row by row. PP_LIMIT_EXCEEDED: over 200,000 points in 5
 * dimensions, 10,000 in 6, 1,000 in 7 or 200 in 8, or over 8 dimensions. */
PP_API pp_status pp_window_create_hull(const double *coords, size_t n, size_t dim, pp_window **out,
                                       pp_error *err);

/* A region of the plane bounded by rings. `coords` holds x and y of each vertex, ring after ring,
 * and `ring_sizes` the number of vertices in each. A ring inside one other is a hole, inside two an
 * island, and so on. Rings may run either way, repeat their first vertex or not, and touch.
 *
 * PP_BAD_DATA: edges cross; the message says where. PP_LIMIT_EXCEEDED: over 1,000,000 vertices or
 * 10,000 rings, or a boundary so ragged that checking it would take more than a few seconds. */
PP_API pp_status pp_window_create_polygon(const double *coords, const size_t *ring_sizes,
                                          size_t rings, pp_window **out, pp_error *err);

/* Releases a window. NULL is fine. */
PP_API void pp_window_destroy(pp_window *window);

/* These four return 0 or NULL for NULL. A volume too large for a double is given as the largest
 * double; its logarithm is always right. The bounds are borrowed from the window, and are those of
 * its bounding box, laid out as for pp_window_create_box. */
PP_API size_t pp_window_dim(const pp_window *window);
PP_API double pp_window_volume(const pp_window *window);
PP_API double pp_window_log_volume(const pp_window *window);
PP_API const double *pp_window_bounds(const pp_window *window);

/* Writes 1 or 0 to the caller's `inside` for each of n points stored row by row.
 * PP_INVALID_ARGUMENT: `dim` is not the window's. PP_BAD_DATA: a coordinate is not finite. */
PP_API pp_status pp_window_contains(const pp_window *window, const double *coords, size_t n,
                                    size_t dim, uint8_t *inside, pp_error *err);

#ifdef __cplusplus
}
#endif

#endif
