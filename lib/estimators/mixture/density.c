#include "estimators/mixture/density.h"

#include "core/scalar.h"
#include "estimators/mixture/moments.h"
#include "numeric/linalg.h"

#include <math.h>

#define LEAST_CLUTTER 1e-12
#define ROUNDING 1e-9 /* how far moments may stray from valid ones, relatively */

enum { MOST_NEWTON_STEPS = 100 };

void pp_density_reserve(pp_arena *memory, size_t capacity, size_t dim, pp_density *density)
{
    *density = (pp_density){.dim = dim, .alpha = 1};
    density->axes = PP_NEW(memory, double, capacity *dim *dim);
    density->variances = PP_NEW(memory, double, capacity *dim);
    density->terms = PP_NEW(memory, double, capacity *pp_record_size(dim));
    density->work = PP_NEW(memory, double, pp_eigen_work_size(dim));
}

void pp_density_set_term(pp_density *density, size_t k, double share, const double *mean)
{
    const size_t dim = density->dim;
    double *term = density->terms + k * pp_record_size(dim);
    term[0] = log(share) - density->log_clutter;
    for (size_t i = 0; i < dim; i++) {
        const double scale = 1 / sqrt(2 * density->variances[k * dim + i]);
        term[0] += log(scale / sqrt(PP_PI));
        PP_MEAN(term)[i] = mean[i];
        for (size_t j = 0; j < dim; j++) {
            PP_COVARIANCE(term, dim)[i * dim + j] = scale * density->axes[(k * dim + i) * dim + j];
        }
    }
    density->highest_peak = k == 0 ? term[0] : pp_max(density->highest_peak, term[0]);
    density->count = k + 1;
}

static double features_share(size_t dim, size_t count, const double *moments)
{
    double sum = 0;
    for (size_t k = 0; k < count; k++) {
        sum += moments[k * pp_record_size(dim)];
    }
    return sum;
}

double pp_clutter_share(size_t dim, size_t count, const double *moments)
{
    return pp_max(1 - features_share(dim, count, moments), LEAST_CLUTTER);
}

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
static bool is_pile(spread s, const pp_constraints *constraints)
{
    return s.along <= constraints->least_variance;
}

/* With s_k = max(floor, (alpha along_k + across_k) / d) as the variance across feature k, the
 * likelihood equation is sum of w_k (alpha along_k / s_k - 1) = 0. Without the floor this is the
 * paper's equation 4. Returns Newton's step for it. */
static double newton_step(const pp_density *density, const pp_constraints *constraints,
                          const double *moments, double alpha)
{
    const double dim = (double)density->dim;
    double value = 0;
    double slope = 0;
    for (size_t k = 0; k < density->count; k++) {
        const spread s = spread_of(density, k);
        if (!is_pile(s, constraints)) {
            const double weight = moments[k * pp_record_size(density->dim)];
            const double unfloored = (alpha * s.along + s.across) / dim;
            const double minor = pp_max(unfloored, constraints->least_variance);
            value += weight * (alpha * s.along / minor - 1);
            slope += weight * s.along / minor * (unfloored < minor ? 1 : s.across / (dim * minor));
        }
    }
    return slope > 0 ? -value / slope : 0;
}

/* The equation rises and is concave in alpha, so Newton's method climbs to the root from the least
 * of the features' own roots. */
static double estimate_alpha(const pp_density *density, const pp_constraints *constraints,
                             const double *moments)
{
    double alpha = 1;
    for (size_t k = 0; k < density->count; k++) {
        const spread s = spread_of(density, k);
        if (!is_pile(s, constraints)) {
            const double minor = s.across / (double)(density->dim - 1);
            alpha = pp_min(alpha, pp_max(minor, constraints->least_variance) / s.along);
        }
    }
    double step = alpha;
    for (int i = 0; i < MOST_NEWTON_STEPS && step > 1e-8 * alpha && alpha < 1; i++) {
        step = pp_max(newton_step(density, constraints, moments, alpha), 0);
        alpha += step;
    }
    return pp_min(alpha, 1);
}

static void impose_shape(pp_density *density, const pp_constraints *constraints, size_t k)
{
    const size_t dim = density->dim;
    const spread s = spread_of(density, k);
    const double alpha = is_pile(s, constraints) ? 1 : density->alpha;
    const double minor =
        pp_max((alpha * s.along + s.across) / (double)dim, constraints->least_variance);
    for (size_t i = 0; i < dim; i++) {
        density->variances[k * dim + i] = i == 0 ? minor / alpha : minor;
    }
}

static bool decompose(pp_density *density, const pp_constraints *constraints, size_t k,
                      const double *record)
{
    const size_t dim = density->dim;
    for (size_t i = 0; i < pp_record_size(dim); i++) {
        if (!isfinite(record[i])) {
            return false;
        }
    }
    double *eigenvalues = density->variances + k * dim;
    return record[0] > 0 &&
           pp_eigen(dim, PP_COVARIANCE(record, dim), eigenvalues, density->axes + k * dim * dim,
                    density->work) &&
           eigenvalues[dim - 1] >= -ROUNDING * eigenvalues[0] - constraints->least_variance;
}

bool pp_density_maximise(pp_density *density, const pp_constraints *constraints, size_t count,
                         const double *moments)
{
    const size_t dim = density->dim;
    const size_t size = pp_record_size(dim);
    if (features_share(dim, count, moments) > 1 + ROUNDING) {
        return false;
    }
    density->count = count;
    for (size_t k = 0; k < count; k++) {
        if (!decompose(density, constraints, k, moments + k * size)) {
            return false;
        }
    }
    if (dim > 1) {
        density->alpha = constraints->alpha > 0 ? constraints->alpha
                                                : estimate_alpha(density, constraints, moments);
    }
    density->log_clutter = log(pp_clutter_share(dim, count, moments)) - constraints->log_volume;
    for (size_t k = 0; k < count; k++) {
        impose_shape(density, constraints, k);
        pp_density_set_term(density, k, moments[k * size], PP_MEAN(moments + k * size));
    }
    return true;
}
