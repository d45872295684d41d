/* Delimited records, quoted as in RFC 4180, read from a stream and written to memory. */
#ifndef CLI_INPUT_FORMATS_CSV_H
#define CLI_INPUT_FORMATS_CSV_H

#include "complain.h"
#include "input/buffer.h"
#include "input/packing/unpack.h"
#include "input/text.h"

#include <stdio.h>

/* These limits bound the memory that a damaged file can take. A record is measured in bytes. */
enum { LONGEST_RECORD = 1 << 20, MOST_CELLS = 4096 };

typedef struct {
    text_source source;
    char delimiter;   /* a space stands for any run of spaces and tabs */
    const char *name; /* for messages */
    size_t line;      /* on which the current record starts, from 1 */
    span *cells;      /* of the current record, unquoted; valid until the next is read */
    size_t cell_count;
    size_t commented_rows;  /* comments so far that might have been meant as rows */
    size_t swallowing_line; /* the first on which a quoted cell seemed to hold the next row */
    bool ends_at_nul;       /* whether a line that begins with a NUL ends the text */

    bool met_nul;
    char *buffer;
    size_t at, filled, next_line;
} csv_reader;

/* Starts reading `in`, which stays the caller's. `rate` chooses among the files of a zip. Call
 * csv_close whatever the outcome. */
outcome csv_open(csv_reader *reader, FILE *in, const char *name, member_rating rate);
void csv_close(csv_reader *reader);

/* Refuses a stream in which a NUL has been met. Opening does not, since a format may allow one. */
outcome csv_check_text(const csv_reader *reader);

/* Takes all that is in the buffer, which is nothing only at the end of the stream. */
outcome csv_take_block(csv_reader *reader, span *block);

/* Takes the next line whole. At the end of the stream, line->start is NULL. */
outcome csv_take_line(csv_reader *reader, span *line);

/* Reads the next record that is not blank or a comment. At the end of the stream, cell_count is 0.
 */
outcome csv_next(csv_reader *reader);

/* What is in the buffer and has not been read: more than a record, unless the stream has ended. */
span csv_rest(const csv_reader *reader);

/* Adds one cell in UTF-8, quoted if it needs to be. Text that a spreadsheet would run as a
 * formula gets an apostrophe in front. */
void csv_add_cell(buffer *out, span text);

#endif
