/* The density of a mixture, and the M step that makes one from moments. */
#ifndef PP_ENGINES_GAUSSIAN_DENSITY_H
#define PP_ENGINES_GAUSSIAN_DENSITY_H

#include "engines/gaussian/gaussian.h"

/* Above this the sums are left to OpenBLAS, and each W below is upper-triangular. */
#define PP_MOST_FUSED_DIM ((size_t)8)

typedef struct {
    /* These are as in pp_gaussians. */
    size_t dim, count;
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

/* The most likely density under the constraints, given `count` records whose weights are shares of
 * the points. False if they are not the moments of any points. Calls pp_eigen. */
bool pp_density_maximise(pp_density *density, const pp_constraints *constraints, size_t count,
                         const double *moments);

#endif
