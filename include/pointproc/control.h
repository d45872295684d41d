/* Watching and stopping a long call. */
#ifndef POINTPROC_CONTROL_H
#define POINTPROC_CONTROL_H

#include <pointproc/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Called on the thread that made the call, during the call. `stage` is a few words, valid until
 * the callback returns. `fraction` estimates the share of the whole call that is done: it lies in
 * [0, 1] and never falls. The callback may call pp_control_cancel or pp_control_finish_early. */
typedef void (*pp_progress_callback)(const char *stage, double fraction, void *user_data);

/* Makes a control for one call. A request made on it stays in force, so use a new one for the next
 * call. Release it with pp_control_destroy once the call has returned. */
PP_API pp_status pp_control_create(pp_control **out, pp_error *err);

/* Releases a control. NULL is fine. */
PP_API void pp_control_destroy(pp_control *control);

/* Sets the progress callback, or removes it if `callback` is NULL. Do so before the call starts.
 * `user_data` stays the caller's, and must last until that call returns. These three do nothing to
 * a NULL control. */
PP_API void pp_control_set_progress(pp_control *control, pp_progress_callback callback,
                                    void *user_data);

/* Makes the call use this many threads, up to 1,024, in place of its model's `threads`; 0 undoes
 * that. A loaded result otherwise predicts on one thread. Do so before the call starts. Does
 * nothing to a NULL control. */
PP_API void pp_control_set_threads(pp_control *control, size_t threads);

/* Asks the call to return PP_CANCELLED. Safe from any thread and from a signal handler. */
PP_API void pp_control_cancel(pp_control *control);

/* Asks the call to return what it has so far, with a warning or the field `converged` 0. A method
 * that has no partial answer runs to its end. Safe from any thread and from a signal handler. */
PP_API void pp_control_finish_early(pp_control *control);

#ifdef __cplusplus
}
#endif

#endif
