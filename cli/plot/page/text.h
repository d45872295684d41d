/* Text as JSON that is safe inside a script element. */
#ifndef CLI_PLOT_PAGE_TEXT_H
#define CLI_PLOT_PAGE_TEXT_H

#include "span.h"

#include <stdio.h>

/* As a string. It is cleaned and cut short as a label is. */
void write_page_text(FILE *out, const char *text);

/* Writes as strings, with commas between them, the cells of a piece of a kept row. `written` counts
 * the row's cells so far, and no more than `most` are written. */
void write_page_cells(FILE *out, span csv, size_t *written, size_t most);

#endif
