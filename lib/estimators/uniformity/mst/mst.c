/* The spanning-tree test (Smith 1982, chapter 6). */
#include "estimators/uniformity/mst/heuristic.h"
#include "estimators/uniformity/mst/holes.h"
#include "estimators/uniformity/null.h"
#include "estimators/uniformity/windowless.h"
#include "numeric/tails.h"

enum {
    /* Averaging removes only the part of the variance that comes from the added sample. Of that
     * part, 8 samples leave an eighth and 32 leave 3 %, so more would gain little. */
    MOST_SAMPLES = 32,
    HULL_SAMPLES = 16,
    HEURISTIC_SAMPLES = 8, /* fewer, because rejection makes them costly */

    /* The count of joins is a whole number with a deviation of about sqrt(n / 2). With fewer points
     * than this, its steps are too coarse for the normal distribution. */
    FEWEST_FOR_NORMAL = 40,

    /* A pilot simulation estimates the variance of the mean score. That hardly depends on n, so its
     * patterns are small. The long pilot has under a third of the short one's error. */
    PILOT_POINTS = 150,
    PILOT_SAMPLES = 8,
    SHORT_PILOT = 40,
    LONG_PILOT = 500
};

/* Between these sizes of z (one-sided p-values of 0.14 and 3e-5), an error in the short pilot could
 * change the verdict at a usual level. */
#define LEAST_DOUBTFUL_Z 1.1
#define MOST_DOUBTFUL_Z 4.0

/* This floor keeps a noisy pilot from making the variance, and so the p-value, far too small. */
#define LEAST_PATTERN_VARIANCE 0.05

/* These budgets are the data points in all of a pattern's trees, in units of pp_affordable_points.
 * A simulated test builds those trees again for each of up to 1,000 patterns. */
#define DIRECT_BUDGET 12.0
#define SIMULATED_BUDGET 0.004

typedef struct {
    const pp_domain *domain;
    const double *periods;
    size_t samples;
} mst_plan;

/* Writes the mean and the variance of a pattern's scores against fresh samples. */
static pp_status measure_moments(const void *context, const pp_pattern *pattern, double *moments)
{
    const mst_plan *self = context;
    double sum = 0;
    double sum_of_squares = 0;
    for (size_t i = 0; i < self->samples; i++) {
        pp_arena memory = {0};
        pp_points added = pattern->points;
        added.coords = pp_domain_sample(self->domain, &memory, added.n, pattern->random);
        if (!added.coords) {
            pp_arena_release(&memory);
            return PP_FAIL_MEMORY(pattern->job->err);
        }
        pp_joins joins = {0};
        const pp_status status =
            pp_count_joins(pattern->job, &memory, pattern->points, added, self->periods, &joins);
        pp_arena_release(&memory);
        PP_TRY(status);
        sum += pp_joins_score(&joins);
        sum_of_squares += pp_joins_score(&joins) * pp_joins_score(&joins);
    }
    const double count = (double)self->samples;
    moments[0] = sum / count;
    moments[1] = (sum_of_squares - sum * moments[0]) / pp_max(count - 1, 1);
    return PP_OK;
}

static pp_status measure_mean(const void *context, const pp_pattern *pattern, double *mean)
{
    double moments[2];
    PP_TRY(measure_moments(context, pattern, moments));
    *mean = moments[0];
    return PP_OK;
}

/* One score has variance 1. A part of it, `between`, comes from the pattern, and the rest comes
 * from the added sample and averages away. The pilot estimates that part twice, from the spread of
 * its patterns' means and as 1 less the variance within a pattern, and the two are averaged. */
static double variance_of_mean(const pp_null_table *pilot, size_t samples)
{
    double between = 0;
    for (size_t i = 0; i < pilot->rows; i++) {
        const double *row = pilot->values + 2 * i;
        between +=
            (row[0] * row[0] - row[1] / PILOT_SAMPLES + 1 - row[1]) / (2 * (double)pilot->rows);
    }
    between = pp_clamp(between, LEAST_PATTERN_VARIANCE, 1);
    return between + (1 - between) / (double)samples;
}

/* The sample has the same distribution as the data, so each score is near the standard normal. The
 * pilot is made longer when the p-value is near enough to matter. */
