/* A file of points. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "columns.h"

typedef struct {
    columns columns;
    double *coords, *marks;
    uint8_t *lacking; /* for each row, whether a number is missing and stands as 0 */
    size_t n, capacity;
    /* If asked for, every row as CSV, each ending in a NUL. */
    char *rows;
    size_t rows_size;
} table;

/* Reads the file, or standard input for "-". `wanted` and `marks` are as for columns_choose. Call
 * table_release whatever the outcome. */
outcome table_read(const char *path, const char *wanted, const char *marks, bool keep_rows,
                   table *out);
void table_release(table *self);

#endif
