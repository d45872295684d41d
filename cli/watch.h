/* A fit with a progress bar and Ctrl-C. */
#ifndef CLI_WATCH_H
#define CLI_WATCH_H

#include "complain.h"

/* Draws the bar if standard error is a terminal. The first Ctrl-C finishes early, the second
 * cancels, and a third ends the program. */
outcome watch_fit(const pp_model *model, const pp_dataset *data, pp_result **result);

#endif