static pp_status test_by_normal(const pp_test_request *request, const mst_plan *self,
                                double first_score, pp_outcome *outcome)
{
    pp_random random = pp_random_stream(request->job->seed, PP_RANDOM_SIMULATION, 0);
    const mst_plan others = {self->domain, self->periods, self->samples - 1};
    double mean = 0;
    if (others.samples > 0) {
        const pp_pattern data = {request->domain->points, request->job, request->memory, &random};
        PP_TRY(measure_mean(&others, &data, &mean));
    }
    outcome->statistic = mean + (first_score - mean) / (double)self->samples;
    outcome->calibration = "asymptotic";
    const mst_plan small = {self->domain, self->periods, PILOT_SAMPLES};
    pp_null_table pilot = {.measure = measure_moments,
                           .plan = &small,
                           .width = 2,
                           .size = pp_min_size(request->domain->points.n, PILOT_POINTS)};
    double z = outcome->statistic;
    if (self->samples > 1) {
        PP_TRY(pp_null_fill(request, &pilot, SHORT_PILOT));
        z = outcome->statistic / sqrt(variance_of_mean(&pilot, self->samples));
        if (fabs(z) > LEAST_DOUBTFUL_Z && fabs(z) < MOST_DOUBTFUL_Z) {
            PP_TRY(pp_null_fill(request, &pilot, LONG_PILOT));
            z = outcome->statistic / sqrt(variance_of_mean(&pilot, self->samples));
        }
    }
    pp_conclude(request, pp_normal_tail(-z), pp_normal_tail(z), outcome);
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
static pp_status test_inside_hull(const pp_test_request *request, bool *tested, double *p_value)
{
    pp_domain inner;
    pp_status status =
        pp_domain_inside_hull(request->job, request->memory, request->domain, &inner);
    *tested = status == PP_OK && inner.window && inner.points.n >= FEWEST_FOR_NORMAL;
    if (*tested) {
        pp_random random = pp_random_stream(request->job->seed, PP_RANDOM_REFERENCE, 0);
        const pp_pattern pattern = {inner.points, request->job, request->memory, &random};
        double mean = 0;
        status = measure_mean(&(mst_plan){&inner, NULL, HULL_SAMPLES}, &pattern, &mean);
        *p_value = cautious_p_value(mean, HULL_SAMPLES);
    }
    pp_domain_release(&inner);
    return status;
}

/* Tests for clustering in a way that is valid in every convex window. The windowless tests see
 * close pairs and separate clusters, and the test inside the hull sees clusters that overlap. Where
 * both can be run, they are joined by Bonferroni's bound. */
static pp_status confirm_clustering(const pp_test_request *request, pp_outcome *outcome)
{
    PP_TRY(pp_test_windowless(request, outcome));
    if (pp_model_size(request->model, "sampler") != PP_SAMPLER_HEURISTIC) {
        return PP_OK; /* The hull has already been ruled out. */
    }
    bool tested = false;
    double hull_p_value = 1;
    PP_TRY(test_inside_hull(request, &tested, &hull_p_value));
    if (tested) {
        outcome->p_value = pp_min(2 * pp_min(outcome->p_value, hull_p_value), 1);
    }
    return PP_OK;
}

/* In a box or a ball the heuristic's samples crowd the inside, which raises the count and makes the
 * test conservative. But they spill past the faces of a pointed or thin window, which then looks
 * clustered. So a test that is valid in every convex window must agree. */
static pp_status test_by_heuristic(const pp_test_request *request, pp_outcome *outcome)
{
    const pp_points points = request->domain->points;
    pp_points samples;
    PP_TRY(pp_sample_near_hull(request->job, request->memory, points,
                               pp_model_size_or(request->model, "samples", HEURISTIC_SAMPLES),
                               &samples));
    const size_t count = samples.n / points.n;
    for (size_t i = 0; i < count; i++) {
        pp_joins joins;
        PP_TRY(pp_count_joins(request->job, request->memory, points,
                              (pp_points){pp_point(samples, i * points.n), points.n, points.dim},
                              NULL, &joins));
        outcome->statistic += pp_joins_score(&joins) / (double)count;
        if (i == 0) {
            PP_TRY(pp_report_holes(request, &joins));
        }
    }
    pp_outcome confirmation;
    PP_TRY(confirm_clustering(request, &confirmation));
    outcome->p_value = pp_max(cautious_p_value(outcome->statistic, count), confirmation.p_value);
    outcome->calibration = confirmation.calibration;
    return PP_OK;
}

/* Takes as many samples as the budget allows. A simulated test takes at least 4, which remove three
 * quarters of the sample's variance. A direct test runs short only on very large patterns. */
static size_t choose_sample_count(const pp_test_request *request, bool simulated)
{
    const pp_points points = request->domain->points;
    const double budget = simulated ? SIMULATED_BUDGET : DIRECT_BUDGET;
    const double fewest = simulated ? 4 : 2;
    const double affordable = budget * pp_affordable_points(points.dim) / (double)points.n;
    return pp_model_size_or(request->model, "samples",
                            (size_t)pp_clamp(affordable, fewest, MOST_SAMPLES));
}

pp_status pp_test_mst(const pp_test_request *request, pp_outcome *outcome)
{
    const pp_domain *domain = request->domain;
    const pp_points points = domain->points;
    const bool torus = pp_model_size(request->model, "torus");
    if (torus && !(domain->window && pp_window_is_box(domain->window))) {
        return PP_FAIL(request->job->err, PP_UNSUPPORTED,
                       "only a box can be wrapped into a torus: give one as the window");
    }
    if (!domain->window) {
        return test_by_heuristic(request, outcome);
    }
    double periods[PP_MAX_DIM];
    for (size_t j = 0; j < points.dim; j++) {
        periods[j] = domain->window->bounds[2 * j + 1] - domain->window->bounds[2 * j];
    }
    const bool simulated = domain->refit || points.n < FEWEST_FOR_NORMAL ||
                           pp_model_is_given(request->model, "simulations");
    const mst_plan self = {domain, torus ? periods : NULL, choose_sample_count(request, simulated)};
    const pp_points added = pp_reference_points(request, points.n);
    if (!added.coords) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    pp_joins first;
    pp_job_begin_stage(request->job, "joining the samples", 0.05, 0.05);
    PP_TRY(pp_count_joins(request->job, request->memory, points, added, self.periods, &first));
    PP_TRY(pp_report_holes(request, &first));
    if (simulated) {
        return pp_rank_test(request, measure_mean, &self, false, outcome);
    }
    return test_by_normal(request, &self, pp_joins_score(&first), outcome);
}
