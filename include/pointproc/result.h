/* Reading a result, and predicting from it. */
#ifndef POINTPROC_RESULT_H
#define POINTPROC_RESULT_H

#include <pointproc/base.h>
#include <pointproc/method.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Releases a result, and with it every pointer borrowed from it. NULL is fine. */
PP_API void pp_result_destroy(pp_result *result);

/* The method that made the result, which lists its fields. NULL for NULL. */
PP_API const pp_method *pp_result_method(const pp_result *result);

/* Read a field that holds one value. pp_result_get_real also reads an integer. The text is
 * borrowed from the result. Errors: PP_UNKNOWN_NAME, PP_WRONG_TYPE. */
PP_API pp_status pp_result_get_int(const pp_result *result, const char *field, int64_t *value,
                                   pp_error *err);
PP_API pp_status pp_result_get_real(const pp_result *result, const char *field, double *value,
                                    pp_error *err);
PP_API pp_status pp_result_get_text(const pp_result *result, const char *field, const char **value,
                                    pp_error *err);

/* Borrow all `count` values of a field, the last index running fastest. The count may be 0; the
 * pointer is never NULL. No real is NaN or infinite. Errors: PP_UNKNOWN_NAME, PP_WRONG_TYPE. */
PP_API pp_status pp_result_get_ints(const pp_result *result, const char *field,
                                    const int64_t **values, size_t *count, pp_error *err);
PP_API pp_status pp_result_get_reals(const pp_result *result, const char *field,
                                     const double **values, size_t *count, pp_error *err);
PP_API pp_status pp_result_get_texts(const pp_result *result, const char *field,
                                     const char *const **values, size_t *count, pp_error *err);

/* Borrows the `rank` extents of a field. One value has rank 0. Error: PP_UNKNOWN_NAME. */
PP_API pp_status pp_result_get_shape(const pp_result *result, const char *field,
                                     const size_t **extents, size_t *rank, pp_error *err);

/* Evaluates `quantity`, one of the method's predictions, at n new points stored row by row, and
 * writes n numbers to the caller's `values`. `control` may be NULL. It uses as many threads as the
 * fit did, or one if the result was read from bytes.
 *
 * PP_UNSUPPORTED: the method does not predict. PP_INVALID_ARGUMENT: `dim` is not the fit's.
 * PP_BAD_DATA, PP_LIMIT_EXCEEDED: as for pp_dataset_create, but n may be 0. PP_UNKNOWN_NAME: no
 * such quantity. PP_FAILED: a value would overflow. */
PP_API pp_status pp_result_predict(const pp_result *result, const char *quantity,
                                   const double *coords, size_t n, size_t dim, pp_control *control,
                                   double *values, pp_error *err);

/* The same at the centres of the cells of a raster. `bounds` holds a minimum and a maximum for
 * each axis (xmin, xmax, ymin, ymax, ...) and `cells` the number of cells along each. `values`
 * takes the product of `cells`, the first axis running fastest: in the plane, row by row from
 * ymin up. */
PP_API pp_status pp_result_predict_raster(const pp_result *result, const char *quantity,
                                          const double *bounds, const size_t *cells, size_t dim,
                                          pp_control *control, double *values, pp_error *err);

/* Draws n independent points of `dim` coordinates from the fitted intensity, inside the fit's
 * window, and writes them row by row to the caller's `coords`. `labels`, unless NULL, gets the
 * feature that each came from, or 0.
 *
 * PP_UNSUPPORTED: the method has no intensity. PP_INVALID_ARGUMENT: `dim` is not the fit's.
 * PP_BAD_DATA: the intensity lies almost wholly outside the window. */
PP_API pp_status pp_result_sample(const pp_result *result, size_t n, size_t dim, uint64_t seed,
                                  pp_control *control, double *coords, int64_t *labels,
                                  pp_error *err);

#ifdef __cplusplus
}
#endif

#endif
