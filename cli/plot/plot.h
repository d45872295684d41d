/* A picture of a result. */
#ifndef CLI_PLOT_PLOT_H
#define CLI_PLOT_PLOT_H

#include "input/load.h"

enum { MOST_DRAWN = 20000 }; /* more points than this are shown as a density */

/* Says whether the path ends in a known kind of picture. */
outcome plot_check(const char *path);

outcome plot_write(const char *path, const loaded *source, const pp_result *result);

#endif
