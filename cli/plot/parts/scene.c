#include "plot/parts/scene.h"

#include "plot/axes.h"
#include "plot/parts/colouring.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLE_SIZE = 2000 }; /* enough to place the first and the last percentile */

/* A point is remote if it lies this share of the range between those percentiles beyond them. The
 * tails of even clutter lie far within that, and one stray row cannot shrink the map. */
#define REMOTE_SHARE 0.25

#define CLUTTER_LIGHTNESS 0.72 /* paler than any part, and still seen in print */

const double *scene_point(const scene *self, size_t row)
{
    return self->source->input.coords + row * self->dim;
}

bool scene_holds(const scene *self, const double *point)
{
    bool holds = true;
    for (size_t j = 0; j < self->dim; j++) {
        holds &= point[j] >= self->bounds[j][0] && point[j] <= self->bounds[j][1];
    }
    return holds;
}

double scene_extent(const scene *self, size_t axis)
{
    return self->bounds[axis][1] - self->bounds[axis][0];
}

double scene_measure(const scene *self, const part *of, const char *name)
{
    return field_of(self->shown, name).reals[of->number - 1];
}

static void read_geometry(scene *self)
{
    const view plane = {.raw = self->shown->raw};
    const int64_t *trace_sizes = field_of(&plane, "trace_sizes").ints;
    const int64_t *outline_sizes = field_of(&plane, "outline_sizes").ints;
    const double *trace = field_of(&plane, "trace_points").reals;
    const double *outline = field_of(&plane, "outline_points").reals;
    const double *centres = field_of(&plane, "part_centres").reals;
    const double *strikes = field_of(&plane, "strikes").reals;
    const double *dips = field_of(&plane, "dips").reals;
    for (size_t k = 0; k < self->part_count; k++) {
        self->parts[k] = (part){.number = k + 1,
                                .centre = centres + k * self->dim,
                                .strike = strikes[k] * M_PI / 180,
                                .dip = dips[k] * M_PI / 180,
                                .trace = {trace, (size_t)trace_sizes[k]},
                                .outline = {outline, (size_t)outline_sizes[k]}};
        trace += self->parts[k].trace.count * self->dim;
        outline += self->parts[k].outline.count * self->dim;
    }
}

static part *owner_of(scene *self, int64_t label)
{
    return label > 0 ? &self->parts[label - 1] : &self->clutter;
}

/* By counting sort, while the parts are in the order of their numbers. Returns the rows in use. */
static size_t share_rows(scene *self)
{
    const field labels = field_of(self->shown, "part");
    for (size_t row = 0; row < labels.count; row++) {
        owner_of(self, labels.ints[row])->count +=
            pp_dataset_uses_row(self->source->data, row) != 0;
    }
    size_t used = 0;
    for (size_t label = 0; label <= self->part_count; label++) {
        part *owner = owner_of(self, (int64_t)label);
        owner->rows = self->rows + used;
        used += owner->count;
        owner->count = 0;
    }
    for (size_t row = 0; row < labels.count; row++) {
        part *owner = owner_of(self, labels.ints[row]);
        if (pp_dataset_uses_row(self->source->data, row)) {
            owner->rows[owner->count++] = row;
        }
    }
    return used;
}

static int compare_sizes(const void *first, const void *second)
{
    const part *a = first;
    const part *b = second;
    if (a->count != b->count) {
        return a->count > b->count ? -1 : 1;
    }
    return a->number < b->number ? -1 : 1;
}

static int compare_reals(const void *first, const void *second)
{
    const double *a = first;
    const double *b = second;
    return (*a > *b) - (*a < *b);
}

/* The clutter's rows come first in self->rows. */
static void find_bounds(scene *self, size_t used, size_t axis)
{
    double sample[SAMPLE_SIZE] = {0};
    const size_t count = used < SAMPLE_SIZE ? used : SAMPLE_SIZE;
    for (size_t i = 0; i < count; i++) {
        sample[i] = scene_point(self, self->rows[i * used / count])[axis];
    }
    qsort(sample, count, sizeof *sample, compare_reals);
    const double low = sample[count / 100];
    const double high = sample[count > 0 ? count - 1 - count / 100 : 0];
    const double slack = REMOTE_SHARE * (high - low);
    double *bounds = self->bounds[axis];
    bounds[0] = low;
    bounds[1] = high;
    for (size_t i = 0; i < used; i++) {
        const double value = scene_point(self, self->rows[i])[axis];
        if (i >= self->clutter.count || (value >= low - slack && value <= high + slack)) {
            bounds[0] = fmin(bounds[0], value);
            bounds[1] = fmax(bounds[1], value);
        }
    }
    if (bounds[1] == bounds[0]) {
        bounds[1] += fmax(fabs(bounds[0]), 1); /* any extent will do, but none would not */
    }
}

outcome scene_make(const loaded *source, const view *shown, scene *out)
{
    *out = (scene){.source = source,
                   .shown = shown,
                   .dim = source->input.choice.dim,
                   .true_axes = count_true_axes(source, shown),
                   .clutter = {.ink = grey_of(CLUTTER_LIGHTNESS)},
                   .part_count = (size_t)field_value(shown, "n_parts")};
    out->listed_count = out->part_count < MOST_LISTED_PARTS ? out->part_count : MOST_LISTED_PARTS;
    out->parts = calloc(out->part_count, sizeof *out->parts);
    out->rows = calloc(source->input.n, sizeof *out->rows);
    if (!out->parts || !out->rows) {
        return FAIL_MEMORY();
    }
    read_geometry(out);
    const size_t used = share_rows(out);
    qsort(out->parts, out->part_count, sizeof *out->parts, compare_sizes);
    for (size_t axis = 0; axis < out->dim; axis++) {
        find_bounds(out, used, axis);
    }
    for (size_t i = 0; i < out->clutter.count; i++) {
        out->remote_count += !scene_holds(out, scene_point(out, out->clutter.rows[i]));
    }
    return colour_parts(out);
}

void scene_release(scene *self)
{
    free(self->parts);
    free(self->rows);
}
