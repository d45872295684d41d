/* EM for one start, accelerated by squared extrapolation (Varadhan and Roland 2008). */
#ifndef PP_ENGINES_GAUSSIAN_EM_H
#define PP_ENGINES_GAUSSIAN_EM_H

#include "engines/gaussian/pass.h"

typedef struct {
    const pp_point_blocks *points;
    const double *offsets; /* as in pp_kernel_input */
    pp_constraints constraints;
    double least_support; /* the points that a feature must hold */
    double tolerance;     /* on the gain in log-likelihood per point, over three passes */
    size_t most_iterations;
} pp_problem;

typedef enum {
    PP_STOP_UNFITTED,  /* there are no valid parameters */
    PP_STOP_COLLAPSED, /* the next step would leave a feature too few points */
    PP_STOP_INTERRUPTED,
    PP_STOP_ITERATIONS,
    PP_STOP_CONVERGED,
} pp_stop;

/* A mixture, held as the moments whose M step gives it. Unlike its parameters these are free of
 * constraints, so they can be extrapolated, split and merged. */
typedef struct {
    size_t count;
    double *moments;
    double log_likelihood, alpha;
    double mark_intercept, mark_slope, unmarked_log_likelihood; /* see marks.h */
    size_t iterations;                                          /* passes so far */
    pp_stop stop;
} pp_fit;

static inline bool pp_fit_is_sound(const pp_fit *fit)
{
    return fit->stop > PP_STOP_COLLAPSED;
}

/* Whether every feature holds the least support. */
bool pp_is_supported(const pp_problem *problem, size_t count, const double *moments);

/* Copies into the storage that `target` has. */
void pp_fit_copy(size_t dim, const pp_fit *source, pp_fit *target);

typedef struct {
    pp_pass pass;
    pp_density density;
    double *steps[4]; /* moments on the way */
    double *work;
} pp_em;

/* Makes room for up to `capacity` features and `workers` threads. Test memory->failed afterwards.
 */
void pp_em_reserve(pp_arena *memory, size_t capacity, size_t dim, size_t workers, pp_em *em);

/* Improves the fit by up to `cycles` cycles of three passes, and says in it why it stopped. Its
 * log-likelihood is that of the moments that it is left with. */
void pp_em_run(pp_em *em, const pp_job *job, const pp_problem *problem, size_t cycles, pp_fit *fit);

#endif
