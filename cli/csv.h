/* Comma-separated records (RFC 4180), read from a stream and written to one. */
#ifndef CLI_CSV_H
#define CLI_CSV_H

#include "complain.h"
#include "span.h"

#include <stdio.h>

enum { LONGEST_RECORD = 1 << 20, MOST_CELLS = 4096 };

typedef struct {
    FILE *in;
    const char *name; /* for messages */
    size_t line;      /* on which the current record starts, from 1 */
    span *cells;      /* of the current record, unquoted; valid until the next is read */
    size_t cell_count;

    char *buffer;
    size_t at, filled, next_line;
} csv_reader;

/* Starts reading `in`, which stays the caller's. Call csv_close whatever the outcome. */
outcome csv_open(csv_reader *reader, FILE *in, const char *name);
void csv_close(csv_reader *reader);

/* Reads the next record that is not blank. At the end of the stream, cell_count is 0. */
outcome csv_next(csv_reader *reader);

/* Writes one cell, quoted if it needs to be. Text that a spreadsheet would run as a formula gets
 * an apostrophe in front. */
void csv_write_cell(FILE *out, span text);

#endif
