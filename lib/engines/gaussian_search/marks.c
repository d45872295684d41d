#include "engines/gaussian_search/marks.h"

#include "numeric/logistic.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

void pp_marks_reserve(pp_arena *memory, const pp_point_blocks *points, const double *scores,
                      size_t capacity, pp_marks *marks)
{
    *marks = (pp_marks){.scores = scores};
    if (!scores) {
        return;
    }
    const size_t places = points->blocks * PP_BLOCK;
    const size_t entries = capacity * pp_record_size(points->dim);
    marks->offsets = PP_NEW(memory, double, places);
    marks->log_ratios = PP_NEW(memory, double, places);
    marks->spare = PP_NEW(memory, double, places);
    marks->moments[0] = PP_NEW(memory, double, entries);
    marks->moments[1] = PP_NEW(memory, double, entries);
}

static double log_one_plus_exp(double x)
{
    return pp_max(x, 0) + log1p(exp(-fabs(x)));
}

static double overall_log_odds(const pp_point_blocks *points, const pp_fit *fit)
{
    const double clutter = pp_clutter_share(points->dim, fit->count, fit->moments);
    return log(pp_max(1 - clutter, 1e-300) / clutter);
}

/* Sets the offsets that turn the fit's overall odds into each point's. Returns what that adds to
 * the log-likelihood of a pass. */
static double set_offsets(const pp_point_blocks *points, const pp_marks *marks, const pp_fit *fit)
{
    const double clutter = pp_clutter_share(points->dim, fit->count, fit->moments);
    const double overall = overall_log_odds(points, fit);
    double added = -points->total * log(clutter);
    for (size_t i = 0; i < points->blocks * PP_BLOCK; i++) {
        const double log_odds = fit->mark_slope == 0
                                    ? overall
                                    : fit->mark_intercept + fit->mark_slope * marks->scores[i];
        marks->offsets[i] = i < points->n ? overall - log_odds : PP_ABSENT;
        added -= points->weights[i] * log_one_plus_exp(log_odds);
    }
    return added;
}

/* Takes one step in the logistic regression of the probabilities on the scores. */
static void regress(const pp_point_blocks *points, const pp_marks *marks, pp_fit *fit)
{
    if (fit->mark_slope == 0) {
        fit->mark_intercept = overall_log_odds(points, fit);
        fit->unmarked_log_likelihood = fit->log_likelihood;
    }
    pp_logistic_sums sums = {0};
    for (size_t i = 0; i < points->n; i++) {
        const double u = marks->scores[i];
        pp_logistic_add(&sums, u, -expm1(-marks->log_ratios[i]),
                        pp_logistic(fit->mark_intercept + fit->mark_slope * u), points->weights[i]);
    }
    pp_logistic_step(&sums, PP_STEEPEST_MARKS, &fit->mark_intercept, &fit->mark_slope);
}

static pp_stop iterate(pp_em *em, const pp_job *job, const pp_problem *problem,
                       const pp_marks *marks, pp_fit *fit)
{
    const pp_point_blocks *points = problem->points;
    const size_t size = pp_record_size(points->dim);
    pp_fit next = {.moments = marks->moments[0]};
    pp_fit_copy(points->dim, fit, &next);
    double before = -INFINITY;
    for (;;) {
        if (!pp_is_supported(problem, next.count, next.moments) ||
            !pp_em_maximise(em, &problem->constraints, &next)) {
            return PP_STOP_COLLAPSED;
        }
        next.alpha = pp_em_gaussians(em).alpha;
        next.iterations++;
        const double added = set_offsets(points, marks, &next);
        next.log_likelihood =
            added + pp_em_expect(em, job, points, marks->offsets, marks->moments[1]);
        pp_fit_copy(points->dim, &next, fit);
        /* The tolerance is for a cycle of three passes, and this is one pass. */
        if (fabs(fit->log_likelihood - before) <= problem->tolerance * points->total / 3) {
            return PP_STOP_CONVERGED;
        }
        if (fit->iterations >= problem->most_iterations) {
            return PP_STOP_ITERATIONS;
        }
        if (pp_job_should_wrap_up(job)) {
            return PP_STOP_INTERRUPTED;
        }
        pp_em_log_ratios(em, job, points, marks->offsets, marks->log_ratios);
        regress(points, marks, &next);
        before = fit->log_likelihood;
        memcpy(next.moments, marks->moments[1], next.count * size * sizeof(double));
    }
}

void pp_fit_to_end(pp_em *em, const pp_job *job, const pp_problem *problem, const pp_marks *marks,
                   pp_fit *fit)
{
    if (marks->scores && fit->count > 0) {
        if (fit->mark_slope == 0) {
            fit->iterations = 0; /* the passes of the search, without marks, do not count */
        }
        fit->stop = iterate(em, job, problem, marks, fit);
    } else {
        pp_em_run(em, job, problem, SIZE_MAX, fit);
    }
}

const double *pp_load_marked_fit(pp_em *em, const pp_problem *problem, const pp_marks *marks,
                                 const pp_fit *fit)
{
    (void)pp_em_maximise(em, &problem->constraints, fit);
    if (marks->scores) {
        (void)set_offsets(problem->points, marks, fit);
    }
    return marks->offsets;
}
