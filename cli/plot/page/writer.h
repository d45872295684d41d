/* What the pieces of the page's writer share. Each writes members of one JSON object, and puts a
 * comma before each member. */
#ifndef CLI_PLOT_PAGE_WRITER_H
#define CLI_PLOT_PAGE_WRITER_H

#include "field.h"
#include "input/loaded.h"

typedef struct {
    FILE *out;
    const loaded *source;
    const view *shown;
    size_t dim; /* of the page: 2 or 3 */
    double origin[3];
    const char *extent;    /* that counts the groups: "parts" or "features" */
    const int64_t *labels; /* for each row; NULL if the method gives none */
    size_t group_count;
} page_writer;

/* 0 for clutter. */
size_t group_of_row(const page_writer *self, size_t row);

void write_position_on_page(const page_writer *self, const double *position);

outcome write_page_points(const page_writer *self);
outcome write_page_groups(const page_writer *self);

#endif
