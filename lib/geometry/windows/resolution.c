#include "geometry/windows/resolution.h"

#include "geometry/shapes/extent.h"
#include "numeric/order.h"
#include "runtime/error.h"
#include "runtime/scalar.h"

#include <string.h>

/* No step is below this share of the spread. The variance of a finer one would be lost in the
 * rounding of a covariance matrix. */
#define FINEST_RELATIVE_STEP 2e-7

enum {
    /* Steps are estimated from at most this many points, so the cost does not grow with the
     * data. */
    SAMPLE = 4096,
    /* A value that occurs this often is taken as a line of a grid. Two or three may be
     * duplicates. */
    OFTEN = 4,
    /* Fewer repeated values than this may be a few piles of points, and not a grid. */
    FEWEST_GRID_LINES = 8,
    /* A point whose cell is mostly outside the window stays where it is after this many tries. */
    DITHER_ATTEMPTS = 32,
};

/* The values of a sorted column that occur at least some number of times. */
typedef struct {
    size_t values, points;
    double least_gap;
} grid_lines;

static grid_lines find_grid_lines(const double *sorted, size_t count, size_t least_repeats)
{
    /* Values that differ only by the rounding of arithmetic are the same value. */
    const double noise = 8 * DBL_EPSILON * pp_max(fabs(sorted[0]), fabs(sorted[count - 1]));
    grid_lines lines = {.least_gap = INFINITY};
    double previous = -INFINITY;
    for (size_t begin = 0, end = 0; begin < count; begin = end) {
        while (end < count && sorted[end] - sorted[begin] <= noise) {
            end++;
        }
        if (end - begin >= least_repeats) {
            lines.values++;
            lines.points += end - begin;
            lines.least_gap = pp_min(lines.least_gap, sorted[begin] - previous);
            previous = sorted[begin];
        }
    }
    return lines;
}

/* Tests whether at least three quarters of the gaps are within a tenth of a multiple of the step.
 * Without a grid, about a fifth would be. Copies of a point make ties too, but no grid. */
static bool is_grid(const double *sorted, size_t count, double step)
{
    size_t gaps = 0;
    size_t multiples = 0;
    for (size_t i = 1; i < count; i++) {
        const double steps = (sorted[i] - sorted[i - 1]) / step;
        gaps += steps > 0.5;
        multiples += steps > 0.5 && fabs(steps - round(steps)) < 0.1;
    }
    return 4 * multiples >= 3 * gaps;
}

/* Returns the least gap between values. Catalogues mix precisions, so if most points share values
 * that recur often, only those values count. A column with no ties shows no sign of rounding, and
 * gets 0. */
static double column_step(const double *sorted, size_t count)
{
    const grid_lines common = find_grid_lines(sorted, count, OFTEN);
    if (common.values >= FEWEST_GRID_LINES && 2 * common.points >= count) {
        return common.least_gap;
    }
    const grid_lines all = find_grid_lines(sorted, count, 1);
    if (all.values > 1 && all.values < count && is_grid(sorted, count, all.least_gap)) {
        return all.least_gap;
    }
    return 0;
}

pp_status pp_find_resolution(pp_points points, double given, pp_resolution *resolution,
                             pp_error *err)
{
    const size_t count = pp_min_size(points.n, SAMPLE);
    pp_arena memory = {0};
    double *column = PP_NEW(&memory, double, count);
    if (!column) {
        return PP_FAIL_MEMORY(err);
    }
    *resolution =
        (pp_resolution){.finest = INFINITY, .floor = FINEST_RELATIVE_STEP * pp_spread(points)};
    for (size_t j = 0; j < points.dim; j++) {
        double step = given;
        if (given < 0) {
            for (size_t i = 0; i < count; i++) {
                column[i] = pp_scattered_point(points, i)[j];
            }
            pp_sort_reals(column, count);
            step = column_step(column, count);
        }
        resolution->steps[j] = pp_max(step, resolution->floor);
        resolution->coarsest = pp_max(resolution->coarsest, resolution->steps[j]);
        resolution->finest = pp_min(resolution->finest, resolution->steps[j]);
    }
    pp_arena_release(&memory);
    return PP_OK;
}

static size_t run_length(const pp_ranked *sorted, size_t begin, size_t count)
{
    size_t end = begin;
    while (end < count && sorted[end].score == sorted[begin].score) {
        end++;
    }
    return end - begin;
}

/* A heap is a value that recurs more often than the values next to it, by 2 standard deviations.
 * Writes the gaps between heaps, and returns their number. */
static size_t mark_heaps(const pp_ranked *sorted, size_t count, uint8_t *heaped, double *gaps)
{
    size_t heaps = 0;
    double last = 0;
    for (size_t begin = 0, before = 1, length = 0; begin < count;
         begin += length, before = length) {
        length = run_length(sorted, begin, count);
        const double beside =
            (double)pp_max_size(before, run_length(sorted, begin + length, count));
        if ((double)length - beside > 2 * sqrt((double)length + beside)) {
            gaps[heaps - (heaps > 0)] = last - sorted[begin].score;
            last = sorted[begin].score;
            heaps++;
            for (size_t i = begin; i < begin + length; i++) {
                heaped[sorted[i].index] = 1;
            }
        }
    }
    return heaps - (heaps > 0);
}

