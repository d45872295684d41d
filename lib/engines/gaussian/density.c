#include "engines/gaussian/density.h"

#include "engines/gaussian/moments.h"
#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <math.h>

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
