/* One pass of EM over the points, divided among threads. */
#ifndef PP_ENGINES_GAUSSIAN_PASS_H
#define PP_ENGINES_GAUSSIAN_PASS_H

#include "engines/gaussian/kernel.h"
#include "runtime/job.h"

typedef struct {
    const pp_mixture_kernels *kernels;
    pp_kernel_scratch *scratch; /* one for each worker */
    double *partial;            /* the sums of each chunk, or in many dimensions a slab's shares */
    double *rows;               /* in many dimensions, what is handed to OpenBLAS */
} pp_pass;

/* Makes room for up to `capacity` features and `workers` threads. Test memory->failed afterwards.
 */
void pp_pass_reserve(pp_arena *memory, size_t capacity, size_t dim, size_t workers, pp_pass *pass);

/* The E step. Writes each feature's moments, with its share of the points as weight, and returns
 * the log-likelihood less the sum of the offsets. The work is cut up and summed in a way that
 * depends on the points alone. Above PP_MOST_FUSED_DIM it calls OpenBLAS. After a cancellation the
 * outputs mean nothing. */
double pp_pass_run(const pp_pass *pass, const pp_job *job, const pp_kernel_input *input,
                   double *moments);

/* Writes log(density / clutter's density) for each place in the blocks, in the form of offsets. */
void pp_pass_log_ratios(const pp_pass *pass, const pp_job *job, const pp_kernel_input *input,
                        double *log_ratios);

#endif
