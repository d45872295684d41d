/* Uniform points in a convex window have one mode along any direction (Brunn's theorem). A valley
 * is a run of k points that is wider than some run on each side of it. Of the distributions with
 * one mode, the uniform makes valleys most readily, so it sets the p-value. */
#include "estimators/uniformity/windowless.h"

#include "geometry/shapes/extent.h"
#include "numeric/linalg.h"
#include "numeric/order.h"

enum { MOST_POINTS = 2000, SIMULATIONS = 1999, SHORTEST_RUN = 3, RUN_LENGTHS = 3 };

/* The greatest log ratio of widths, in standard deviations, over runs of an eighth of the points
 * and less. `narrowest` is scratch for n values. */
static double deepest_valley(const double *sorted, size_t n, double *narrowest)
{
    double deepest = 0;
    for (size_t scale = 0; scale < RUN_LENGTHS; scale++) {
        const size_t k = pp_max_size(n >> (3 + scale), SHORTEST_RUN);
        for (size_t i = 0; i + k < n; i++) {
            narrowest[i] = pp_min(sorted[i + k] - sorted[i], i > 0 ? narrowest[i - 1] : INFINITY);
        }
        double ratio = 1;
        double after = INFINITY;
        for (size_t end = n - 1; end >= 3 * k; end--) {
            after = pp_min(after, sorted[end] - sorted[end - k]);
            const double beside =
                pp_max(pp_max(after, narrowest[end - 3 * k]), 1e-12 * (sorted[n - 1] - sorted[0]));
            ratio = pp_max(ratio, (sorted[end - k] - sorted[end - 2 * k]) / (beside + DBL_MIN));
        }
        deepest = pp_max(deepest, log(ratio) * sqrt((double)k));
    }
    return deepest;
}

static void simulate_depths(uint64_t seed, size_t n, double *values, double *scratch,
                            double *depths)
{
    pp_random random = pp_random_stream(seed, PP_RANDOM_NULL_PATTERNS, 0);
    for (size_t row = 0; row < SIMULATIONS; row++) {
        for (size_t i = 1; i < n; i++) { /* the gaps of uniform points are exponential */
            values[i] = values[i - 1] - log(pp_random_uniform(&random));
        }
        depths[row] = deepest_valley(values, n, scratch);
    }
    pp_sort_reals(depths, SIMULATIONS);
}

pp_status pp_test_valleys(const pp_trial *trial, double *p_values)
{
    const pp_points points = trial->domain->points;
    const size_t dim = points.dim;
    const size_t n = pp_min_size(points.n, MOST_POINTS);
    double *covariance = PP_NEW(trial->memory, double, dim *dim);
    double *axes = PP_NEW(trial->memory, double, dim *dim);
    double *work = PP_NEW(trial->memory, double, pp_max_size(pp_eigen_work_size(dim), n));
    double *values = PP_NEW(trial->memory, double, n);
    double *depths = PP_NEW(trial->memory, double, SIMULATIONS);
    if (trial->memory->failed) {
        return PP_FAIL_MEMORY(trial->job->err);
    }
    PP_TRY(pp_linalg_prepare(dim, trial->job->err));
    double spare[PP_MAX_DIM];
    pp_mean_and_covariance(points, spare, covariance);
    if (!pp_eigen(dim, covariance, spare, axes, work)) {
        return PP_FAIL(trial->job->err, PP_FAILED,
                       "the principal axes could not be found: set scale to standardise");
    }
    simulate_depths(trial->job->seed, n, values, work, depths);
    for (size_t axis = 0; axis < PP_VALLEY_AXES; axis++) {
        for (size_t i = 0; i < n; i++) {
            values[i] = pp_dot(pp_point(points, i), axes + pp_min_size(axis, dim - 1) * dim, dim);
        }
        pp_sort_reals(values, n);
        p_values[axis] =
            1 - (double)pp_count_below(depths, SIMULATIONS, deepest_valley(values, n, work)) /
                    (SIMULATIONS + 1);
    }
    return PP_OK;
}
