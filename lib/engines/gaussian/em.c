/* EM for one start, accelerated by squared extrapolation (Varadhan and Roland 2008). */
#include "engines/gaussian/em.h"

#include "engines/gaussian/moments.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

#define STRIDE_GROWTH 4.0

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
        if (!(moments[k * pp_record_size(problem->points->dim)] >= least * (1 - 1e-6))) {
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

/* |r| / |v| for the first and second differences r and v of three iterates. */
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

/* Jumps to x0 + 2 s r + s^2 v, nearer if that is not valid, and takes one step from there to `to`.
 * False, with `to` spoilt, if the jump ends lower than the fit, which is x1. */
static bool extrapolate(run *self, const double *x0, const double *x2, double *to)
{
    const double *x1 = self->fit->moments;
    double *jump = self->em->steps[3];
    double stride = choose_stride(self, x0, x1, x2);
    while (stride > 1.1) {
        for (size_t i = 0; i < self->fit->count * self->size; i++) {
            const double r = x1[i] - x0[i];
            jump[i] = x0[i] + 2 * stride * r + stride * stride * ((x2[i] - x1[i]) - r);
        }
        const double log_likelihood = step(self, jump, to);
        if (log_likelihood >= self->fit->log_likelihood &&
            pp_is_supported(self->problem, self->fit->count, to)) {
            self->longest_stride *= stride == self->longest_stride ? STRIDE_GROWTH : 1;
            return true;
        }
        if (isfinite(log_likelihood)) {
            self->longest_stride = pp_max(stride / 2, 2);
            return false;
        }
        stride = (stride + 1) / 2;
    }
    return false;
}

/* On entry and on success, steps[0] is the step that follows the fit. */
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

void pp_em_run(pp_em *em, const pp_job *job, const pp_problem *problem, size_t cycles, pp_fit *fit)
{
    const size_t dim = problem->points->dim;
    /* Few points are near the share that is left out, so the sum errs by far less than the
     * tolerance. */
    const double log_cull_factor = log(pp_clamp(problem->tolerance / 1e-10, 1, 1e4)) * 1.25;
    run self = {em, job, problem, fit, dim, pp_record_size(dim), STRIDE_GROWTH, log_cull_factor};
    fit->stop = iterate(&self, cycles);
}
