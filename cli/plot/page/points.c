/* The points of the page, with their rows of the input. */
#include "plot/axes.h"
#include "plot/page/text.h"
#include "plot/page/writer.h"

#include <stdlib.h>

enum {
    MOST_POINTS = 100000,   /* that the page draws smoothly with no graphics card */
    FEWEST_CLUTTER = 20000, /* thinning leaves so many, which still show where the clutter lies */
    MOST_COLUMNS = 32       /* of a row: more would not fit on a screen */
};

static size_t smaller_of(size_t a, size_t b)
{
    return a < b ? a : b;
}

size_t group_of_row(const page_writer *self, size_t row)
{
    return self->labels && self->labels[row] > 0 ? (size_t)self->labels[row] : 0;
}

/* Thins the clutter first, and the groups only if that is not enough. Those that stay are evenly
 * spaced among the rows of their kind. */
static void choose_rows(const page_writer *self, bool *chosen)
{
    const size_t n = self->source->input.n;
    size_t totals[2] = {0, 0}; /* of clutter, and in groups */
    for (size_t row = 0; row < n; row++) {
        chosen[row] = pp_dataset_uses_row(self->source->data, row);
        totals[group_of_row(self, row) > 0] += chosen[row];
    }
    size_t quotas[2];
    quotas[1] = smaller_of(totals[1], MOST_POINTS - smaller_of(totals[0], FEWEST_CLUTTER));
    quotas[0] = smaller_of(totals[0], MOST_POINTS - quotas[1]);
    size_t credits[2] = {0, 0};
    for (size_t row = 0; row < n; row++) {
        const size_t kind = group_of_row(self, row) > 0;
        if (chosen[row]) {
            credits[kind] += quotas[kind];
            chosen[row] = credits[kind] >= totals[kind];
            credits[kind] -= chosen[row] ? totals[kind] : 0;
        }
    }
}

/* Nine digits place a point to a centimetre on a map of the globe. */
void write_position_on_page(const page_writer *self, const double *position)
{
    for (size_t j = 0; j < self->dim; j++) {
        (void)fprintf(self->out, "%s%.9g", j > 0 ? "," : "", position[j] - self->origin[j]);
    }
}

static void write_position_of(const page_writer *self, size_t row)
{
    double position[3] = {0};
    for (size_t j = 0; j < self->dim; j++) {
        position[j] = coordinate(self->source, row, j);
    }
    write_position_on_page(self, position);
}

static void write_label_of(const page_writer *self, size_t row)
{
    (void)fprintf(self->out, "%zu", group_of_row(self, row));
}

static void write_number_of(const page_writer *self, size_t row)
{
    (void)fprintf(self->out, "%zu", row + 1);
}

static void write_list(const page_writer *self, const char *name, const bool *chosen,
                       void (*write_entry)(const page_writer *self, size_t row))
{
    const char *separator = "";
    (void)fprintf(self->out, ",\n\"%s\":[", name);
    for (size_t row = 0; row < self->source->input.n; row++) {
        if (chosen[row]) {
            (void)fputs(separator, self->out);
            write_entry(self, row);
            separator = ",";
        }
    }
    (void)putc(']', self->out);
}

static void write_cells(const page_writer *self, const bool *chosen)
{
    const table *input = &self->source->input;
    (void)fputs(",\n\"columns\":[", self->out);
    for (size_t i = 0; i < smaller_of(input->columns.count, MOST_COLUMNS); i++) {
        (void)fputs(i > 0 ? "," : "", self->out);
        write_page_text(self->out, input->columns.names[i]);
    }
    (void)fputs("],\n\"cells\":[", self->out);
    const char *opening = "[";
    const char *at = input->rows.bytes;
    span shared = span_of("");
    for (size_t row = 0; row < input->n; row++) {
        const span own = take_string(&at);
        const span changed = take_string(&at);
        (void)take_string(&at); /* its surplus, which has no column */
        shared = changed.length > 0 ? changed : shared;
        if (chosen[row]) {
            size_t written = 0;
            (void)fputs(opening, self->out);
            write_page_cells(self->out, own, &written, MOST_COLUMNS);
            write_page_cells(self->out, shared, &written, MOST_COLUMNS);
            (void)putc(']', self->out);
            opening = ",\n[";
        }
    }
    (void)putc(']', self->out);
}

outcome write_page_points(const page_writer *self)
{
    bool *chosen = calloc(self->source->input.n, sizeof *chosen);
    if (!chosen) {
        return FAIL_MEMORY();
    }
    choose_rows(self, chosen);
    write_list(self, "positions", chosen, write_position_of);
    write_list(self, "labels", chosen, write_label_of);
    write_list(self, "rows", chosen, write_number_of);
    write_cells(self, chosen);
    free(chosen);
    return DONE;
}
