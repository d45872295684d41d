/* EM for one start, accelerated by squared extrapolation (Varadhan and Roland 2008). */
#include "engines/gaussian/em.h"

#include "engines/gaussian/maximise.h"
#include "engines/gaussian/moments.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

/* A stride is the length of an extrapolation, where 1 is plain EM. It has a cap, which starts at
 * this factor and grows by it whenever a stride of that length succeeds. Early jumps are thus
 * cautious, and a slow fit reaches long ones within a few cycles. */
#define STRIDE_GROWTH 4.0
/* A shorter stride lands so near plain EM's iterate that it is not worth a pass. */
#define SHORTEST_STRIDE 1.1
/* After a failure the cap is halved, but kept at this or above so that jumps are still tried. */
#define LOWEST_CAP 2.0
/* A feature with exactly the least support must not lose it to rounding or to culling. */
#define SUPPORT_SLACK 1e-6

void pp_fit_copy(size_t dim, const pp_fit *source, pp_fit *target)
{
    double *storage = target->moments;
    memcpy(storage, source->moments, source->count * pp_record_size(dim) * sizeof *storage);
    *target = *source;
    target->moments = storage;
}

typedef struct {
    pp_em *em;
    const pp_job *job;
    const pp_problem *problem;
    pp_fit *fit;
    size_t dim, size;
    double longest_stride, log_cull_factor;
} run;

bool pp_is_supported(const pp_problem *problem, size_t count, const double *moments)
{
    const double least = problem->least_support / problem->points->total;
    for (size_t k = 0; k < count; k++) {
        if (!(moments[k * pp_record_size(problem->points->dim)] >= least * (1 - SUPPORT_SLACK))) {
            return false;
        }
    }
    return true;
}

/* One step of EM. Returns the log-likelihood at `from`, or minus infinity if that is not valid. */
static double step(run *self, const double *from, double *to)
{
    const pp_problem *problem = self->problem;
    pp_density *density = &self->em->density;
    if (!pp_is_supported(self->problem, self->fit->count, from) ||
        !pp_density_maximise(density, &problem->constraints, self->fit->count, from)) {
        return -INFINITY;
    }
    self->fit->iterations++;
    const pp_kernel_input input = {problem->points, density, problem->offsets,
                                   self->log_cull_factor};
    return pp_pass_run(&self->em->pass, self->job, &input, to);
}

/* Steps from `from` to `to` and, if `from` is valid, makes it the fit. */
static bool advance(run *self, const double *from, double *to)
{
    const double log_likelihood = step(self, from, to);
    if (!isfinite(log_likelihood)) {
        return false;
    }
    memmove(self->fit->moments, from, self->fit->count * self->size * sizeof *from);
    self->fit->log_likelihood = log_likelihood;
    self->fit->alpha = self->em->density.alpha;
    return true;
}

/* The squared length of a change in feature k's moments, in the metric of the Fisher information.
 * It does not depend on the units. */
static double squared_length(const run *self, size_t k, const double *change)
{
    const size_t dim = self->dim;
    const double *whitening = PP_COVARIANCE(self->em->density.terms + k * self->size, dim);
    const double share = self->fit->moments[k * self->size];
    double *product = self->em->work + self->size;
    double sum = 0;
    for (size_t i = 0; i < dim; i++) {
        const double shift = pp_dot(whitening + i * dim, PP_MEAN(change), dim);
        sum += shift * shift;
        for (size_t j = 0; j < dim; j++) {
            product[j] = pp_dot(whitening + i * dim, PP_COVARIANCE(change, dim) + j * dim, dim);
        }
        for (size_t j = 0; j < dim; j++) {
            const double stretch = pp_dot(whitening + j * dim, product, dim);
            sum += stretch * stretch;
        }
    }
    return change[0] * change[0] / share + 2 * share * sum;
}

