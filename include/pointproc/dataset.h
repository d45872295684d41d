/* Point patterns. */
#ifndef POINTPROC_DATASET_H
#define POINTPROC_DATASET_H

#include <pointproc/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Copies n points of `dim` coordinates each, stored row by row. Release the dataset with
 * pp_dataset_destroy.
 *
 * PP_BAD_DATA: no points, or a coordinate that is NaN or infinite (err->index is its row).
 * PP_LIMIT_EXCEEDED: over 2,000,000,000 points, 256 dimensions or 1e60 in magnitude. */
PP_API pp_status pp_dataset_create(const double *coords, size_t n, size_t dim, pp_dataset **out,
                                   pp_error *err);

/* Releases a dataset. NULL is fine. */
PP_API void pp_dataset_destroy(pp_dataset *data);

/* The number of rows, and of coordinates in a row. Both are 0 for NULL. */
PP_API size_t pp_dataset_rows(const pp_dataset *data);
PP_API size_t pp_dataset_dim(const pp_dataset *data);

/* Estimates the window, the region that was observed, from the points. `kind` is one of
 *   "box"            the bounding box, which methods use when no window is set
 *   "principal-box"  the bounding box along the principal axes
 *   "hull"           the convex hull
 *
 * PP_BAD_DATA: such a window has no volume. PP_LIMIT_EXCEEDED: the hull would be too large.
 * On failure the dataset keeps the window it had. */
PP_API pp_status pp_dataset_estimate_window(pp_dataset *data, const char *kind, pp_error *err);

#ifdef __cplusplus
}
#endif

#endif
