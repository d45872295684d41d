/* The spanning-tree test (Smith 1982, chapter 6). */
#include "estimators/uniformity/heuristic.h"
#include "estimators/uniformity/holes.h"
#include "estimators/uniformity/null.h"
#include "estimators/uniformity/windowless.h"
#include "numeric/tails.h"

enum {
    MOST_SAMPLES = 32,

    FEWEST_FOR_NORMAL = 40,
    PILOT_POINTS = 150,
    SHORT_PILOT = 40,
    LONG_PILOT = 500,
    PILOT_SAMPLES = 8,
    HULL_SAMPLES = 16
};

typedef struct {
    const pp_domain *domain;
    const double *periods;
    size_t samples;
} plan;

/* The mean and the variance of a pattern's scores against fresh samples. */
static pp_status measure_moments(const void *context, const pp_pattern *pattern, double *moments)
{
    const plan *self = context;
    double sums[2] = {0, 0};
    for (size_t i = 0; i < self->samples; i++) {
        pp_arena memory = {0};
        pp_points added = pattern->points;
        added.coords = pp_domain_sample(self->domain, &memory, added.n, pattern->random);
        pp_joins joins = {0};
        const pp_status status = added.coords
                                     ? pp_count_joins(pattern->job, &memory, pattern->points, added,
                                                      self->periods, &joins)
                                     : PP_FAIL_MEMORY(pattern->job->err);
        pp_arena_release(&memory);
        PP_TRY(status);
        sums[0] += pp_joins_score(&joins);
        sums[1] += pp_joins_score(&joins) * pp_joins_score(&joins);
    }
    const double count = (double)self->samples;
    moments[0] = sums[0] / count;
    moments[1] = (sums[1] - sums[0] * moments[0]) / pp_max(count - 1, 1);
    return PP_OK;
}

static pp_status measure_mean(const void *context, const pp_pattern *pattern, double *mean)
{
    double moments[2];
    PP_TRY(measure_moments(context, pattern, moments));
    *mean = moments[0];
    return PP_OK;
}

/* One score has variance 1: a part b from the pattern, and the rest from the sample, which averages
 * away. b hardly depends on n, so small patterns show it, both between their means and within. */
static double variance_of_mean(const pp_null *pilot, size_t samples)
{
    double between = 0;
    for (size_t i = 0; i < pilot->rows; i++) {
        const double *row = pilot->values + 2 * i;
        between +=
            (row[0] * row[0] - row[1] / PILOT_SAMPLES + 1 - row[1]) / (2 * (double)pilot->rows);
    }
    between = pp_clamp(between, 0.05, 1);
    return between + (1 - between) / (double)samples;
}

/* The sample has the same distribution as the data, so each score is near the standard normal. The
 * pilot is made longer when the p-value is near enough to matter. */
static pp_status test_by_normal(const pp_trial *trial, const plan *self, double first_score,
                                pp_outcome *outcome)
{
    pp_random random = pp_random_stream(trial->job->seed, PP_RANDOM_SIMULATION, 0);
    const plan others = {self->domain, self->periods, self->samples - 1};
    double mean = 0;
    PP_TRY(others.samples > 0 ? measure_mean(&others,
                                             &(pp_pattern){trial->domain->points, trial->job,
                                                           trial->memory, &random},
                                             &mean)
                              : PP_OK);
    outcome->statistic = mean + (first_score - mean) / (double)self->samples;
    outcome->calibration = "asymptotic";
    const plan small = {self->domain, self->periods, PILOT_SAMPLES};
    pp_null pilot = {.measure = measure_moments,
                     .plan = &small,
                     .width = 2,
                     .size = pp_min_size(trial->domain->points.n, PILOT_POINTS)};
    for (size_t rows = SHORT_PILOT; rows > 0;) {
        PP_TRY(self->samples > 1 ? pp_null_fill(trial, &pilot, rows) : PP_OK);
        const double z = outcome->statistic / sqrt(variance_of_mean(&pilot, self->samples));
        pp_conclude(trial, pp_normal_tail(-z), pp_normal_tail(z), outcome);
        rows = rows == SHORT_PILOT && fabs(z) > 1.1 && fabs(z) < 4 ? LONG_PILOT : 0;
    }
    return PP_OK;
}

/* Returns the p-value against clustering of the mean of several scores, without simulation. A score
 * is symmetric in the data and the sample, so at most half of its variance comes from the data
 * alone (Hoeffding's decomposition). The rest averages away. */
static double cautious_p_value(double mean_score, size_t samples)
{
    return pp_normal_tail(-mean_score / sqrt(0.5 + 0.5 / (double)samples));
}

/* Tests the points strictly inside the hull, which are exactly uniform in it if the data are
 * uniform in any convex window. Leaves `*tested` false if the hull is of no use. */