double pp_find_heaps(pp_arena *memory, const double *values, size_t count, uint8_t *heaped)
{
    pp_ranked *sorted = PP_NEW(memory, pp_ranked, count);
    double *gaps = PP_NEW(memory, double, count);
    if (memory->failed) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        sorted[i] = (pp_ranked){values[i], i};
    }
    pp_sort_ranked(sorted, count);
    const size_t gap_count = mark_heaps(sorted, count, heaped, gaps);
    if (gap_count < FEWEST_GRID_LINES) {
        return 0;
    }
    /* A missed heap makes a gap of several steps, so the lower quartile is taken as one step. It is
     * believed if a third of the gaps agree with it to 2 %. */
    const double step = pp_select(gaps, gap_count, gap_count / 4).value;
    size_t single = 0;
    for (size_t i = 0; i < gap_count; i++) {
        single += fabs(gaps[i] - step) < 0.02 * step;
    }
    return single >= FEWEST_GRID_LINES && 3 * single >= gap_count ? step : 0;
}

/* Rounding to the nearest leaves the outermost rows of a grid half full, and their cells end at the
 * bounding box. Truncation, or counting in pixels, leaves them full, and their cells reach past it.
 * The test is whether they hold three quarters as many points as the next rows, which is midway
 * between the two cases. */
static bool has_full_edges(pp_points points, size_t axis, const double *bounds, double step)
{
    size_t rows[2] = {0, 0}; /* the outermost, and the next */
    for (size_t i = 0; i < points.n; i++) {
        const double x = pp_point(points, i)[axis];
        const double depth = pp_min(x - bounds[0], bounds[1] - x) / step;
        rows[0] += depth < 0.5;
        rows[1] += depth >= 0.5 && depth < 1.5;
    }
    return rows[0] > 2 * OFTEN && 4 * rows[0] > 3 * rows[1];
}

static pp_status make_default_window(const pp_dataset *data, const pp_resolution *resolution,
                                     pp_window **window, pp_error *err)
{
    pp_window *box = NULL;
    PP_TRY(pp_dataset_get_window(data, &box, err));
    double bounds[2 * PP_MAX_DIM];
    bool widened = false;
    memcpy(bounds, box->bounds, 2 * box->dim * sizeof *bounds);
    for (size_t j = 0; j < box->dim && !data->window; j++) {
        const double step = resolution->steps[j];
        if (step > resolution->floor &&
            has_full_edges(data->points, j, box->bounds + 2 * j, step)) {
            bounds[2 * j] = pp_max(bounds[2 * j] - step / 2, -PP_MAX_COORDINATE);
            bounds[2 * j + 1] = pp_min(bounds[2 * j + 1] + step / 2, PP_MAX_COORDINATE);
            widened = true;
        }
    }
    if (!widened) {
        *window = box;
        return PP_OK;
    }
    pp_window_destroy(box);
    return pp_window_create_box(bounds, data->points.dim, window, err);
}

static void dither_point(const pp_window *window, const pp_resolution *resolution,
                         pp_random *random, double *point)
{
    for (size_t attempt = 0; attempt < DITHER_ATTEMPTS; attempt++) {
        double moved[PP_MAX_DIM];
        for (size_t j = 0; j < window->dim; j++) {
            const double from = pp_max(point[j] - resolution->steps[j] / 2, window->bounds[2 * j]);
            const double to =
                pp_min(point[j] + resolution->steps[j] / 2, window->bounds[2 * j + 1]);
            moved[j] = from + pp_random_uniform(random) * (to - from);
        }
        if (window->shape->contains(window, moved)) {
            memcpy(point, moved, window->dim * sizeof *point);
            return;
        }
    }
}

/* If the outermost rows of the grid are full and within a step of a known box's faces, then the
 * grid's cells fill that box. This moves each point to the middle of its cell, and sets the cells'
 * side. The step is an estimate, so it is allowed an error of 1 %. */
static void centre_in_cells(const pp_window *box, size_t axis, double *coords, size_t n,
                            double *step)
{
    const pp_points points = {coords, n, box->dim};
    const double *faces = box->bounds + 2 * axis;
    double bounds[2 * PP_MAX_DIM];
    pp_bounding_box(points, bounds);
    const double *rows = bounds + 2 * axis;
    if (rows[0] - faces[0] > 1.01 * *step || faces[1] - rows[1] > 1.01 * *step ||
        !has_full_edges(points, axis, rows, *step)) {
        return;
    }
    const double scale = (faces[1] - faces[0]) / (rows[1] - rows[0] + *step);
    for (double *x = coords + axis; x < coords + n * box->dim; x += box->dim) {
        *x = faces[0] + (*x - rows[0] + *step / 2) * scale;
    }
    *step *= scale;
}

pp_status pp_dither(const pp_job *job, pp_arena *memory, const pp_dataset *data, double given,
                    pp_dithered *out, pp_window **window)
{
    const pp_points points = out->points = data->points;
    PP_TRY(pp_find_resolution(points, given, &out->resolution, job->err));
    PP_TRY(pp_job_check(job));
    PP_TRY(make_default_window(data, &out->resolution, window, job->err));
    if (out->resolution.coarsest <= out->resolution.floor) {
        return PP_OK;
    }
    double *coords = pp_arena_copy(memory, points.coords, points.n * points.dim, sizeof *coords);
    if (!coords) {
        return PP_FAIL_MEMORY(job->err);
    }
    pp_random random = pp_random_stream(job->seed, PP_RANDOM_DITHER, 1);
    pp_resolution cells = out->resolution;
    for (size_t j = 0; j < points.dim && data->window && pp_window_is_box(data->window); j++) {
        if (cells.steps[j] > cells.floor) {
            centre_in_cells(data->window, j, coords, points.n, &cells.steps[j]);
        }
    }
    for (size_t i = 0; i < points.n; i++) {
        PP_TRY(pp_job_check_at(job, i));
        dither_point(*window, &cells, &random, coords + i * points.dim);
    }
    out->points.coords = coords;
    return PP_OK;
}
