#include "geometry/shapes/extent.h"

#include "numeric/linalg.h"
#include "runtime/error.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

/* A smaller eigenvalue of a correlation matrix counts as zero. Summing the sample below can leave
 * an error of about 1e-12 in each entry. */
#define LEAST_EIGENVALUE 1e-11

/* The rank is judged on at most this many points, so that its cost does not grow with the data. */
enum { SAMPLE = 4096 };

static void column_range(pp_points points, size_t column, double *lower, double *upper)
{
    /* Two chains of comparisons run side by side, from the two ends. */
    double least[2] = {points.coords[column], points.coords[column]};
    double greatest[2] = {least[0], least[0]};
    for (size_t i = 0; 2 * i < points.n; i++) {
        const double values[2] = {pp_point(points, i)[column],
                                  pp_point(points, points.n - 1 - i)[column]};
        for (size_t chain = 0; chain < 2; chain++) {
            least[chain] = pp_min(least[chain], values[chain]);
            greatest[chain] = pp_max(greatest[chain], values[chain]);
        }
    }
    *lower = pp_min(least[0], least[1]);
    *upper = pp_max(greatest[0], greatest[1]);
}

void pp_bounding_box(pp_points points, double *bounds)
{
    for (size_t j = 0; j < points.dim; j++) {
        column_range(points, j, &bounds[2 * j], &bounds[2 * j + 1]);
    }
}

void pp_box_centre(size_t dim, const double *bounds, double *centre)
{
    for (size_t j = 0; j < dim; j++) {
        centre[j] = (bounds[2 * j] + bounds[2 * j + 1]) / 2;
    }
}

void pp_pad_box(size_t dim, const double *bounds, double margin, double *padded)
{
    for (size_t j = 0; j < 2 * dim; j += 2) {
        const double padding = margin * (bounds[j + 1] - bounds[j]);
        padded[j] = bounds[j] - padding;
        padded[j + 1] = bounds[j + 1] + padding;
    }
}

/* The difference of two doubles within a factor of 2 is exact (Sterbenz's lemma). */
void pp_exact_origin(size_t dim, const double *bounds, double *origin)
{
    pp_box_centre(dim, bounds, origin);
    for (size_t j = 0; j < dim; j++) {
        origin[j] = fabs(origin[j]) > 2 * (bounds[2 * j + 1] - bounds[2 * j]) ? origin[j] : 0;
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
    if (spread < PP_LEAST_SPREAD) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED,
                       "the points span only %g, below the limit of %g: use smaller units", spread,
                       PP_LEAST_SPREAD);
    }
    return PP_OK;
}

void pp_mean(pp_points points, double *mean)
{
    for (size_t j = 0; j < points.dim; j++) {
        /* Summing about the first point keeps a large offset out of the sum. */
        double sum = 0;
        for (size_t i = 0; i < points.n; i++) {
            sum += pp_point(points, i)[j] - points.coords[j];
        }
        mean[j] = points.coords[j] + sum / (double)points.n;
    }
}

void pp_mean_and_covariance(pp_points points, double *mean, double *covariance)
{
    const size_t dim = points.dim;
    const double share = 1 / (double)points.n;
    pp_mean(points, mean);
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
 * step with a lattice written row by row. This prime is close to 2^32 over the golden ratio. */
const double *pp_scattered_point(pp_points points, size_t index)
{
    if (points.n <= 1) {
        return pp_point(points, 0);
    }
    return pp_point(points, (size_t)(index * UINT64_C(2654435761) % (uint64_t)points.n));
}

/* Counts the eigenvalues of the correlation matrix that are not zero to working precision. */
static size_t count_directions(size_t dim, double *covariance, double *work)
{
    double scales[PP_MAX_DIM];
    for (size_t j = 0; j < dim; j++) {
        scales[j] = covariance[j * dim + j] > 0 ? 1 / sqrt(covariance[j * dim + j]) : 0;
    }
    for (size_t i = 0; i < dim; i++) {
        for (size_t j = 0; j < dim; j++) {
            covariance[i * dim + j] *= scales[i] * scales[j];
        }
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
    PP_TRY(pp_linalg_prepare(dim, err));
    for (size_t i = 0; i < count; i++) {
        memcpy(sample + i * dim, pp_scattered_point(points, i), dim * sizeof *sample);
    }
    pp_mean_and_covariance((pp_points){sample, count, dim}, work, covariance);
    *rank = count_directions(dim, covariance, work);
    return PP_OK;
}
