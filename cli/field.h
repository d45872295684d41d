/* A field of a result, whatever its type. */
#ifndef CLI_FIELD_H
#define CLI_FIELD_H

#include <pointproc/pointproc.h>

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const pp_field *description;
    double *values; /* owned */
} replacement;

/* A result, with some fields of reals replaced for showing. Starts as {raw}. */
typedef struct {
    const pp_result *raw;
    replacement *converted; /* owned */
    size_t converted_count;
} view;

/* Borrowed from the result. One of the three arrays is set. If there is no such field, every member
 * is 0 or NULL. */
typedef struct {
    const pp_field *description;
    const char *name;
    pp_role role;
    pp_type type;
    size_t count, rank;
    const size_t *extents;
    const int64_t *ints;
    const double *reals;
    const char *const *texts;
} field;

/* A part of a name or of a shape. */
typedef struct {
    char text[32];
} word;

/* What comes before the first `end`, or the whole text if it has none. */
word word_before(const char *text, char end);

size_t count_fields(const view *result);
field field_at(const view *result, size_t index);
field field_of(const view *result, const char *name);

/* The first field with this role that runs over `extent`, or over anything if that is NULL. */
field field_with_role(const view *result, pp_role role, const char *extent);

/* The field that this one refers to, and the first field with a role that refers to this one. */
field field_subject(const view *result, const field *self);
field field_about(const view *result, const field *subject, pp_role role);

/* The name of the first extent, which the field is said to run over; "" if it has one value. */
word field_extent(const field *self);
bool field_runs_over(const field *self, const char *extent);

bool field_holds_points(const field *self);

/* The first of the method's predictions that has this role, or NULL. */
const pp_field *prediction_with_role(const view *result, pp_role role);

/* The value of a numeric field that has only one. */
double field_value(const view *result, const char *name);

/* Writes one of a numeric field's values so that it reads back exactly. */
void field_write_number(FILE *out, const field *self, size_t index);

#endif
