/* A number that each row gives: a column's, or a time from one or several. */
#ifndef CLI_INPUT_QUANTITY_H
#define CLI_INPUT_QUANTITY_H

#include "input/columns.h"

#define LARGEST_NUMBER 1e60 /* the library's limit, checked here so as to name the line */

typedef struct {
    enum { PLAIN, DATED, EPOCH, IN_PARTS } kind; /* all but the first give decimal years */
    size_t column;
    size_t
        others[5]; /* DATED: the clock; IN_PARTS: month to second. NO_COLUMN where there is none */
    role meaning;
    const char *name; /* borrowed */
    bool in_years;    /* whether a plain number must be a year */
} quantity;

/* By name or by number from 1. `row` is a row of the file, which shows how times are written. */
bool quantity_find(const columns *input, span name, const span *row, quantity *out);

quantity quantity_at(const columns *input, size_t column, const span *row);

/* For a comparison with a date, which makes no sense for seconds or for serial numbers. */
void quantity_take_as_time(quantity *self, const span *row);

typedef enum { PRESENT, MISSING, MALFORMED } reading;

reading quantity_read(const quantity *self, const span *row, bool decimal_comma, double *value);

static inline bool quantity_is_time(const quantity *self)
{
    return self->kind != PLAIN || (self->meaning >= ROLE_TIME && self->meaning <= ROLE_YEAR);
}

#endif
