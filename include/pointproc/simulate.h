/* Simulating point patterns. */
#ifndef POINTPROC_SIMULATE_H
#define POINTPROC_SIMULATE_H

#include <pointproc/method.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A process is described like a method, with options and fields. pp_model_create takes its name.
 * pp_process_at returns NULL past the last. PP_UNKNOWN_NAME: there is no such process. */
PP_API const pp_method *pp_process_at(size_t index);
PP_API pp_status pp_process_find(const char *name, const pp_method **out, pp_error *err);

/* Draws a pattern in `window`, or in the unit cube if that is NULL. `control` may be NULL. The
 * result's field `points` holds the coordinates row by row, and `truth` what made each point.
 * Release the result with pp_result_destroy.
 *
 * PP_UNSUPPORTED: the model is not a process, or cannot use this window.
 * PP_FAILED: the pattern asked for does not fit in the window. */
PP_API pp_status pp_simulate(const pp_model *process, const pp_window *window, pp_control *control,
                             pp_result **out, pp_error *err);

#ifdef __cplusplus
}
#endif

#endif