/* The stride is |r| / |v|, for the first and second differences r and v of three iterates. */
static double choose_stride(const run *self, const double *x0, const double *x1, const double *x2)
{
    double *change = self->em->work;
    double first = 0;
    double second = 0;
    for (size_t k = 0, at = 0; k < self->fit->count; k++, at += self->size) {
        for (size_t i = 0; i < self->size; i++) {
            change[i] = x1[at + i] - x0[at + i];
        }
        first += squared_length(self, k, change);
        for (size_t i = 0; i < self->size; i++) {
            change[i] = (x2[at + i] - x1[at + i]) - change[i];
        }
        second += squared_length(self, k, change);
    }
    return second > 0 ? pp_min(sqrt(first / second), self->longest_stride) : 1;
}

/* Jumps to x0 + 2 s r + s^2 v, or nearer if that is not valid, and takes one step from there to
 * `to`. Returns false, with `to` overwritten, if the jump ends lower than the fit, which is x1. */
static bool extrapolate(run *self, const double *x0, const double *x2, double *to)
{
    const double *x1 = self->fit->moments;
    double *jump = self->em->steps[3];
    double stride = choose_stride(self, x0, x1, x2);
    while (stride > SHORTEST_STRIDE) {
        for (size_t i = 0; i < self->fit->count * self->size; i++) {
            const double r = x1[i] - x0[i];
            jump[i] = x0[i] + 2 * stride * r + stride * stride * ((x2[i] - x1[i]) - r);
        }
        const double log_likelihood = step(self, jump, to);
        if (log_likelihood >= self->fit->log_likelihood &&
            pp_is_supported(self->problem, self->fit->count, to)) {
            if (stride == self->longest_stride) {
                self->longest_stride *= STRIDE_GROWTH;
            }
            return true;
        }
        if (isfinite(log_likelihood)) {
            self->longest_stride = pp_max(stride / 2, LOWEST_CAP);
            return false;
        }
        stride = (stride + 1) / 2;
    }
    return false;
}

/* Takes two steps of EM and tries a jump. On entry and on success, steps[0] is the step that
 * follows the fit. */
static bool cycle(run *self)
{
    double *const *steps = self->em->steps;
    memcpy(steps[2], self->fit->moments, self->fit->count * self->size * sizeof(double));
    if (!advance(self, steps[0], steps[1])) {
        return false;
    }
    if (extrapolate(self, steps[2], steps[1], steps[0])) {
        memcpy(steps[1], steps[0], self->fit->count * self->size * sizeof(double));
    }
    return advance(self, steps[1], steps[0]);
}

static pp_stop iterate(run *self, size_t cycles)
{
    pp_fit *fit = self->fit;
    const pp_problem *problem = self->problem;
    if (!advance(self, fit->moments, self->em->steps[0])) {
        fit->log_likelihood = -INFINITY;
        return PP_STOP_UNFITTED;
    }
    if (fit->count == 0) {
        return PP_STOP_CONVERGED;
    }
    for (size_t i = 0; i < cycles && fit->iterations < problem->most_iterations; i++) {
        if (pp_job_should_wrap_up(self->job)) {
            return PP_STOP_INTERRUPTED;
        }
        const double before = fit->log_likelihood;
        if (!cycle(self)) {
            return PP_STOP_COLLAPSED;
        }
        if (fit->log_likelihood - before <= problem->tolerance * problem->points->total) {
            return PP_STOP_CONVERGED;
        }
    }
    return PP_STOP_ITERATIONS;
}

/* A fit with a looser tolerance can leave more features out of each block. The kernel's own
 * threshold, 3e-10 of the clutter, suits the default tolerance of 1e-10. It rises to 3e-5 at the
 * search's tolerance of 1e-6, and no further. Few points are near the threshold, so the sum errs by
 * far less than the tolerance. */
static double log_cull_factor_for(double tolerance)
{
    return log(pp_clamp(tolerance / 1e-10, 1, 1e4)) * 1.25;
}

void pp_em_run(pp_em *em, const pp_job *job, const pp_problem *problem, size_t cycles, pp_fit *fit)
{
    const size_t dim = problem->points->dim;
    const double log_cull_factor = log_cull_factor_for(problem->tolerance);
    run self = {em, job, problem, fit, dim, pp_record_size(dim), STRIDE_GROWTH, log_cull_factor};
    fit->stop = iterate(&self, cycles);
}
