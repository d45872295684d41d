#include "geometry/resolution.h"

#include "core/error.h"
#include "core/scalar.h"
#include "geometry/extent.h"
#include "numeric/order.h"

#include <string.h>

#define FINEST_RELATIVE_STEP 2e-7

enum { SAMPLE = 4096, OFTEN = 4, FEWEST_GRID_LINES = 8, DITHER_ATTEMPTS = 32 };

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

/* The least gap between values. Catalogues mix precisions, so if most points share values that
 * recur often, only those values count. A column with no ties shows no sign of rounding. */
static double column_step(const double *sorted, size_t count)
{
    const grid_lines common = find_grid_lines(sorted, count, OFTEN);
    if (common.values >= FEWEST_GRID_LINES && 2 * common.points >= count) {
        return common.least_gap;
    }
    const grid_lines all = find_grid_lines(sorted, count, 1);
    return all.values > 1 && all.values < count ? all.least_gap : 0;
}

static pp_status estimate_resolution(pp_points points, double *resolution, pp_error *err)
{
    const size_t count = pp_min_size(points.n, SAMPLE);
    pp_arena memory = {0};
    double *column = PP_NEW(&memory, double, count);
    if (!column) {
        return PP_FAIL_MEMORY(err);
    }
    double step = 0;
    for (size_t j = 0; j < points.dim; j++) {
        for (size_t i = 0; i < count; i++) {
            column[i] = pp_scattered_point(points, i)[j];
        }
        pp_sort_reals(column, count);
        step = pp_max(step, column_step(column, count));
    }
    pp_arena_release(&memory);
    *resolution = step;
    return PP_OK;
}

pp_status pp_resolution(pp_points points, double given, double *resolution, pp_error *err)
{
    double step = given;
    if (given < 0) {
        PP_TRY(estimate_resolution(points, &step, err));
    }
    *resolution = pp_max(step, FINEST_RELATIVE_STEP * pp_spread(points));
    return PP_OK;
}

pp_status pp_dither(pp_arena *memory, pp_points points, const pp_window *window, double resolution,
                    uint64_t seed, pp_points *dithered, pp_error *err)
{
    const size_t dim = points.dim;
    *dithered = points;
    if (resolution <= FINEST_RELATIVE_STEP * pp_spread(points)) {
        return PP_OK;
    }
    double *coords = pp_arena_copy(memory, points.coords, points.n * dim, sizeof *coords);
    if (!coords) {
        return PP_FAIL_MEMORY(err);
    }
    pp_random random = pp_random_stream(seed, PP_RANDOM_DITHER, 1);
    for (double *point = coords; point < coords + points.n * dim; point += dim) {
        for (size_t attempt = 0; attempt < DITHER_ATTEMPTS; attempt++) {
            double moved[PP_MAX_DIM];
            for (size_t j = 0; j < dim; j++) {
                const double from = pp_max(point[j] - resolution / 2, window->bounds[2 * j]);
                const double to = pp_min(point[j] + resolution / 2, window->bounds[2 * j + 1]);
                moved[j] = from + pp_random_uniform(&random) * (to - from);
            }
            if (window->shape->contains(window, moved)) {
                memcpy(point, moved, dim * sizeof *point);
                break;
            }
        }
    }
    dithered->coords = coords;
    return PP_OK;
}
