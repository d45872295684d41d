/* A fit or a simulation with a progress bar and Ctrl-C. */
#ifndef CLI_WATCH_H
#define CLI_WATCH_H

#include "complain.h"

/* Draws the bar if standard error is a terminal. The first Ctrl-C finishes early, the second
 * cancels, and a third ends the program. With no `data` it simulates in `window`. */
outcome watch_run(const pp_model *model, const pp_dataset *data, const pp_window *window,
                  pp_result **result);

#endif
