/* A file of points. */
#ifndef CLI_INPUT_TABLE_H
#define CLI_INPUT_TABLE_H

#include "input/choice.h"

typedef enum { ROW_USED, ROW_LACKING, ROW_FILTERED } row_fate;

typedef struct {
    columns columns;
    choice choice;
    bool decimal_comma;
    double *coords, *extras[EXTRA_COUNT];
    double *errors; /* each row's cells in the columns of errors, NaN where it has none */
    uint8_t *fates; /* a row_fate for each row; the numbers of one that is not used may be 0 */
    size_t n, capacity;
    /* If asked for, every row as CSV, each ending in a NUL. */
    char *rows;
    size_t rows_size;
} table;

/* Reads the file, or standard input for "-". Call table_release whatever the outcome. */
outcome table_read(const char *path, const column_request *asked, bool keep_rows, table *out);

/* Does the same from an open reader, which stays the caller's. */
outcome table_read_from(csv_reader *reader, const column_request *asked, bool keep_rows,
                        table *out);

void table_release(table *self);

#endif
