/* A Gaussian fades slowly where a real feature has an edge, so its odds are too near even, and a
 * noisy mark overturns them too often. But marks also show where the edge is. A point at which the
 * fit has log odds s is taken to be a feature's with probability ceiling / (1 + exp(-(a + b s))),
 * and a mark to multiply the odds by an exponential in its score. EM fits both, from the fit's own
 * probabilities. */
#include "estimators/mixture/sharpen.h"

#include "numeric/logistic.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <math.h>

/* Log odds are cut off here, at 5e8 to 1, so that the points far from any edge stay finite. */
#define MOST_LOG_ODDS 20.0
/* The limit on b, which marks that separate the classes perfectly would drive to infinity. */
#define STEEPEST_EDGE 5.0
/* The ceiling starts near the fit's own 1, but below it, since EM could never move it from 1. */
#define FIRST_CEILING 0.95

/* Weak marks hardly fix the ceiling, and it would drift if EM went on. */
enum { STEPS = 40 };

typedef struct {
    double ceiling, edge[2], marks[2]; /* each pair is an intercept and a slope */
    double overall;                    /* the log odds of a feature among all points */
} calibration;

static double inside_of(const calibration *self, double spatial)
{
    return pp_logistic(self->edge[0] + self->edge[1] * spatial);
}

static double log_odds_of(const calibration *self, double inside, double score)
{
    const double prior = pp_max(self->ceiling * inside, 1e-100);
    return log(prior / (1 - prior)) + self->marks[0] + self->marks[1] * score - self->overall;
}

static void improve(const pp_point_blocks *points, const double *spatial, const double *scores,
                    calibration *self)
{
    pp_logistic_sums edge = {0};
    pp_logistic_sums marks = {0};
    /* The weight of the features' points, and of all that lie inside. Neither may be 0. */
    double totals[2] = {1e-9, 2e-9};
    for (size_t i = 0; i < points->n; i++) {
        const double prior = inside_of(self, spatial[i]);
        const double feature = pp_logistic(log_odds_of(self, prior, scores[i]));
        const double inside =
            feature + (1 - feature) * prior * (1 - self->ceiling) / (1 - self->ceiling * prior);
        pp_logistic_add(&edge, spatial[i], inside, prior, points->weights[i]);
        pp_logistic_add(&marks, scores[i], feature,
                        pp_logistic(self->marks[0] + self->marks[1] * scores[i]),
                        points->weights[i]);
        totals[0] += points->weights[i] * feature;
        totals[1] += points->weights[i] * inside;
    }
    pp_logistic_step(&edge, STEEPEST_EDGE, &self->edge[0], &self->edge[1]);
    pp_logistic_step(&marks, PP_STEEPEST_MARKS, &self->marks[0], &self->marks[1]);
    self->ceiling = pp_min(totals[0] / totals[1], 1 - 1e-9);
    self->overall = log(totals[0] / pp_max(points->total - totals[0], 1e-9));
}

const double *pp_load_sharpened_fit(const pp_job *job, const pp_selection *selection,
                                    const pp_problem *problem, const pp_fit *fit)
{
    const pp_marks *marks = &selection->marks;
    const pp_point_blocks *points = problem->points;
    const pp_fit *estimate = pp_selected(selection);
    pp_em *em = selection->candidates.em;
    const double *offsets = pp_load_marked_fit(em, problem, marks, fit);
    /* Marks are informative if they gain log n, twice what BIC asks of their one parameter. */
    if (estimate->mark_slope == 0 ||
        estimate->log_likelihood - estimate->unmarked_log_likelihood < log(points->total)) {
        return offsets;
    }
    double *spatial = marks->spare;
    pp_em_log_ratios(em, job, points, NULL, spatial);
    for (size_t i = 0; i < points->n; i++) {
        spatial[i] = log(pp_clamp(expm1(pp_min(spatial[i], MOST_LOG_ODDS)), exp(-MOST_LOG_ODDS),
                                  exp(MOST_LOG_ODDS)));
    }
    const double clutter = pp_clutter_share(points->dim, fit->count, fit->moments);
    calibration learnt = {FIRST_CEILING,
                          {0, 1},
                          {fit->mark_intercept, fit->mark_slope},
                          log((1 - clutter) / clutter)};
    for (size_t step = 0; step < STEPS && !pp_job_is_cancelled(job); step++) {
        improve(points, spatial, marks->scores, &learnt);
    }
    for (size_t i = 0; i < points->n; i++) {
        marks->offsets[i] =
            spatial[i] - log_odds_of(&learnt, inside_of(&learnt, spatial[i]), marks->scores[i]);
    }
    return offsets;
}
