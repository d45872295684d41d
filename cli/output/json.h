/* A result as JSON. */
#ifndef CLI_OUTPUT_JSON_H
#define CLI_OUTPUT_JSON_H

#include "field.h"
#include "input/load.h"

/* One object with the fields that are not bulk. `source` may be NULL. */
void json_write(FILE *out, const loaded *source, const view *result);

/* One entry of a field along its first extent. */
void json_write_entry(FILE *out, const field *values, size_t index);

#endif
