/* Saved results as files. */
#ifndef CLI_SAVED_H
#define CLI_SAVED_H

#include "input/load.h"

/* The library's bytes, with the columns and the projection as their note. */
outcome saved_write(const char *path, const loaded *source, const pp_result *result);

/* Sets the unit, centre and axes of any projection in `source`, its vertical axis, and `names` to
 * the coordinates joined by commas, or NULL. The caller releases `result` and `names`, whatever the
 * outcome. */
outcome saved_read(const char *path, pp_result **result, loaded *source, char **names);

#endif
