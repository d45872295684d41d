/* A field of a result, whatever its type. */
#ifndef CLI_FIELD_H
#define CLI_FIELD_H

#include <pointproc/pointproc.h>

#include <stdio.h>

/* A result, with some fields of reals replaced for showing. Starts as {raw}. */
typedef struct {
    const pp_result *raw;
    struct {
        const char *name;
        double *values; /* owned */
    } converted[16];
    size_t converted_count;
} view;

/* Borrowed from the result. One of the three arrays is set, unless there is no such field. */
typedef struct {
    pp_type type;
    size_t count, rank;
    const size_t *extents;
    const int64_t *ints;
    const double *reals;
    const char *const *texts;
} field;

field field_of(const view *result, const char *name);

/* The value of a numeric field that has only one. */
double field_value(const view *result, const char *name);

/* Writes one of a numeric field's values so that it reads back exactly. */
void field_write_number(FILE *out, const field *self, size_t index);

#endif
