/* Works out from the start of a text how its table is laid out. */
#ifndef CLI_INPUT_LAYOUT_H
#define CLI_INPUT_LAYOUT_H

#include "input/formats/csv.h"
#include "input/values/sample.h"

typedef struct {
    char delimiter; /* a space stands for any run of spaces and tabs */
    bool decimal_comma;
    size_t columns;
    span header; /* its line, without a comment mark or quotes around it all; or empty */
    char header_delimiter;
    bool row_names;            /* whether the first column has no cell in the header */
    bool numbered;             /* whether a line of 0,1,... was taken for a header */
    bool starts_late;          /* whether there is no row among the lines that are looked at */
    size_t data_at, data_line; /* where the rows begin */
} layout;

/* `wanted` is the value of --columns or NULL; a line that has one of those names is a header.
 * `cells` is scratch for MOST_CELLS. */
layout layout_find(span text, const char *wanted, span *cells);

/* Returns the layout of a text whose first line is its header. */
layout layout_under_header(span text, char delimiter, span *cells);

/* Returns the cells of a line, of which there are at most MOST_CELLS. */
size_t layout_split_line(span line, char delimiter, span *cells);

size_t layout_split_header(const layout *table, span *cells);

/* Adds the rows at the start of `text` to the samples of its `count` columns. */
void layout_sample(span text, char delimiter, column_sample *samples, size_t count, span *cells);

/* Whether a row that begins with this cell is a total: it is called one, and no row but other
 * totals follows in `rest`, the end of the text. */
bool layout_is_total(span first, span rest, char delimiter);

#endif
