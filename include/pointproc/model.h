/* Choosing a method, setting its options and fitting it. */
#ifndef POINTPROC_MODEL_H
#define POINTPROC_MODEL_H

#include <pointproc/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Makes a model for the method or process of that name, with every option at its default. Release
 * it with pp_model_destroy. PP_UNKNOWN_NAME: no such method. */
PP_API pp_status pp_model_create(const char *method, pp_model **out, pp_error *err);

/* Releases a model. NULL is fine. */
PP_API void pp_model_destroy(pp_model *model);

/* Set an option. A real option takes an integer, and an integer option takes a whole real.
 * pp_model_set_text picks one of a text option's choices; the string is not kept.
 * On PP_UNKNOWN_NAME, PP_WRONG_TYPE or PP_OUT_OF_RANGE the model is unchanged. */
PP_API pp_status pp_model_set_int(pp_model *model, const char *option, int64_t value,
                                  pp_error *err);
PP_API pp_status pp_model_set_real(pp_model *model, const char *option, double value,
                                   pp_error *err);
PP_API pp_status pp_model_set_text(pp_model *model, const char *option, const char *value,
                                   pp_error *err);

/* Copies `count` values, at least one, into an option of type PP_TYPE_REALS. Its help says how many
 * it needs, and the fit checks that. Errors as above; PP_LIMIT_EXCEEDED: over 16,777,216 values. */
PP_API pp_status pp_model_set_reals(pp_model *model, const char *option, const double *values,
                                    size_t count, pp_error *err);

/* Puts an option back to its default. PP_UNKNOWN_NAME: no such option. */
PP_API pp_status pp_model_reset(pp_model *model, const char *option, pp_error *err);

/* Runs the method on the data. `control` may be NULL. The result refers to neither the model nor
 * the dataset; release it with pp_result_destroy. Finding nothing is PP_OK.
 *
 * Threads that the option `threads` starts are joined before the call returns, and their number
 * never changes the result.
 *
 * PP_BAD_DATA: the method cannot use these points. PP_OUT_OF_RANGE: options disagree with one
 * another or with the data. PP_UNSUPPORTED: the model is a process, or the method does not offer
 * this for such a dimension, window, marks or weights. PP_LIMIT_EXCEEDED: past a limit of the
 * method's. PP_FAILED: the computation broke down. */
PP_API pp_status pp_model_fit(const pp_model *model, const pp_dataset *data, pp_control *control,
                              pp_result **out, pp_error *err);

#ifdef __cplusplus
}
#endif

#endif
