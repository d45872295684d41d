/* The M steps are those of Banfield and Raftery (1993), and Celeux and Govaert (1995). */
#include "engines/gaussian/families.h"

#include "engines/gaussian/moments.h"
#include "numeric/linalg.h"
#include "runtime/points.h"
#include "runtime/scalar.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Both iterations converge, so their limits are only safeguards. Newton's method squares its error
 * at each step, and a relative step of 1e-8 leaves about a double's precision. The ratios converge
 * only linearly, so they need a finer tolerance and more steps. */
enum { MOST_NEWTON_STEPS = 100, MOST_RATIO_STEPS = 500 };
#define NEWTON_TOLERANCE 1e-8
#define RATIO_TOLERANCE 1e-10

/* The ratio of variances below which a feature is exactly straight: it is a thousand times as long
 * as it is wide. If it is as thin as the rounding allows, thirty times is enough. */
#define STRAIGHT 1e-6
#define STRAIGHT_ON_A_GRID 1e-3

/* A feature's largest eigenvalue, and the sum of the others. */
typedef struct {
    double along, across;
} spread;

static spread spread_of(const pp_density *density, size_t k)
{
    const double *eigenvalues = density->variances + k * density->dim;
    spread result = {eigenvalues[0], 0};
    for (size_t i = 1; i < density->dim; i++) {
        result.across += pp_max(eigenvalues[i], 0);
    }
    return result;
}

/* Points on one spot have no shape. They become a ball of the least variance and have no say in
 * alpha, which they would otherwise drag towards 1. */
static bool is_coincident(spread s, const pp_constraints *constraints)
{
    return s.along <= constraints->least_variance;
}

/* Points on an exactly straight line have no width, and would drag alpha to 0. They keep their own
 * length and width, and have no say in alpha either. */
static bool is_straight(spread s, size_t dim, const pp_constraints *constraints)
{
    if (dim == 1) {
        return false;
    }
    const double minor = s.across / (double)(dim - 1);
    if (minor <= constraints->least_variance) {
        return constraints->least_variance < STRAIGHT_ON_A_GRID * s.along;
    }
    return minor < STRAIGHT * s.along;
}

static bool shares_shape(spread s, size_t dim, const pp_constraints *constraints)
{
    return !is_coincident(s, constraints) && !is_straight(s, dim, constraints);
}

/* With s_k = max(floor, (alpha along_k + across_k) / d) as the variance across feature k, the
 * likelihood equation is sum of w_k (alpha along_k / s_k - 1) = 0. Without the floor this is
 * equation 4 of Dasgupta and Raftery (1998). Returns Newton's step for it. */
static double newton_step(const pp_density *density, const pp_constraints *constraints,
                          const double *moments, double alpha)
{
    const double dim = (double)density->dim;
    double value = 0;
    double slope = 0;
    for (size_t k = 0; k < density->count; k++) {
        const spread s = spread_of(density, k);
        if (shares_shape(s, density->dim, constraints)) {
            const double weight = moments[k * pp_record_size(density->dim)];
            const double unfloored = (alpha * s.along + s.across) / dim;
            const double minor = pp_max(unfloored, constraints->least_variance);
            value += weight * (alpha * s.along / minor - 1);
            slope += weight * s.along / minor * (unfloored < minor ? 1 : s.across / (dim * minor));
        }
    }
    return slope > 0 ? -value / slope : 0;
}

/* The ratio of a feature's own variances, with the floor on both. */
static double own_alpha(spread s, size_t dim, const pp_constraints *constraints)
{
    if (is_coincident(s, constraints)) {
        return 1;
    }
    return pp_max(s.across / (double)(dim - 1), constraints->least_variance) / s.along;
}

/* The equation rises and is concave in alpha, so Newton's method climbs to the root from the least
 * of the features' own roots. */
