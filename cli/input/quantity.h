/* A number that each row gives: a column's, or a time or an angle from one or several. */
#ifndef CLI_INPUT_QUANTITY_H
#define CLI_INPUT_QUANTITY_H

#include "input/time_columns.h"

#define LARGEST_NUMBER 1e60 /* the library's limit, checked here so as to name the line */

typedef struct {
    enum { PLAIN, DATED, EPOCH } kind; /* all but the first give decimal years */
    size_t column;
    time_columns time; /* if it is DATED */
    /* How many columns after one of degrees hold its minutes and seconds, and whether the next
     * holds its compass letter. */
    size_t subdivisions;
    bool has_compass;
    role meaning;
    const char *name; /* borrowed */
    bool in_years;    /* whether a plain number must be a year */
} quantity;

/* Finds a quantity by its name, or by its number from 1. `samples` has one for each column. */
bool quantity_find(const columns *input, span name, const column_sample *samples, quantity *out);

quantity quantity_at(const columns *input, size_t column, const column_sample *samples);

/* What a column means by its name, or else by its name and its values together. */
role quantity_meaning(const columns *input, size_t column, const column_sample *samples);

/* Prepares the quantity for a comparison with a date. Its numbers must then be years, dates without
 * separators or milliseconds since 1970, not seconds or serial numbers. */
void quantity_take_as_time(quantity *self, const column_sample *samples);

cell_status quantity_read(const quantity *self, const span *row, bool decimal_comma, double *value);

/* The column to blame in a row where the quantity is malformed. */
size_t quantity_faulty_column(const quantity *self, const span *row);

static inline bool quantity_is_time(const quantity *self)
{
    return self->kind != PLAIN || (self->meaning >= ROLE_TIME && self->meaning <= ROLE_YEAR);
}

#endif
