/* A result as one HTML page to explore. page/script/data.js describes the data that are put in it.
 */
#ifndef CLI_PLOT_PAGE_PAGE_H
#define CLI_PLOT_PAGE_PAGE_H

#include "field.h"
#include "input/loaded.h"

/* The input's rows must have been kept. */
outcome page_write(FILE *out, const loaded *source, const view *shown);

#endif
