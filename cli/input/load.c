#include "input/load.h"

#include "globe.h"
#include "input/errors.h"
#include "input/vertical.h"
#include "input/window.h"
#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static size_t count_used(const pp_dataset *data)
{
    size_t used = 0;
    for (size_t row = 0; row < pp_dataset_rows(data); row++) {
        used += (size_t)pp_dataset_uses_row(data, row);
    }
    return used;
}

/* Points outside are always left out here, so that the refusal can name the flag and the row as the
 * program counts them. */
static outcome set_window(const pp_window *window, bool may_drop, const table *input,
                          pp_dataset *data)
{
    pp_error err;
    const size_t before = count_used(data);
    TRY(from_library(pp_dataset_set_window(data, window, PP_OUTSIDE_LEAVE_OUT, &err), &err));
    const size_t outside = before - count_used(data);
    if (outside > 0 && !may_drop) {
        size_t first = 0;
        while (input->fates[first] != ROW_USED || pp_dataset_uses_row(data, first)) {
            first++;
        }
        return FAIL(BAD_DATA,
                    "%zu of the %zu points lie outside the window, the first in row %zu: enlarge "
                    "the window, or leave them out with --drop-outside",
                    outside, before, first + 1);
    }
    if (outside > 0) {
        complain("%zu of the %zu points lie outside the window and are left out", outside, before);
    }
    return DONE;
}

static outcome report_rows_left_out(const table *input)
{
    size_t counts[3] = {0};
    for (size_t row = 0; row < input->n; row++) {
        counts[input->fates[row]]++;
    }
    if (input->choice.filter_count > 0) {
        complain("--where keeps %zu of %zu rows", input->n - counts[ROW_FILTERED], input->n);
    }
    if (counts[ROW_LACKING] > 0) {
        complain(
            "%zu of %zu rows lack a coordinate, or another number that is needed, and are left out",
            counts[ROW_LACKING], input->n);
    }
    if (counts[ROW_USED] == 0) {
        return FAIL(BAD_DATA, "every row is left out, so there are no points: keep at least one");
    }
    return DONE;
}

static bool has_vertical(const request *asked, const loaded *self)
{
    const choice *used = &self->input.choice;
    if (asked->depth == DEPTH_IGNORED || used->dim != 3) {
        return false;
    }
    return asked->depth == DEPTH_ASKED || (!quantity_is_time(&used->coordinates[2]) &&
                                           !is_horizontal(used->coordinates[2].meaning));
}

outcome load_points(const request *asked, loaded *out)
{
    table *input = &out->input;
    column_request wanted = {
        .coordinates = asked->flags[FLAG_COLUMNS],
        .extras = {asked->flags[FLAG_MARKS], asked->flags[FLAG_WEIGHTS], asked->flags[FLAG_START]},
        .errors = asked->flags[FLAG_ERRORS],
        .depth = asked->depth == DEPTH_ASKED};
    memcpy((void *)wanted.filters, (const void *)asked->filters, sizeof asked->filters);
    TRY(table_read(asked->file, &wanted, asked->flags[FLAG_POINTS] || asked->plots_rows, input));
    TRY(report_rows_left_out(input));
    TRY(globe_project(asked->flags[FLAG_PROJECTION], out));
    if (has_vertical(asked, out)) {
        const bool named_depth = input->choice.coordinates[2].meaning == ROLE_DEPTH;
        out->vertical.is_depth =
            asked->depth == DEPTH_ASKED || (asked->depth == DEPTH_BY_NAME && named_depth);
        vertical_convert(out);
    }
    return DONE;
}

/* A number, a fraction such as 1/60, or auto. */
static bool parse_step(span text, double *step)
{
    if (span_is(text, "auto")) {
        *step = PP_ROUNDING_UNKNOWN;
        return true;
    }
    double divisor = 1;
    if (!parse_real(take_piece(&text, '/'), step) || (text.start && !parse_real(text, &divisor))) {
        return false;
    }
    if (*step < 0 || divisor <= 0) {
        return false;
    }
    *step /= divisor;
    return true;
}

