/* A picture of a result. */
#ifndef CLI_PLOT_PLOT_H
#define CLI_PLOT_PLOT_H

#include "field.h"
#include "input/load.h"

enum { MOST_DRAWN = 20000 }; /* more points than this are shown as a density */

/* Says whether the path ends in a known kind of picture. */
outcome plot_check(const char *path);

/* Whether the picture needs the text of the input's rows. The path may be NULL. */
bool plot_shows_rows(const char *path);

/* `shown` is the result in degrees, if the points were. */
outcome plot_write(const char *path, const loaded *source, const view *shown);

#endif
