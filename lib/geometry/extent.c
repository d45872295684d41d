#include "geometry/extent.h"

#include "core/error.h"
#include "core/random.h"
#include "core/scalar.h"
#include "numeric/linalg.h"
#include "numeric/order.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define LEAST_SPREAD (1 / PP_MAX_COORDINATE)
#define FINEST_RELATIVE_STEP 2e-7
#define LEAST_EIGENVALUE 1e-11

enum { SAMPLE = 4096, OFTEN = 4, FEWEST_GRID_LINES = 8 };

static void column_range(pp_points points, size_t column, double *lower, double *upper)
{
    double least = points.coords[column];
    double greatest = least;
    for (size_t i = 1; i < points.n; i++) {
        least = pp_min(least, pp_point(points, i)[column]);
        greatest = pp_max(greatest, pp_point(points, i)[column]);
    }
    *lower = least;
    *upper = greatest;
}

void pp_bounding_box(pp_points points, double *lower, double *upper)
{
    for (size_t j = 0; j < points.dim; j++) {
        column_range(points, j, &lower[j], &upper[j]);
    }
}

double pp_spread(pp_points points)
{
    double spread = 0;
    for (size_t j = 0; j < points.dim; j++) {
        double lower = 0;
        double upper = 0;
        column_range(points, j, &lower, &upper);
        spread = pp_max(spread, upper - lower);
    }
    return spread;
}

pp_status pp_require_spread(pp_points points, pp_error *err)
{
    if (points.n == 1) {
        return PP_FAIL(err, PP_BAD_DATA, "one point is not a pattern: give at least two");
    }
    const double spread = pp_spread(points);
    if (spread == 0) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "all %zu points lie on one spot, so there is no pattern to examine: check "
                       "which columns are the coordinates",
                       points.n);
    }
    if (spread < LEAST_SPREAD) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED,
                       "the points span only %g, below the limit of %g: use smaller units", spread,
                       LEAST_SPREAD);
    }
    return PP_OK;
}

void pp_mean_and_covariance(pp_points points, double *mean, double *covariance)
{
    const size_t dim = points.dim;
    const double share = 1 / (double)points.n;
    for (size_t j = 0; j < dim; j++) {
        double sum = 0; /* about the first point, which keeps a large offset out of it */
        for (size_t i = 0; i < points.n; i++) {
            sum += pp_point(points, i)[j] - points.coords[j];
        }
        mean[j] = points.coords[j] + sum * share;
    }
    memset(covariance, 0, dim * dim * sizeof *covariance);
    double deviation[PP_MAX_DIM];
    for (size_t i = 0; i < points.n; i++) {
        for (size_t j = 0; j < dim; j++) {
            deviation[j] = pp_point(points, i)[j] - mean[j];
        }
        pp_add_outer_product(dim, share, deviation, covariance);
    }
}

/* Multiples of a prime above any n visit distinct rows and, unlike a fixed stride, do not fall in
 * step with a lattice written row by row. */
static const double *scattered_point(pp_points points, size_t index)
{
    return pp_point(points, (size_t)(index * UINT64_C(2654435761) % points.n));
}

/* The eigenvalues of the correlation matrix that are not zero to working precision. */
static size_t count_directions(size_t dim, double *covariance, double *work)
{
    double scales[PP_MAX_DIM];
    for (size_t j = 0; j < dim; j++) {
        scales[j] = covariance[j * dim + j] > 0 ? 1 / sqrt(covariance[j * dim + j]) : 0;
    }
    for (size_t i = 0; i < dim * dim; i++) {
        covariance[i] *= scales[i / dim] * scales[i % dim];
    }
    double values[PP_MAX_DIM];
    if (!pp_eigen(dim, covariance, values, work, work + dim * dim)) {
        return dim;
    }
    size_t rank = 0;
    while (rank < dim && values[rank] > LEAST_EIGENVALUE) {
        rank++;
    }
    return rank;
}

pp_status pp_affine_rank(pp_arena *memory, pp_points points, size_t *rank, pp_error *err)
{
    const size_t dim = points.dim;
    const size_t count = pp_min_size(points.n, SAMPLE);
    double *sample = PP_NEW(memory, double, count *dim);
    double *covariance = PP_NEW(memory, double, dim *dim);
    double *work = PP_NEW(memory, double, dim *dim + pp_eigen_work_size(dim));
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    for (size_t i = 0; i < count; i++) {
        memcpy(sample + i * dim, scattered_point(points, i), dim * sizeof *sample);
    }
    pp_mean_and_covariance((pp_points){sample, count, dim}, work, covariance);
    *rank = count_directions(dim, covariance, work);
    return PP_OK;
}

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
            column[i] = scattered_point(points, i)[j];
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

pp_status pp_dither(pp_arena *memory, pp_points points, double resolution, uint64_t seed,
                    pp_points *dithered, pp_error *err)
{
    *dithered = points;
    if (resolution <= FINEST_RELATIVE_STEP * pp_spread(points)) {
        return PP_OK;
    }
    double *coords = PP_NEW(memory, double, points.n *points.dim);
    if (!coords) {
        return PP_FAIL_MEMORY(err);
    }
    pp_random random = pp_random_stream(seed, PP_RANDOM_DITHER, 1);
    for (size_t j = 0; j < points.dim; j++) {
        double lower = 0;
        double upper = 0;
        column_range(points, j, &lower, &upper);
        const double step = pp_min(resolution, upper - lower);
        for (size_t at = j; at < points.n * points.dim; at += points.dim) {
            const double shift = step * (pp_random_uniform(&random) - 0.5);
            const double x = points.coords[at] + shift;
            coords[at] = x < lower || x > upper ? points.coords[at] - shift : x;
        }
    }
    dithered->coords = coords;
    return PP_OK;
}
