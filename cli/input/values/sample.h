/* What the first rows of a file show about one of its columns. */
#ifndef CLI_INPUT_VALUES_SAMPLE_H
#define CLI_INPUT_VALUES_SAMPLE_H

#include "span.h"

/* Starts as {0}. */
typedef struct {
    span first;    /* the first value, borrowed */
    span point;    /* the first that is a WKT point with coordinates, or empty */
    size_t values; /* the cells that have one; the other counts are among these */
    size_t numbers, fractions, compact_dates, short_clocks, long_clocks;
    size_t most_digits; /* before the decimal point */
    double largest;     /* in size */
} column_sample;

void sample_add(column_sample *self, span cell);

/* The first value, or an empty text. */
span sample_first(const column_sample *self);

/* Whether one of the sample's counts takes in all of its values, but for a few mistakes. */
bool sample_is_mostly(const column_sample *self, size_t count);

#endif
