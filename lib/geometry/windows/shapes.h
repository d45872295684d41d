/* Filling a new window with each shape. Only the files of windows need this. */
#ifndef PP_GEOMETRY_WINDOWS_SHAPES_H
#define PP_GEOMETRY_WINDOWS_SHAPES_H

#include "geometry/shapes/polygon.h"
#include "geometry/windows/window.h"
#include "runtime/error.h"

/* Each estimates a window from points that do not all coincide; see pp_dataset_estimate_window. */
pp_status pp_fill_bounding_box(pp_window *window, pp_points points, pp_error *err);
pp_status pp_fill_unbiased_box(pp_window *window, pp_points points, pp_error *err);
pp_status pp_fill_principal_box(pp_window *window, pp_points points, pp_error *err);
pp_status pp_fill_smallest_ball(pp_window *window, pp_points points, pp_error *err);
pp_status pp_fill_mean_ball(pp_window *window, pp_points points, pp_error *err);
pp_status pp_fill_ellipsoid(pp_window *window, pp_points points, pp_error *err);
pp_status pp_fill_corrected_hull(pp_window *window, pp_points points, pp_error *err);
pp_status pp_fill_tight_hull(pp_window *window, pp_points points, pp_error *err);

/* The rings are in the window's memory and measured from `origin`. Its bounds have been set. */
pp_status pp_fill_polygon(pp_window *window, pp_rings rings, const double *origin, pp_error *err);

/* Each pp_record_ function appends what its shape adds to the record of a window. Each pp_restore_
 * function rebuilds the window from those numbers, once its bounds and centre have been set. */
void pp_record_numbers(pp_list *numbers, const double *values, size_t count);
void pp_record_box(const pp_window *window, pp_list *numbers);
void pp_record_round(const pp_window *window, pp_list *numbers);
void pp_record_polygon(const pp_window *window, pp_list *numbers);
void pp_record_hull(const pp_window *window, pp_list *numbers);
pp_status pp_restore_box(pp_window *window, const double *numbers, size_t count, pp_error *err);
pp_status pp_restore_round(pp_window *window, const double *numbers, size_t count, pp_error *err);
pp_status pp_restore_polygon(pp_window *window, const double *numbers, size_t count, pp_error *err);
pp_status pp_restore_hull(pp_window *window, const double *numbers, size_t count, pp_error *err);

/* Sets the outline to one anticlockwise ring, measured from the window's centre. It is copied. */
pp_status pp_set_outline(pp_window *window, const double *coords, size_t size, pp_error *err);

/* Fails unless every number is finite and within the limit on coordinates. */
pp_status pp_check_numbers(const double *numbers, size_t count, const char *what, pp_error *err);

/* Fails with a message that `what` has no volume because the points are flat. */
pp_status pp_fail_flat(const char *what, pp_error *err);

/* Where no formula gives the share of a ball inside a convex window, it is estimated along rays.
 * With this many, the standard error of a share is a few hundredths. */
enum { PP_RAYS = 128 };

/* Returns PP_RAYS fixed unit vectors in the window's memory, or NULL if there is no room. */
double *pp_spread_rays(pp_window *window);

/* Estimates the share of a ball that is inside, given the share of the radius that each ray goes
 * before it leaves the window. */
double pp_share_from_rays(size_t dim, const double *reaches);

#endif
