/* A number that each row gives: a column's, or a time from one or several. */
#ifndef CLI_INPUT_QUANTITY_H
#define CLI_INPUT_QUANTITY_H

#include "input/columns.h"

#define LARGEST_NUMBER 1e60 /* the library's limit, checked here so as to name the line */

typedef struct {
    enum { PLAIN, DATED, EPOCH, IN_PARTS } kind; /* all but the first give decimal years */
    size_t column;
    /* The other columns of a time: the clock if DATED, and month to second if IN_PARTS. One that
     * the file lacks is NO_COLUMN. */
    size_t others[5];
    role meaning;
    const char *name; /* borrowed */
    bool in_years;    /* whether a plain number must be a year */
} quantity;

/* Finds a quantity by its name, or by its number from 1. `row` is a row of the file, which shows
 * how times are written. */
bool quantity_find(const columns *input, span name, const span *row, quantity *out);

quantity quantity_at(const columns *input, size_t column, const span *row);

/* Prepares the quantity for a comparison with a date. Its numbers must then be years or
 * milliseconds since 1970, not seconds or serial numbers. */
void quantity_take_as_time(quantity *self, const span *row);

typedef enum { PRESENT, MISSING, MALFORMED } cell_status;

cell_status quantity_read(const quantity *self, const span *row, bool decimal_comma, double *value);

static inline bool quantity_is_time(const quantity *self)
{
    return self->kind != PLAIN || (self->meaning >= ROLE_TIME && self->meaning <= ROLE_YEAR);
}

#endif
