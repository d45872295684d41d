#include "estimators/uniformity/columns.h"

#include "geometry/shapes/extent.h"
#include "numeric/linalg.h"
#include "runtime/error.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A coordinate depends on the earlier ones if they leave less than this share of its variance
 * unexplained. That allows for a derived column that was written to about six digits. */
#define LEAST_PIVOT 1e-11

/* The message names a coordinate whose term in the regression has at least this share of the
 * variance. Smaller terms are taken for rounding error. */
#define LEAST_NAMED_SHARE 1e-8

/* Factors the covariance of the first `order` coordinates. */
static bool factor_leading(const double *covariance, size_t dim, size_t order, double *lower)
{
    for (size_t i = 0; i < order; i++) {
        memcpy(lower + i * order, covariance + i * dim, order * sizeof *lower);
    }
    return pp_cholesky(order, lower, LEAST_PIVOT);
}

/* Names the first dependent coordinate, and those that weigh in its regression on the earlier. */
static pp_status fail_dependent(const double *covariance, size_t dim, double *lower, pp_error *err)
{
    size_t dependent = 1;
    while (dependent + 1 < dim && factor_leading(covariance, dim, dependent + 1, lower)) {
        dependent++;
    }
    double slopes[PP_MAX_DIM];
    memcpy(slopes, covariance + dependent * dim, dependent * sizeof *slopes);
    (void)factor_leading(covariance, dim, dependent, lower);
    pp_solve_triangular(dependent, lower, false, slopes);
    pp_solve_triangular(dependent, lower, true, slopes);
    char others[128] = "";
    size_t named = 0;
    for (size_t j = 0, used = 0; j < dependent && used < sizeof others; j++) {
        if (slopes[j] * slopes[j] * covariance[j * (dim + 1)] >
            LEAST_NAMED_SHARE * covariance[dependent * (dim + 1)]) {
            used += (size_t)snprintf(others + used, sizeof others - used, "%s%zu",
                                     named++ ? ", " : "", j + 1);
        }
    }
    return PP_FAIL(
        err, PP_BAD_DATA,
        "coordinate %zu of %zu depends linearly on coordinate%s %s, so the points fill no "
        "volume: leave one of these columns out",
        dependent + 1, dim, named > 1 ? "s" : "", others);
}

pp_status pp_check_columns(pp_arena *memory, pp_points points, pp_error *err)
{
    const size_t dim = points.dim;
    double bounds[2 * PP_MAX_DIM];
    pp_bounding_box(points, bounds);
    for (size_t j = 0; j < dim; j++) {
        if (bounds[2 * j + 1] - bounds[2 * j] < PP_LEAST_SPREAD) {
            return PP_FAIL(err, PP_BAD_DATA,
                           "coordinate %zu of %zu is constant (always %g): leave that column out",
                           j + 1, dim, bounds[2 * j]);
        }
    }
    double *covariance = PP_NEW(memory, double, dim *dim);
    double *lower = PP_NEW(memory, double, dim *dim);
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    pp_mean_and_covariance(points, bounds, covariance);
    if (!factor_leading(covariance, dim, dim, lower)) {
        return fail_dependent(covariance, dim, lower, err);
    }
    return PP_OK;
}

pp_status pp_rescale(pp_arena *memory, double *coords, size_t n, size_t dim, bool whiten,
                     pp_rescaling *out, pp_error *err)
{
    *out = (pp_rescaling){PP_NEW(memory, double, dim), PP_NEW(memory, double, dim *dim)};
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    pp_mean_and_covariance((pp_points){coords, n, dim}, out->mean, out->lower);
    for (size_t i = 0; i < dim && !whiten; i++) {
        for (size_t j = 0; j < dim; j++) {
            out->lower[i * dim + j] *= i == j;
        }
    }
    if (!pp_cholesky(dim, out->lower, 0)) {
        return PP_FAIL(err, PP_BAD_DATA, "the columns depend on one another: leave one out");
    }
    for (double *point = coords; point < coords + n * dim; point += dim) {
        for (size_t j = 0; j < dim; j++) {
            point[j] -= out->mean[j];
        }
        pp_solve_triangular(dim, out->lower, false, point);
    }
    return PP_OK;
}
