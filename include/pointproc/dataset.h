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

/* Leaves out for good each row whose entry in `mask` is not 0. `rows` is the number of entries.
 * Rows keep their numbers, and their slots in a result. PP_BAD_DATA: none would be left. */
PP_API pp_status pp_dataset_leave_out(pp_dataset *data, const uint8_t *mask, size_t rows,
                                      pp_error *err);

/* 1 if the row exists and has not been left out; otherwise 0. */
PP_API int32_t pp_dataset_uses_row(const pp_dataset *data, size_t row);

/* Copies a mark for each row: a score, such as a detector's confidence, that tends to differ
 * between true targets and clutter; or a group, for a test of two samples. NULL removes the marks.
 * A method that cannot use marks refuses them.
 *
 * PP_INVALID_ARGUMENT: `rows` is not the dataset's. PP_BAD_DATA: the mark of a row in use is not
 * finite (err->index is the row). */
PP_API pp_status pp_dataset_set_marks(pp_dataset *data, const double *marks, size_t rows,
                                      pp_error *err);

/* Copies a weight for each row: how many points it stands for, so that 3 is three copies and 0 is
 * none. Weights need not be whole. NULL removes them. A method that cannot use weights refuses
 * them.
 *
 * Errors as for marks; a weight is from 0 to 1e15. */
PP_API pp_status pp_dataset_set_weights(pp_dataset *data, const double *weights, size_t rows,
                                        pp_error *err);

/* Copies each row's error of location: a covariance of `dim` by `dim`, in the squared units of the
 * coordinates. One that holds a NaN or is all zero is unknown, which is no fault. NULL removes
 * them. A method that cannot use errors refuses them. A matrix that rounding has left slightly
 * indefinite, by up to 5 % of its trace, has its diagonal raised to mend that.
 *
 * PP_INVALID_ARGUMENT: `rows` is not the dataset's.
 * PP_BAD_DATA: in a row that is in use, which the error names, the matrix is infinite, is not
 * symmetric, or is not positive semi-definite. */
PP_API pp_status pp_dataset_set_errors(pp_dataset *data, const double *covariances, size_t rows,
                                       pp_error *err);

#define PP_ROUNDING_UNKNOWN (-1.0)

/* States the step to which each of the `dim` coordinates was rounded, or 0 if it is exact. Methods
 * estimate a step that is PP_ROUNDING_UNKNOWN, as all are at first. The steps of coordinates that
 * have places (pp_dataset_set_places) are in degrees. NULL makes all unknown again. A method's
 * option `resolution` overrides them.
 *
 * PP_INVALID_ARGUMENT: `dim` is not the dataset's, or a step is neither unknown nor from 0 to 1e60.
 */
PP_API pp_status pp_dataset_set_rounding(pp_dataset *data, const double *steps, size_t dim,
                                         pp_error *err);

#define PP_OUTSIDE_REFUSE 0
#define PP_OUTSIDE_LEAVE_OUT 1

/* Sets the window, the region that was observed. The caller may release its own hold at once.
 * `outside` says what becomes of points that are not in it.
 *
 * PP_BAD_DATA: there are such points and they are refused (the message counts them, and err->index
 * is the first), or there are no others. On failure the dataset is unchanged. */
PP_API pp_status pp_dataset_set_window(pp_dataset *data, const pp_window *window, int32_t outside,
                                       pp_error *err);

/* Estimates the window from the points in use. `kind` is one of
 *   "box"            the bounding box, the default of every method but uniformity
 *   "unbiased-box"   that box widened to the minimum-variance unbiased estimate
 *   "principal-box"  the bounding box along the principal axes
 *   "ball"           the smallest enclosing ball
 *   "mean-ball"      the smallest ball about the mean
 *   "ellipsoid"      the smallest ellipsoid with the shape of the covariance
 *   "hull"           the convex hull, enlarged by the correction of Ripley and Rasson
 *   "tight-hull"     the convex hull itself
 *
 * PP_BAD_DATA: such a window has no volume. PP_LIMIT_EXCEEDED: as for pp_window_create_hull.
 * On failure the dataset keeps the window it had. */
PP_API pp_status pp_dataset_estimate_window(pp_dataset *data, const char *kind, pp_error *err);

/* The dataset's window, or else its bounding box. Release it with pp_window_destroy. */
PP_API pp_status pp_dataset_get_window(const pp_dataset *data, pp_window **out, pp_error *err);

#ifdef __cplusplus
}
#endif

#endif