/* A single step is for longitude and latitude if there are such, and otherwise for all. */
static outcome read_steps(const char *text, const loaded *self, double *steps)
{
    const size_t dim = self->input.choice.dim;
    size_t count = 0;
    span rest = span_of(text);
    for (; rest.start && count < dim; count++) {
        const span piece = trim(take_piece(&rest, ','));
        if (!parse_step(piece, &steps[count])) {
            return FAIL(BAD_USAGE,
                        "--rounding takes steps such as 0.1, 1/60, 0 or auto, not '%.*s'",
                        SHOWN(piece));
        }
    }
    if (rest.start || (count != 1 && count != dim)) {
        return FAIL(BAD_USAGE, "--rounding takes one step, or one for each of the %zu coordinates",
                    dim);
    }
    if (count == 1) {
        const double step = steps[0];
        for (size_t j = 0; j < dim; j++) {
            const bool applies = !self->projection || j == self->east || j == self->north;
            steps[j] = applies ? step : PP_ROUNDING_UNKNOWN;
        }
    } else if (self->swapped) {
        const double north = steps[self->east];
        steps[self->east] = steps[self->north];
        steps[self->north] = north;
    }
    return DONE;
}

static outcome describe_rounding(const char *text, loaded *self)
{
    pp_error err;
    const size_t dim = self->input.choice.dim;
    TRY(from_library(pp_dataset_set_places(self->data, self->places, self->input.n,
                                           self->projection, self->east, self->north, &err),
                     &err));
    free(self->places);
    self->places = NULL;
    if (!text) {
        return DONE;
    }
    double steps[MOST_COORDINATES] = {0};
    TRY(read_steps(text, self, steps));
    if (self->vertical.factor != 0 && steps[2] > 0) {
        steps[2] *= fabs(self->vertical.factor);
    }
    return from_library(pp_dataset_set_rounding(self->data, steps, dim, &err), &err);
}

static outcome make_dataset(const request *asked, const pp_window *known, loaded *self)
{
    table *input = &self->input;
    const char *estimate = asked->flags[FLAG_WINDOW];
    if (known && self->projection && self->vertical.is_depth) {
        return FAIL(BAD_USAGE, "a known window in degrees has no depth: leave out --window, and "
                               "choose the points with --where");
    }
    if (known && self->projection) {
        globe_admit_edges(known, self);
    }
    pp_error err;
    TRY(from_library(
        pp_dataset_create(input->coords, input->n, input->choice.dim, &self->data, &err), &err));
    TRY(from_library(pp_dataset_leave_out(self->data, input->fates, input->n, &err), &err));
    TRY(errors_attach(self));
    if (!asked->flags[FLAG_PLOT]) {
        free(input->coords);
        input->coords = NULL;
    }
    TRY(from_library(pp_dataset_set_marks(self->data, input->extras[EXTRA_MARKS], input->n, &err),
                     &err));
    TRY(from_library(
        pp_dataset_set_weights(self->data, input->extras[EXTRA_WEIGHTS], input->n, &err), &err));
    TRY(describe_rounding(asked->flags[FLAG_ROUNDING], self));
    if (known) {
        return set_window(known, asked->flags[FLAG_DROP_OUTSIDE], input, self->data);
    }
    if (estimate) {
        return from_library(pp_dataset_estimate_window(self->data, estimate, &err), &err);
    }
    return DONE;
}

outcome load(const request *asked, loaded *out)
{
    pp_window *known = NULL;
    TRY(load_points(asked, out));
    TRY(window_read(asked->flags[FLAG_WINDOW], out->projection, &known));
    const outcome status = make_dataset(asked, known, out);
    pp_window_destroy(known);
    return status;
}
