#include "engines/gaussian/moments.h"

#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <math.h>

void pp_sums_add(size_t dim, const double *origin, const double *point, double weight, double *sums)
{
    sums[0] += weight;
    for (size_t i = 0; i < dim; i++) {
        const double weighted = weight * (point[i] - origin[i]);
        PP_MEAN(sums)[i] += weighted;
        for (size_t j = 0; j <= i; j++) {
            PP_COVARIANCE(sums, dim)[i * dim + j] += weighted * (point[j] - origin[j]);
        }
    }
}

void pp_moments_from_sums(size_t dim, const double *origin, double *record)
{
    /* A weight so small that its reciprocal could overflow a product is taken as none. */
    const double scale = record[0] > 1e-200 ? 1 / record[0] : 0;
    double *mean = PP_MEAN(record);
    double *covariance = PP_COVARIANCE(record, dim);
    for (size_t i = 0; i < dim; i++) {
        mean[i] *= scale;
        for (size_t j = 0; j <= i; j++) {
            covariance[i * dim + j] = covariance[i * dim + j] * scale - mean[i] * mean[j];
            covariance[j * dim + i] = covariance[i * dim + j];
        }
    }
    for (size_t i = 0; i < dim; i++) {
        mean[i] += origin[i];
    }
}

PP_ALWAYS_INLINE void merge(size_t dim, const double *a, const double *b, double *merged)
{
    const double weight = a[0] + b[0];
    const double of_b = b[0] / weight;
    const double of_a = 1 - of_b;
    for (size_t i = 0; i < dim; i++) {
        for (size_t j = 0; j < dim; j++) {
            const size_t at = 1 + dim + i * dim + j;
            const double apart = (PP_MEAN(b)[i] - PP_MEAN(a)[i]) * (PP_MEAN(b)[j] - PP_MEAN(a)[j]);
            merged[at] = of_a * a[at] + of_b * b[at] + of_a * of_b * apart;
        }
    }
    for (size_t i = 0; i < dim; i++) {
        PP_MEAN(merged)[i] = PP_MEAN(a)[i] + of_b * (PP_MEAN(b)[i] - PP_MEAN(a)[i]);
    }
    merged[0] = weight;
}

void pp_moments_merge(size_t dim, const double *a, const double *b, double *merged)
{
    if (dim == 2) {
        merge(2, a, b, merged);
    } else {
        merge(dim, a, b, merged);
    }
}

size_t pp_criterion_work_size(size_t dim)
{
    return pp_eigen_work_size(dim) + pp_record_size(dim);
}

double pp_criterion_of(const pp_criterion *criterion, const double *record)
{
    const size_t dim = criterion->dim;
    const double *covariance = PP_COVARIANCE(record, dim);
    const double along = pp_largest_eigenvalue(dim, covariance, criterion->work);
    const double across = pp_max(pp_trace(dim, covariance) - along, 0);
    return record[0] * log(along + across / criterion->alpha + criterion->ridge / record[0]);
}

double pp_criterion_of_union(const pp_criterion *criterion, const double *a, const double *b)
{
    double *merged = criterion->work + pp_eigen_work_size(criterion->dim);
    pp_moments_merge(criterion->dim, a, b, merged);
    return pp_criterion_of(criterion, merged);
}
