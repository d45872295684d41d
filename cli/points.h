/* The input's rows with a result's per-point fields appended. */
#ifndef CLI_POINTS_H
#define CLI_POINTS_H

#include "table.h"

/* The table was read with its rows kept. */
outcome points_write(const char *path, const table *input, const pp_result *result);

#endif
