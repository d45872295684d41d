#include "load.h"

#include "window.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NOTABLE_DISTORTION 1.1 /* reached 35 degrees from the centre */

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

/* Longitude comes before latitude, so that the plane is not mirrored. */
static void put_in_order(loaded *self)
{
    table *input = &self->input;
    const size_t east = self->east;
    for (double *point = input->coords;
         east > self->north && point < input->coords + input->n * input->choice.dim;
         point += input->choice.dim) {
        const double longitude = point[east];
        point[east] = point[self->north];
        point[self->north] = longitude;
    }
    if (east > self->north) {
        const quantity longitude = input->choice.coordinates[east];
        input->choice.coordinates[east] = input->choice.coordinates[self->north];
        input->choice.coordinates[self->north] = longitude;
        self->east = self->north;
        self->north = east;
    }
}

/* Sets `unit` if two of the coordinates are to be projected. */
static outcome find_angles(const char *asked, loaded *self)
{
    const choice *used = &self->input.choice;
    if (asked && strcmp(asked, "auto") != 0) {
        const bool forced = strcmp(asked, "equal-area") == 0 && used->dim >= 2;
        self->north = 1;
        self->unit = forced ? "km" : NULL;
        return forced || strcmp(asked, "none") == 0
                   ? DONE
                   : FAIL(BAD_USAGE, "--projection takes auto, none, or equal-area with at least "
                                     "two coordinates");
    }
    for (size_t i = 0; i < used->dim; i++) {
        for (size_t j = 0; j < used->dim; j++) {
            const role first = used->coordinates[i].meaning;
            if ((first == ROLE_LONGITUDE || first == ROLE_ASCENSION) &&
                used->coordinates[j].meaning == first + 1) {
                self->east = i;
                self->north = j;
                self->unit = first == ROLE_LONGITUDE ? "km" : "degrees";
            }
        }
    }
    return DONE;
}

/* `places` has room for every row. */
static outcome project_into(loaded *self, double *places)
{
    const table *input = &self->input;
    size_t count = 0;
    for (size_t row = 0; row < input->n; row++) {
        const double *point = input->coords + row * input->choice.dim;
        places[2 * count] = point[self->east];
        places[2 * count + 1] = point[self->north];
        if (input->fates[row] == ROW_USED &&
            !(fabs(point[self->east]) <= 360 && fabs(point[self->north]) <= 90)) {
            return FAIL(BAD_DATA,
                        "row %zu: longitude %g and latitude %g are not a place. Correct it, or "
                        "give --projection none if these are not degrees",
                        row + 1, point[self->east], point[self->north]);
        }
        count += input->fates[row] == ROW_USED;
    }
    pp_error err;
    TRY(from_library(pp_projection_create(places, count,
                                          strcmp(self->unit, "km") == 0 ? 0 : 180 / M_PI,
                                          &self->projection, &err),
                     &err));
    TRY(from_library(pp_projection_forward(self->projection, places, count, places, &err), &err));
    (void)pp_projection_inverse(self->projection, self->centre, 1, self->centre, NULL);
    const double *furthest = places;
    for (size_t row = 0; row < input->n; row++) {
        if (input->fates[row] == ROW_USED) {
            furthest = places[0] * places[0] + places[1] * places[1] >
                               furthest[0] * furthest[0] + furthest[1] * furthest[1]
                           ? places
                           : furthest;
            input->coords[row * input->choice.dim + self->east] = *places++;
            input->coords[row * input->choice.dim + self->north] = *places++;
        }
    }
    if (pp_projection_distortion(self->projection, furthest) > NOTABLE_DISTORTION) {
        complain("warning: the data span so much of the globe that shapes are stretched up to %.2g "
                 "times; choose a region with --where",
                 pp_projection_distortion(self->projection, furthest));
    }
    return DONE;
}

static outcome project(const char *asked, loaded *self)
{
    TRY(find_angles(asked, self));
    if (!self->unit) {
        return DONE;
    }
    put_in_order(self);
    double *places = calloc(2 * self->input.n, sizeof *places);
    const outcome status = places ? project_into(self, places) : FAIL_MEMORY();
    free(places);
    return status;
}

static outcome count_fates(const table *input)
{
    size_t counts[3] = {0};
    for (size_t row = 0; row < input->n; row++) {
        counts[input->fates[row]]++;
    }
    if (counts[ROW_FILTERED] > 0) {
        complain("--where keeps %zu of %zu rows", input->n - counts[ROW_FILTERED], input->n);
    }
    if (counts[ROW_LACKING] > 0) {
        complain(
            "%zu of %zu rows lack a coordinate, or another number that is needed, and are left out",
            counts[ROW_LACKING], input->n);
    }
    return counts[ROW_USED] > 0
               ? DONE
               : FAIL(BAD_DATA, "every row is left out, so there are no points: keep at least one");
}

static outcome choose_window(const request *asked, loaded *self)
{
    const char *value = asked->flags[FLAG_WINDOW];
    pp_window *known = NULL;
    pp_error err;
    TRY(window_read(value, self->projection, &known));
    const outcome status =
        known   ? set_window(known, asked->flags[FLAG_DROP_OUTSIDE], &self->input, self->data)
        : value ? from_library(pp_dataset_estimate_window(self->data, value, &err), &err)
                : DONE;
    pp_window_destroy(known);
    return status;
}

outcome load(const request *asked, loaded *out)
{
    table *input = &out->input;
    wishes wanted = {
        asked->flags[FLAG_COLUMNS],
        {asked->flags[FLAG_MARKS], asked->flags[FLAG_WEIGHTS], asked->flags[FLAG_START]},
        {NULL}};
    memcpy((void *)wanted.filters, (const void *)asked->filters, sizeof asked->filters);
    TRY(table_read(asked->file, &wanted, asked->flags[FLAG_POINTS], input));
    TRY(count_fates(input));
    TRY(project(asked->flags[FLAG_PROJECTION], out));
    pp_error err;
    TRY(from_library(
        pp_dataset_create(input->coords, input->n, input->choice.dim, &out->data, &err), &err));
    if (!asked->flags[FLAG_PLOT]) {
        free(input->coords);
        input->coords = NULL;
    }
    TRY(from_library(pp_dataset_leave_out(out->data, input->fates, input->n, &err), &err));
    TRY(from_library(pp_dataset_set_marks(out->data, input->extras[EXTRA_MARKS], input->n, &err),
                     &err));
    TRY(from_library(
        pp_dataset_set_weights(out->data, input->extras[EXTRA_WEIGHTS], input->n, &err), &err));
    return choose_window(asked, out);
}

void loaded_release(loaded *self)
{
    pp_dataset_destroy(self->data);
    pp_projection_destroy(self->projection);
    table_release(&self->input);
}

void write_coordinate_names(FILE *out, const loaded *self)
{
    for (size_t j = 0; j < self->input.choice.dim; j++) {
        const quantity *coordinate = &self->input.choice.coordinates[j];
        (void)fputs(j > 0 ? ", " : "", out);
        for (const char *c = coordinate->name; *c; c++) {
            (void)putc(iscntrl((unsigned char)*c) ? '?' : *c, out);
        }
        (void)fputs(coordinate->kind == PLAIN ? "" : " (as decimal years)", out);
    }
}
