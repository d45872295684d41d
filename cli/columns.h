/* The names of a file's columns, and which of them are the coordinates. */
#ifndef CLI_COLUMNS_H
#define CLI_COLUMNS_H

#include "csv.h"

enum { MOST_COORDINATES = 256 };

typedef struct {
    char **names; /* owned; "column_1", ... if the file has no header */
    size_t count;
    bool has_header;
    size_t chosen[MOST_COORDINATES + 1]; /* the coordinates, then the marks if there are any */
    size_t dim;
    bool has_marks;
} columns;

/* Names the columns from the reader's first record, and chooses those in `wanted`: names or
 * numbers joined by commas, or NULL for x and y. `marks` is one more, or NULL. Call columns_release
 * whatever the outcome. */
outcome columns_choose(const csv_reader *reader, const char *wanted, const char *marks,
                       columns *out);
void columns_release(columns *self);

/* How many columns have this name in any case. If there are any, `index` is the last of them. */
size_t columns_named(const columns *self, span name, size_t *index);

#endif
