#include "geometry/rounding/grid.h"

#include "geometry/shapes/extent.h"
#include "numeric/order.h"
#include "runtime/error.h"
#include "runtime/scalar.h"

#include <float.h>
#include <math.h>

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

double pp_least_step(pp_points points)
{
    return FINEST_RELATIVE_STEP * pp_spread(points);
}

pp_status pp_find_grid_steps(pp_points points, double *steps, pp_error *err)
{
    const size_t count = pp_min_size(points.n, SAMPLE);
    pp_arena memory = {0};
    double *column = PP_NEW(&memory, double, count);
    if (!column) {
        return PP_FAIL_MEMORY(err);
    }
    for (size_t j = 0; j < points.dim; j++) {
        for (size_t i = 0; i < count; i++) {
            column[i] = pp_scattered_point(points, i)[j];
        }
        pp_sort_reals(column, count);
        steps[j] = column_step(column, count);
    }
    pp_arena_release(&memory);
    return PP_OK;
}

/* Whether every value is within `slack` of `origin` plus a multiple of the step. */
static bool are_multiples(const double *values, size_t count, double origin, double step,
                          double slack)
{
    size_t i = 0;
    while (i < count && fabs(remainder(values[i] - origin, step)) <= slack) {
        i++;
    }
    return i == count;
}

static bool are_floats(const double *values, size_t count, double slack)
{
    size_t i = 0;
    while (i < count && fabs(values[i]) < FLT_MAX &&
           fabs(values[i] - (double)(float)values[i]) <= slack) {
        i++;
    }
    return i == count;
}

double pp_column_grain(const double *sorted, size_t count)
{
    const double magnitude =
        pp_max(pp_max(fabs(sorted[0]), fabs(sorted[count - 1])), PP_LEAST_SPREAD);
    /* This allows for a few operations on each value. */
    const double noise = 16 * DBL_EPSILON * magnitude;
    /* A hundredth of the gap allows for the error in the gap itself, over many steps. */
    const double gap = find_grid_lines(sorted, count, 1).least_gap;
    if (isfinite(gap) && are_multiples(sorted, count, sorted[0], gap, gap / 100)) {
        return gap;
    }
    double place = floor(log10(magnitude));
    while (!are_multiples(sorted, count, 0, pow(10, place), noise)) {
        place--;
    }
    /* Any value is within the last decimal of a float, unless floats are well further apart. */
    const double decimal = pow(10, place);
    const double single = FLT_EPSILON * magnitude;
    if (single > 4 * decimal && are_floats(sorted, count, decimal)) {
        return single;
    }
    return pp_max(decimal, noise);
}

static size_t run_length(const pp_ranked *sorted, size_t begin, size_t count)
{
    return pp_end_of_ties(sorted, begin, count) - begin;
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
