/* Working out from the start of a text how its table is laid out. */
#ifndef CLI_LAYOUT_H
#define CLI_LAYOUT_H

#include "csv.h"

typedef struct {
    char delimiter; /* a space stands for any run of spaces and tabs */
    bool decimal_comma;
    size_t columns;
    span header; /* its line, without a comment mark or quotes around it all; or empty */
    char header_delimiter;
    bool row_names;            /* whether the first column has no cell in the header */
    bool starts_late;          /* whether there is no row among the lines that are looked at */
    size_t data_at, data_line; /* where the rows begin */
} layout;

/* `wanted` is the value of --columns or NULL; a line that has one of those names is a header.
 * `cells` is scratch for MOST_CELLS. */
layout layout_find(span text, const char *wanted, span *cells);

/* Of plain CSV whose first line is its header. */
layout layout_of_csv(span text, span *cells);

/* Cuts one line into at most MOST_CELLS, without their quotes. With spaces between cells, a unit in
 * brackets stays with the name before it. */
size_t layout_split(span line, char delimiter, span *cells);

size_t layout_split_header(const layout *table, span *cells);

/* Gives each missing cell of `row` the first value that its column has in the start of `text`. */
void layout_fill_gaps(span text, char delimiter, span *row, size_t count, span *cells);

bool is_comment(span line);

/* Empty, or one of the usual marks for that. */
bool is_missing(span cell);

#endif
