/* The table of a file's points, and the one way in which every format adds rows to it. */
#ifndef CLI_INPUT_ROWS_H
#define CLI_INPUT_ROWS_H

#include "input/buffer.h"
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
    /* If asked for, every row as three strings of CSV: its own cells; the cells that it shares with
     * the rows after it, which is empty where they are as before; and its surplus, as one cell. */
    buffer rows;
    bool has_surplus; /* whether any row has more cells than there are columns */
} table;

typedef struct {
    table *out;
    column_request asked;
    bool keep_rows;
    const char *file;
    const char *counted; /* what messages call a place in the file, such as "line" */
} row_sink;

typedef struct {
    const span *cells; /* one for each column */
    size_t place;
    size_t shared;  /* how many cells at the end are the same for several rows */
    bool continues; /* whether the row before had those cells */
    const span *surplus;
    size_t surplus_count;
} record;

/* A format names the columns, calls rows_begin with a sample of each, and then adds rows. */
outcome rows_begin(row_sink *sink, const column_sample *samples);
outcome rows_add(row_sink *sink, const record *row);

/* Whether anything may be read from the column of this name, which a NUL follows. If not, its
 * cells may be left empty. */
bool rows_may_use(const row_sink *sink, span name);

outcome rows_fail_none(const row_sink *sink);

void table_release(table *self);

#endif
