/* The density of a mixture, in the form that the kernels read. */
#ifndef PP_ENGINES_GAUSSIAN_DENSITY_H
#define PP_ENGINES_GAUSSIAN_DENSITY_H

#include "engines/gaussian/gaussian.h"

/* Up to this many dimensions the kernels add up the moments themselves, with a point's deviations
 * on the stack. The sums grow as dim^2, so above it they are left to OpenBLAS, and each W below is
 * upper-triangular. */
#define PP_MOST_FUSED_DIM ((size_t)8)

typedef struct {
    /* These are as in pp_gaussians. */
    size_t dim, count, shaped;
    double *axes, *variances;
    double alpha, log_clutter;
    bool no_clutter;
    /* What the kernels read. A feature's term is laid out like a record of moments, and holds p, m
     * and W such that its weighted density is exp(p - |W (x - m)|^2) times the clutter's. */
    double *terms;
    double highest_peak; /* the largest p */
    double *work;
} pp_density;

/* Makes room for up to `capacity` features. Test memory->failed afterwards. */
void pp_density_reserve(pp_arena *memory, size_t capacity, size_t dim, pp_density *density);

/* Sets feature k's term from its axes and variances and `log_clutter`, for k = 0, 1, ... in turn.
 */
void pp_density_set_term(pp_density *density, size_t k, double share, const double *mean);

#endif
