/* A file of points. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "columns.h"

typedef struct {
    columns columns;
    double *coords, *extras[EXTRA_COUNT];
    uint8_t *lacking; /* for each row, whether a number is missing and stands as 0 */
    size_t n, capacity;
    /* If asked for, every row as CSV, each ending in a NUL. */
    char *rows;
    size_t rows_size;
} table;

/* Reads the file, or standard input for "-". Call
 * table_release whatever the outcome. */
outcome table_read(const char *path, const wanted_columns *wanted, bool keep_rows, table *out);
void table_release(table *self);

#endif
