/* The names of a file's columns, and which of them are the coordinates. */
#ifndef CLI_COLUMNS_H
#define CLI_COLUMNS_H

#include "csv.h"

enum { MOST_COORDINATES = 256 };

/* Columns of numbers besides the coordinates. */
enum { EXTRA_MARKS, EXTRA_WEIGHTS, EXTRA_START, EXTRA_COUNT };

/* What the flags ask for: names or numbers, or NULL. */
typedef struct {
    const char *coordinates; /* joined by commas; NULL for x and y */
    const char *extras[EXTRA_COUNT];
} wanted_columns;

typedef struct {
    char **names; /* owned; "column_1", ... if the file has no header */
    size_t count;
    bool has_header;
    size_t chosen[MOST_COORDINATES];
    size_t dim;
    bool has_extra[EXTRA_COUNT];
    size_t extras[EXTRA_COUNT];
} columns;

/* Names the columns from the reader's first record, and chooses those wanted. Call columns_release
 * whatever the outcome. */
outcome columns_choose(const csv_reader *reader, const wanted_columns *wanted, columns *out);
void columns_release(columns *self);

/* How many columns have this name in any case. If there are any, `index` is the last of them. */
size_t columns_named(const columns *self, span name, size_t *index);

#endif
