/* Working out from the start of a text how its table is laid out. */
#ifndef CLI_LAYOUT_H
#define CLI_LAYOUT_H

#include "csv.h"

typedef struct {
    char delimiter; /* a space stands for any run of spaces and tabs */
    bool decimal_comma;
    size_t columns;
    span header; /* its line, without a comment mark or quotes around it all; or empty */
    size_t data_at, data_line; /* where the rows begin */
} layout;

/* `wanted` is the value of --columns or NULL; a line that has one of those names is a header.
 * `cells` is scratch for MOST_CELLS. */
layout layout_find(span text, const char *wanted, span *cells);

/* Cuts one line into at most MOST_CELLS, without their quotes. With spaces between cells, a unit in
 * brackets stays with the name before it. */
size_t layout_split(span line, char delimiter, span *cells);

bool is_comment(span line);

/* Empty, or one of the usual marks for that. */
bool is_missing(span cell);

#endif
