/* A file of points. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "columns.h"

typedef struct {
    columns columns;
    double *coords; /* of the rows that have all their coordinates */
    size_t n, capacity;
    size_t incomplete; /* rows that do not */
    /* If asked for, every row as CSV: a '+' if it is in `coords` or else a '-', its cells, a NUL.
     */
    char *rows;
    size_t rows_size;
} table;

/* Reads the file, or standard input for "-". `wanted` is as for columns_choose. Call table_release
 * whatever the outcome. */
outcome table_read(const char *path, const char *wanted, bool keep_rows, table *out);
void table_release(table *self);

#endif
