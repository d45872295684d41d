#include "engines/gaussian/density.h"

#include "engines/gaussian/families.h"
#include "engines/gaussian/moments.h"
#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <math.h>

#define LEAST_CLUTTER 1e-12
#define ROUNDING 1e-9 /* how far moments may stray from valid ones, relatively */

void pp_density_reserve(pp_arena *memory, size_t capacity, size_t dim, pp_density *density)
{
    *density = (pp_density){.dim = dim, .alpha = 1};
    density->axes = PP_NEW(memory, double, capacity *dim *dim);
    density->variances = PP_NEW(memory, double, capacity *dim);
    density->terms = PP_NEW(memory, double, capacity *pp_record_size(dim));
    density->work =
        PP_NEW(memory, double, pp_eigen_work_size(dim) + pp_record_size(dim) + capacity);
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
    if (dim > PP_MOST_FUSED_DIM) {
        pp_triangularise(dim, PP_COVARIANCE(term, dim));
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
    if (count > 0 && !pp_impose_family(density, constraints, moments)) {
        return false;
    }
    density->no_clutter = constraints->no_clutter && count > 0;
    const double whole = density->no_clutter ? features_share(dim, count, moments) : 1;
    density->log_clutter = (density->no_clutter ? 0 : log(pp_clutter_share(dim, count, moments))) -
                           constraints->log_volume;
    for (size_t k = 0; k < count; k++) {
        pp_density_set_term(density, k, moments[k * size] / whole, PP_MEAN(moments + k * size));
    }
    return true;
}
