/* The inner loops of EM, built once for each instruction set. */
#ifndef PP_ENGINES_GAUSSIAN_KERNEL_H
#define PP_ENGINES_GAUSSIAN_KERNEL_H

#include "engines/gaussian/density.h"
#include "engines/gaussian/point_blocks.h"
#include "numeric/isa.h"

#define PP_WIDEST_VECTOR ((size_t)8) /* doubles in an AVX-512 register */

/* What one thread needs to run the kernels. */
typedef struct {
    double *shares;     /* PP_BLOCK for each feature */
    double *bounds;     /* PP_SPAN for each feature */
    double *deviations; /* PP_BLOCK for each coordinate */
    double *lanes;      /* a record of PP_WIDEST_VECTOR-wide sums for each feature */
    size_t *active;     /* a slot for each feature */
} pp_kernel_scratch;

typedef struct {
    const pp_point_blocks *points;
    const pp_density *density;
    const double *offsets; /* see gaussian.h */
    /* The log of a factor that raises the density below which `sum` leaves a feature out. */
    double log_cull_factor;
} pp_kernel_input;

typedef struct {
    /* The fused E and M step over the blocks from `begin`, a multiple of PP_SPAN, up to `end`.
     * Writes for each feature the sums that pp_moments_from_sums takes, about its mean. Returns the
     * sum over points of log(density / clutter's density). A feature is left out of a block
     * where it is below 3e-10 of the clutter, times the cull factor. */
    double (*sum)(const pp_kernel_input *input, size_t begin, size_t end,
                  const pp_kernel_scratch *scratch, double *sums);

    /* The E step alone, for one block and every feature. Writes each point's log(density /
     * clutter's density), and its probability of belonging to feature k at scratch->shares + k *
     * PP_BLOCK. */
    void (*explain)(const pp_kernel_input *input, size_t block, const pp_kernel_scratch *scratch,
                    double *log_ratios);
} pp_mixture_kernels;

PP_DECLARE_KERNELS(pp_mixture_kernels, pp_mixture_kernels);

#endif
