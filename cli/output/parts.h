/* The table of a result's parts, as CSV. */
#ifndef CLI_OUTPUT_PARTS_H
#define CLI_OUTPUT_PARTS_H

#include "field.h"
#include "input/loaded.h"

/* A row for each part: its number, its attributes and its centre. */
outcome parts_write(const char *path, const loaded *source, const view *result);

#endif