static pp_status test_inside_hull(const pp_trial *trial, bool *tested, double *p_value)
{
    pp_domain inner;
    pp_status status = pp_domain_inside_hull(trial->job, trial->memory, trial->domain, &inner);
    *tested = status == PP_OK && inner.window && inner.points.n >= FEWEST_FOR_NORMAL;
    if (*tested) {
        pp_random random = pp_random_stream(trial->job->seed, PP_RANDOM_REFERENCE, 0);
        const pp_pattern pattern = {inner.points, trial->job, trial->memory, &random};
        double mean = 0;
        status = measure_mean(&(plan){&inner, NULL, HULL_SAMPLES}, &pattern, &mean);
        *p_value = cautious_p_value(mean, HULL_SAMPLES);
    }
    pp_domain_release(&inner);
    return status;
}

/* Tests for clustering in a way that is valid in every convex window. The windowless tests see
 * close pairs and separate clusters, and the test inside the hull sees clusters that overlap. Where
 * both can be run, they are joined by Bonferroni's bound. */
static pp_status confirm_clustering(const pp_trial *trial, pp_outcome *outcome)
{
    PP_TRY(pp_test_windowless(trial, outcome));
    if (pp_model_size(trial->model, "sampler") != PP_SAMPLER_HEURISTIC) {
        return PP_OK; /* The hull has already been ruled out. */
    }
    bool tested = false;
    double hull_p_value = 1;
    PP_TRY(test_inside_hull(trial, &tested, &hull_p_value));
    if (tested) {
        outcome->p_value = pp_min(2 * pp_min(outcome->p_value, hull_p_value), 1);
    }
    return PP_OK;
}

/* In a box or a ball the heuristic's samples crowd the inside, which raises the count and makes the
 * test conservative. But they spill past the faces of a pointed or thin window, which then looks
 * clustered. So a test that is valid in every convex window must agree. */
static pp_status test_by_heuristic(const pp_trial *trial, pp_outcome *outcome)
{
    const pp_points points = trial->domain->points;
    pp_points samples;
    PP_TRY(pp_sample_near_hull(trial->job, trial->memory, points,
                               pp_model_size_or(trial->model, "samples", 8), &samples));
    const size_t count = samples.n / points.n;
    for (size_t i = 0; i < count; i++) {
        pp_joins joins;
        PP_TRY(pp_count_joins(trial->job, trial->memory, points,
                              (pp_points){pp_point(samples, i * points.n), points.n, points.dim},
                              NULL, &joins));
        outcome->statistic += pp_joins_score(&joins) / (double)count;
        PP_TRY(i == 0 ? pp_report_holes(trial, &joins) : PP_OK);
    }
    pp_outcome confirmation;
    PP_TRY(confirm_clustering(trial, &confirmation));
    outcome->p_value = pp_max(cautious_p_value(outcome->statistic, count), confirmation.p_value);
    outcome->calibration = confirmation.calibration;
    return PP_OK;
}

pp_status pp_test_mst(const pp_trial *trial, pp_outcome *outcome)
{
    const pp_domain *domain = trial->domain;
    const pp_points points = domain->points;
    const bool torus = pp_model_size(trial->model, "torus");
    if (torus && !(domain->window && pp_window_is_box(domain->window))) {
        return PP_FAIL(trial->job->err, PP_UNSUPPORTED,
                       "only a box can be wrapped into a torus: give one as the window");
    }
    if (!domain->window) {
        return test_by_heuristic(trial, outcome);
    }
    double periods[PP_MAX_DIM];
    for (size_t j = 0; j < points.dim; j++) {
        periods[j] = domain->window->bounds[2 * j + 1] - domain->window->bounds[2 * j];
    }
    const bool simulated = domain->refit || points.n < FEWEST_FOR_NORMAL ||
                           pp_model_is_given(trial->model, "simulations");
    const double affordable =
        (simulated ? 0.004 : 12) * pp_affordable_points(points.dim) / (double)points.n;
    const plan self = {
        domain, torus ? periods : NULL,
        pp_model_size_or(trial->model, "samples",
                         (size_t)pp_clamp(affordable, simulated ? 4 : 2, MOST_SAMPLES))};
    const pp_points added = pp_reference_points(trial, points.n);
    pp_joins first;
    pp_job_begin_stage(trial->job, "joining the samples", 0.05, 0.05);
    PP_TRY(added.coords
               ? pp_count_joins(trial->job, trial->memory, points, added, self.periods, &first)
               : PP_FAIL_MEMORY(trial->job->err));
    PP_TRY(pp_report_holes(trial, &first));
    return simulated ? pp_rank_test(trial, measure_mean, &self, false, outcome)
                     : test_by_normal(trial, &self, pp_joins_score(&first), outcome);
}