static double estimate_alpha(const pp_density *density, const pp_constraints *constraints,
                             const double *moments)
{
    double alpha = 1;
    for (size_t k = 0; k < density->count; k++) {
        const spread s = spread_of(density, k);
        /* If no feature shares the shape, alpha is that of the thinnest. */
        if (density->shaped == 0 || shares_shape(s, density->dim, constraints)) {
            alpha = pp_min(alpha, own_alpha(s, density->dim, constraints));
        }
    }
    double step = alpha;
    for (int i = 0; i < MOST_NEWTON_STEPS && step > NEWTON_TOLERANCE * alpha && alpha < 1; i++) {
        step = pp_max(newton_step(density, constraints, moments, alpha), 0);
        alpha += step;
    }
    return pp_min(alpha, 1);
}

static void impose_shape(pp_density *density, const pp_constraints *constraints, size_t k)
{
    const size_t dim = density->dim;
    const spread s = spread_of(density, k);
    const double alpha =
        shares_shape(s, dim, constraints) ? density->alpha : own_alpha(s, dim, constraints);
    const double minor =
        pp_max((alpha * s.along + s.across) / (double)dim, constraints->least_variance);
    for (size_t i = 0; i < dim; i++) {
        density->variances[k * dim + i] = i == 0 ? minor / alpha : minor;
    }
}

static void impose_common_shape(pp_density *density, const pp_constraints *constraints,
                                const double *moments)
{
    density->shaped = 0;
    for (size_t k = 0; k < density->count; k++) {
        density->shaped += shares_shape(spread_of(density, k), density->dim, constraints);
    }
    if (density->dim > 1) {
        density->alpha = constraints->alpha > 0 ? constraints->alpha
                                                : estimate_alpha(density, constraints, moments);
    }
    for (size_t k = 0; k < density->count; k++) {
        impose_shape(density, constraints, k);
    }
}

/* For each rank, the mean of the features' eigenvalues of that rank over `sizes`, which may be
 * NULL. */
static void pool_eigenvalues(const pp_density *density, const double *moments, const double *sizes,
                             double *pooled)
{
    const size_t dim = density->dim;
    for (size_t i = 0; i < dim; i++) {
        double total = 0;
        double sum = 0;
        for (size_t k = 0; k < density->count; k++) {
            const double weight = moments[k * pp_record_size(dim)];
            total += weight;
            sum += weight * density->variances[k * dim + i] / (sizes ? sizes[k] : 1);
        }
        pooled[i] = sum / total;
    }
}

static void impose_equal_variances(pp_density *density, const double *moments)
{
    pool_eigenvalues(density, moments, NULL, density->work);
    for (size_t k = 0; k < density->count; k++) {
        memcpy(density->variances + k * density->dim, density->work, density->dim * sizeof(double));
    }
}

/* Finds the sizes and the ratios in turn, each the best given the other. */
static void impose_common_ratios(pp_density *density, const double *moments)
{
    const size_t dim = density->dim;
    double *ratios = density->work;
    double *sizes = ratios + dim;
    double change = INFINITY;
    for (size_t k = 0; k < density->count; k++) {
        sizes[k] = density->variances[k * dim];
    }
    for (int step = 0; step < MOST_RATIO_STEPS && change > RATIO_TOLERANCE; step++) {
        pool_eigenvalues(density, moments, sizes, ratios);
        change = 0;
        for (size_t k = 0; k < density->count; k++) {
            double size = 0;
            for (size_t i = 0; i < dim; i++) {
                size += density->variances[k * dim + i] / ratios[i] / (double)dim;
            }
            change = pp_max(change, fabs(size / sizes[k] - 1));
            sizes[k] = size;
        }
    }
    for (size_t k = 0; k < density->count; k++) {
        for (size_t i = 0; i < dim; i++) {
            density->variances[k * dim + i] = sizes[k] * ratios[i];
        }
    }
}

static bool impose_equal(pp_density *density, const double *moments)
{
    const size_t dim = density->dim;
    double *pooled = memset(density->work + pp_eigen_work_size(dim), 0, dim * dim * sizeof *pooled);
    double total = 0;
    for (const double *record = moments; record < moments + density->count * pp_record_size(dim);
         record += pp_record_size(dim)) {
        total += record[0];
        for (size_t i = 0; i < dim * dim; i++) {
            pooled[i] += record[0] / total * (PP_COVARIANCE(record, dim)[i] - pooled[i]);
        }
    }
    const bool found = pp_eigen(dim, pooled, density->variances, density->axes, density->work);
    for (size_t k = 1; k < density->count; k++) {
        memcpy(density->variances + k * dim, density->variances, dim * sizeof(double));
        memcpy(density->axes + k * dim * dim, density->axes, dim * dim * sizeof(double));
    }
    return found;
}

