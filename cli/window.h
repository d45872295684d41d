/* The value of --window. */
#ifndef CLI_WINDOW_H
#define CLI_WINDOW_H

#include "complain.h"

/* Makes a known window from box:..., ball:... or a polygon file. Leaves *window NULL if the value
 * is NULL or a plain word, which names an estimate. */
outcome window_read(const char *value, pp_window **window);

#endif
