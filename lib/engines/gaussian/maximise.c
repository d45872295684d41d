#include "engines/gaussian/maximise.h"

#include "engines/gaussian/families.h"
#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <math.h>

/* The least share of the clutter. It is above the rounding error of a sum of shares, and far below
 * the share of one point. */
#define LEAST_CLUTTER 1e-12
/* How far moments may stray from valid ones, relatively. This allows for rounding in long sums. */
#define ROUNDING 1e-9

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

/* Finds feature k's own axes and variances. Returns false if the record is not valid. */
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
    const double log_share = density->no_clutter ? 0 : log(pp_clutter_share(dim, count, moments));
    density->log_clutter = log_share - constraints->log_volume;
    for (size_t k = 0; k < count; k++) {
        pp_density_set_term(density, k, moments[k * size] / whole, PP_MEAN(moments + k * size));
    }
    return true;
}