/* Gives each feature the coordinate axes, the one of greatest variance first. */
static void align_axes(pp_density *density, const double *moments, bool spherical)
{
    const size_t dim = density->dim;
    memset(density->axes, 0, density->count * dim * dim * sizeof(double));
    for (size_t k = 0; k < density->count; k++) {
        const double *covariance = PP_COVARIANCE(moments + k * pp_record_size(dim), dim);
        const double mean = pp_trace(dim, covariance) / (double)dim;
        for (size_t j = 0; j < dim; j++) {
            const double variance = covariance[j * (dim + 1)];
            size_t rank = spherical ? j : 0;
            for (size_t other = 0; other < dim && !spherical; other++) {
                const double other_variance = covariance[other * (dim + 1)];
                rank += other_variance > variance || (other_variance == variance && other < j);
            }
            density->variances[k * dim + rank] = spherical ? mean : variance;
            density->axes[(k * dim + rank) * dim + j] = 1;
        }
    }
}

static void impose_floor(pp_density *density, double least)
{
    for (size_t i = 0; i < density->count * density->dim; i++) {
        density->variances[i] = pp_max(density->variances[i], least);
    }
}

double pp_mean_ratio(const pp_density *density, const double *moments, size_t rank)
{
    double total = DBL_MIN;
    double sum = 0;
    for (size_t k = 0; k < density->count; k++) {
        const double *variances = density->variances + k * density->dim;
        const double weight = moments[k * pp_record_size(density->dim)];
        total += weight;
        sum += weight * log(variances[rank] / variances[0]);
    }
    return exp(sum / total);
}

bool pp_impose_family(pp_density *density, const pp_constraints *constraints, const double *moments)
{
    const pp_family family = constraints->family;
    if (family == PP_COMMON_SHAPE) {
        impose_common_shape(density, constraints, moments);
        return true;
    }
    if (family == PP_EQUAL_SPHERICAL || family == PP_SPHERICAL || family == PP_DIAGONAL) {
        align_axes(density, moments, family != PP_DIAGONAL);
    }
    if (family == PP_EQUAL_SPHERICAL || family == PP_EQUAL_SHAPE_VOLUME) {
        impose_equal_variances(density, moments);
    } else if (family == PP_COMMON_RATIOS) {
        impose_floor(density, constraints->least_variance);
        impose_common_ratios(density, moments);
    } else if (family == PP_EQUAL && !impose_equal(density, moments)) {
        return false;
    }
    impose_floor(density, constraints->least_variance);
    density->alpha = pp_mean_ratio(density, moments, density->dim - 1);
    return true;
}

size_t pp_count_parameters(const pp_constraints *constraints, size_t count, size_t dim)
{
    const size_t angles = dim * (dim - 1) / 2;
    /* The parameters of the covariances: those that each feature has, and those that all share. */
    const size_t own_and_shared[PP_FAMILIES][2] = {
        [PP_COMMON_SHAPE] = {dim, dim > 1 && constraints->alpha == 0},
        [PP_EQUAL_SPHERICAL] = {0, 1},
        [PP_SPHERICAL] = {1, 0},
        [PP_DIAGONAL] = {dim, 0},
        [PP_EQUAL] = {0, dim + angles},
        [PP_EQUAL_SHAPE_VOLUME] = {angles, dim},
        [PP_COMMON_RATIOS] = {1 + angles, dim - 1},
        [PP_UNCONSTRAINED] = {dim + angles, 0},
    };
    const size_t *counts = own_and_shared[constraints->family];
    return count > 0 ? count * (1 + dim + counts[0]) + counts[1] - constraints->no_clutter : 0;
}
