/* Uniform points in a convex window have one mode along any direction (Brunn's theorem). A valley
 * is a run of k points that is wider than some run on each side of it. Of the distributions with
 * one mode, the uniform makes valleys most readily, so it sets the p-value. */
#include "estimators/uniformity/windowless.h"

#include "geometry/shapes/extent.h"
#include "numeric/linalg.h"
#include "numeric/order.h"

enum {
    MOST_POINTS = 2000, /* bounds the time of the simulations */
    SIMULATIONS = 1999, /* lets the p-value reach 0.003 after Bonferroni's factor of six */

    /* Runs hold 1/8, 1/16 and 1/32 of the points, to find both broad and narrow valleys. */
    LONGEST_RUN_SHIFT = 3,
    RUN_LENGTHS = 3,
    SHORTEST_RUN = 3 /* the log width of a shorter run is too skewed to compare with the others */
};

/* A run of tied values is given this share of the range as its width, to keep ratios finite. */
#define LEAST_WIDTH 1e-12

/* Returns the greatest log ratio of a run's width to that of narrow runs on both sides of it. The
 * log width of a run of k points has a standard deviation of about 1 / sqrt(k), which is the unit.
 * `narrowest` is scratch for n values. */
static double deepest_valley(const double *sorted, size_t n, double *narrowest)
{
    double deepest = 0;
    for (size_t scale = 0; scale < RUN_LENGTHS; scale++) {
        const size_t k = pp_max_size(n >> (LONGEST_RUN_SHIFT + scale), SHORTEST_RUN);
        for (size_t i = 0; i + k < n; i++) {
            narrowest[i] = pp_min(sorted[i + k] - sorted[i], i > 0 ? narrowest[i - 1] : INFINITY);
        }
        double ratio = 1;
        double narrowest_after = INFINITY;
        for (size_t end = n - 1; end >= 3 * k; end--) {
            narrowest_after = pp_min(narrowest_after, sorted[end] - sorted[end - k]);
            const double flank_width = pp_max(pp_max(narrowest_after, narrowest[end - 3 * k]),
                                              LEAST_WIDTH * (sorted[n - 1] - sorted[0]));
            ratio =
                pp_max(ratio, (sorted[end - k] - sorted[end - 2 * k]) / (flank_width + DBL_MIN));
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
        for (size_t i = 1; i < n; i++) { /* The gaps of uniform points are exponential. */
            values[i] = values[i - 1] - log(pp_random_uniform(&random));
        }
        depths[row] = deepest_valley(values, n, scratch);
    }
    pp_sort_reals(depths, SIMULATIONS);
}

pp_status pp_test_valleys(const pp_test_request *request, double *p_values)
{
    const pp_points points = request->domain->points;
    const size_t dim = points.dim;
    const size_t n = pp_min_size(points.n, MOST_POINTS);
    double *covariance = PP_NEW(request->memory, double, dim *dim);
    double *axes = PP_NEW(request->memory, double, dim *dim);
    double *work = PP_NEW(request->memory, double, pp_max_size(pp_eigen_work_size(dim), n));
    double *values = PP_NEW(request->memory, double, n);
    double *depths = PP_NEW(request->memory, double, SIMULATIONS);
    if (request->memory->failed) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    PP_TRY(pp_linalg_prepare(dim, request->job->err));
    double unused[PP_MAX_DIM]; /* takes the mean, and then the eigenvalues */
    pp_mean_and_covariance(points, unused, covariance);
    if (!pp_eigen(dim, covariance, unused, axes, work)) {
        return PP_FAIL(request->job->err, PP_FAILED,
                       "the principal axes could not be found: set scale to standardise");
    }
    simulate_depths(request->job->seed, n, values, work, depths);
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
