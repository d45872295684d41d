#include "estimators/segment/segment.h"

#include "engines/tiling/tiling.h"
#include "estimators/caveats.h"
#include "estimators/repeats.h"
#include "estimators/rings.h"
#include "estimators/segment/classes.h"
#include "estimators/segment/features.h"
#include "estimators/uneven.h"
#include "numeric/order.h"

#include <string.h>

/* By default the clutter's rate and each step up have a prior mean of twice the mean rate. The
 * exponential prior is then nearly flat over the clutter's possible rates, and allows large
 * steps. */
#define MEAN_INCREMENT 2.0

/* Each kind of mark has rates of its own, so more kinds would leave few points to estimate each. */
enum { MARK_KINDS = 4 };

typedef struct {
    pp_points points;     /* the dataset's */
    const uint8_t *kinds; /* of their marks, or NULL */
    pp_counted counted;
} input;

/* Only the order of the marks counts: they are cut at their quartiles. */
static pp_status sort_into_kinds(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                                 pp_class_prior *prior, input *self)
{
    const size_t n = data->points.n;
    double *sorted = PP_NEW(memory, double, n);
    uint8_t *kinds = PP_NEW(memory, uint8_t, n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0; i < n; i++) {
        sorted[i] = data->marks[pp_dataset_row(data, i)];
    }
    pp_sort_reals(sorted, n);
    bool occurs[MARK_KINDS] = {false};
    for (size_t i = 0; i < n; i++) { /* tied marks go by their middle rank */
        PP_TRY(pp_job_check_at(job, i));
        const double mark = data->marks[pp_dataset_row(data, i)];
        const uint64_t ranks =
            pp_count_below(sorted, n, mark) + pp_count_below(sorted, n, nextafter(mark, INFINITY));
        kinds[i] = (uint8_t)(ranks * MARK_KINDS / (2 * (uint64_t)n));
        occurs[kinds[i]] = true;
    }
    uint8_t numbers[MARK_KINDS];
    prior->kinds = 0;
    for (size_t j = 0; j < MARK_KINDS; j++) {
        numbers[j] = (uint8_t)prior->kinds;
        prior->kinds += occurs[j];
    }
    for (size_t i = 0; i < n; i++) {
        kinds[i] = numbers[kinds[i]];
    }
    self->kinds = kinds;
    return PP_OK;
}

/* A place that is counted once takes the kind of its last copy. */
static const uint8_t *kinds_of_counted(pp_arena *memory, const input *self)
{
    if (!self->kinds || self->counted.omitted == 0) {
        return self->kinds;
    }
    uint8_t *kinds = PP_NEW(memory, uint8_t, self->counted.points.n);
    for (size_t i = 0; i < self->points.n && kinds; i++) {
        kinds[pp_stand_in(&self->counted, i)] = self->kinds[i];
    }
    return kinds;
}

/* Reports the mean and the bounds of a monitored quantity. They are taken over the draws that have
 * a feature if `found`, and otherwise over those that have none. */
static void report_interval(const pp_sampler *sampler, size_t quantity, bool found, double *values,
                            const char *field, const char *bounds_field, pp_result *result)
{
    size_t count = 0;
    double sum = 0;
    for (size_t i = 0; i < pp_sampler_count(sampler); i++) {
        const double *monitored = pp_sampler_draw(sampler, i)->monitored;
        if ((monitored[PP_FEATURE_AREA] > 0) == found) {
            sum += values[count++] = monitored[quantity];
        }
    }
    const size_t tail = pp_tail_count(count, pp_model_real(&result->model, "credibility"));
    *pp_result_reals(result, field) = sum / (double)count;
    pp_result_reals(result, bounds_field)[0] = pp_select(values, count, tail).value;
    pp_result_reals(result, bounds_field)[1] = pp_select(values, count, count - 1 - tail).value;
}

/* Reports whichever is more probable, a feature or none, from the draws that agree with that. */
static bool report_rates(const pp_sampler *sampler, double *scratch, pp_result *result)
{
    const size_t count = pp_sampler_count(sampler);
    size_t plain = 0;
    for (size_t i = 0; i < count; i++) {
        plain += pp_sampler_draw(sampler, i)->monitored[PP_FEATURE_AREA] == 0;
    }
    const bool found = 2 * plain < count;
    const size_t agreeing = found ? count - plain : plain;
    *pp_result_reals(result, "probability_none") = (double)plain / (double)count;
    report_interval(sampler, PP_FEATURE_AREA, found, scratch, "feature_area", "feature_area_bounds",
                    result);
    report_interval(sampler, PP_CLUTTER_RATE, found, scratch, "clutter_rate", "clutter_rate_bounds",
                    result);
    report_interval(sampler, PP_FEATURE_RATE, found, scratch, "feature_rate", "feature_rate_bounds",
                    result);
    for (size_t i = 0; i < count; i++) {
        const pp_draw *draw = pp_sampler_draw(sampler, i);
        if ((draw->monitored[PP_FEATURE_AREA] > 0) != found) {
            continue;
        }
        const pp_class_state *state = draw->state;
        for (size_t c = 0; c < sampler->plan->model->classes; c++) {
            const double rate = found ? state->totals[c] / sampler->plan->unit_area
                                      : draw->monitored[PP_CLUTTER_RATE];
            pp_result_reals(result, "class_rates")[c] += rate / (double)agreeing;
        }
    }
    return found;
}

typedef struct {
    const pp_sampler *sampler;
    const uint8_t *kinds;
    const int64_t *classes;
    double *probability;
} targets;

/* In a tile of class c, a point of kind j is clutter with the probability rate(clutter, j) /
 * rate(c, j). */
static void weigh_target(const void *context, size_t point, const uint32_t *tiles, double *scratch)
{
    const targets *self = context;
    const size_t count = pp_sampler_count(self->sampler);
    const size_t kind = self->kinds ? self->kinds[point] : 0;
    scratch[0] = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t c = (size_t)self->classes[tiles[i]];
        if (c > 0) {
            const pp_class_state *state = pp_sampler_draw(self->sampler, i)->state;
            scratch[0] +=
                1 - exp(state->log_rates[state->lowest][kind] - state->log_rates[c][kind]);
        }
    }
    self->probability[point] = scratch[0] / (double)count;
}

static void mark_piles(const input *self, pp_result *result)
{
    double *probability = pp_result_reals(result, "probability");
    double *target_probability = pp_result_reals(result, "target_probability");
    for (size_t i = 0; i < self->points.n && self->counted.piles; i++) {
        if (self->counted.piles[pp_stand_in(&self->counted, i)]) {
            probability[i] = target_probability[i] = 1;
        }
    }
}

static pp_status report(const pp_job *job, pp_arena *memory, const input *self,
                        const pp_sampler *sampler, pp_result *result)
{
    const pp_points points = self->points;
    double *scratch = PP_NEW(memory, double, pp_sampler_count(sampler));
    if (!scratch) {
        return PP_FAIL_MEMORY(job->err);
    }
    const bool found = report_rates(sampler, scratch, result);
    PP_TRY(pp_tiling_report_points(job, points,
                                   found ? pp_result_reals(result, "probability") : NULL, result));
    if (found) {
        const targets each = {sampler, self->kinds, pp_result_ints(result, "draw_classes"),
                              pp_result_reals(result, "target_probability")};
        pp_job_begin_stage(job, "outlining", 0.95, 1);
        PP_TRY(pp_visit_draws(job, result, points, weigh_target, &each));
    }
    mark_piles(self, result);
    if (found || self->counted.piles) {
        PP_TRY(pp_segment_features(job, memory, points, result));
    }
    pp_warn_of_repeats(&self->counted, result);
    return pp_warn_of_caveats(memory, self->counted.omitted > 0 ? self->counted.points : points,
                              result, job->err);
}

static pp_status prepare(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                         pp_result *result, pp_class_prior *prior, input *self, pp_chain_plan *plan)
{
    pp_dithered dithered;
    *self = (input){.points = data->points};
    PP_TRY(pp_warn_of_remote_rows(job, memory, data, result));
    PP_TRY(pp_tiling_dither(job, memory, data, result, &dithered, plan));
    PP_TRY(pp_count_repeats_once(job, memory, data->points, &dithered, &self->counted));
    PP_TRY(pp_warn_of_uneven_clutter(job, memory, data, result));
    if (data->marks) {
        PP_TRY(sort_into_kinds(job, memory, data, prior, self));
    }
    plan->kinds = kinds_of_counted(memory, self);
    pp_tiling_plan(memory, self->counted.points, result, plan);
    return memory->failed ? PP_FAIL_MEMORY(job->err) : PP_OK;
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *options,
                     const pp_dataset *data, pp_result *result)
{
    pp_class_prior prior = {.kinds = 1,
                            .shape = pp_model_real(options, "rate_shape"),
                            .none = pp_model_real(options, "prior_none")};
    const pp_tile_model model = pp_class_model(&prior, pp_model_size(options, "classes"),
                                               pp_model_real(options, "feature_share"));
    pp_chain_plan plan = {.model = &model};
    input self;
    PP_TRY(prepare(job, memory, data, result, &prior, &self, &plan));
    const double mean = pp_model_is_given(options, "rate_mean")
                            ? pp_relative_rate(&plan, pp_model_real(options, "rate_mean"))
                            : MEAN_INCREMENT;
    prior.scale = mean / (prior.shape * (double)prior.kinds);
    plan.edge_cost = pp_model_real(options, "smoothing") / sqrt(plan.unit_area / plan.kept_share);
    pp_sampler sampler;
    pp_status status = pp_tiling_run(
        job, memory, &plan, (pp_extent[]){{"classes", model.classes}, {0}}, result, &sampler);
    if (status == PP_OK) {
        status = report(job, memory, &self, &sampler, result);
    }
    if (status == PP_OK && !sampler.converged && !sampler.interrupted) {
        pp_result_warn(result, "The chains stopped at their cap on moves. The method detect finds "
                               "features without sampling.");
    }
    pp_sampler_release(&sampler);
    return status;
}

/* Where none is reported, no place is in a feature. */
static pp_status predict(const pp_job *job, pp_arena *memory, const pp_result *result,
                         const pp_query *query)
{
    if (query->quantity == PP_IN_FEATURE && *pp_result_reals(result, "feature_area") == 0) {
        memset(query->values, 0, query->n * sizeof *query->values);
        return PP_OK;
    }
    return pp_tiling_predict(job, memory, result, query);
}

static const pp_option options[] = {
    PP_INT_OPTION("classes", 2, 2, PP_MOST_CLASSES,
                  "Classes of rate; all but the lowest are feature"),
    PP_REAL_OPTION("feature_share", 0.5, 1e-6, 1 - 1e-6,
                   "Prior probability that a tile is not clutter"),
    PP_REAL_OPTION("prior_none", 0.5, 0, 1 - 1e-6,
                   "Prior probability of the hypothesis that there is only clutter"),
    PP_REAL_OPTION("rate_shape", 1, 0.1, 1e6,
                   "Shape of the gamma prior of the clutter's rate, and of each step up"),
    PP_AUTOMATIC_OPTION(
        "rate_mean", PP_TYPE_REAL, 1e-130, 1e130,
        "Mean of that prior, in points per unit area; if unset, twice the mean rate"),
    PP_REAL_OPTION("smoothing", 0.6, 0, 100,
                   "Cost in log prior of boundary between classes, per mean spacing of the points"),
    PP_TILE_OPTIONS,
    PP_DETECTOR_OPTIONS,
    PP_COMMON_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    PP_DETECTOR_FIELDS,
    {"target_probability", PP_TYPE_REAL, "rows",
     "Probability that the point is itself a target, and not clutter inside a feature",
     .role = PP_ROLE_PROBABILITY},
    {"probability_none", PP_TYPE_REAL, "",
     "Posterior probability of no feature; none is reported from 0.5 up",
     .role = PP_ROLE_PROBABILITY},
    {"feature_area", PP_TYPE_REAL, "", "Posterior mean area of all features; 0 if none is reported",
     .role = PP_ROLE_VOLUME},
    {"feature_area_bounds", PP_TYPE_REAL, "2", "Its credible bounds", .role = PP_ROLE_BOUNDS,
     .subject = "feature_area"},
    {"feature_rate", PP_TYPE_REAL, "",
     "Points per unit area in the features; 0 if none is reported", .role = PP_ROLE_INTENSITY},
    {"feature_rate_bounds", PP_TYPE_REAL, "2", "Its credible bounds", .role = PP_ROLE_BOUNDS,
     .subject = "feature_rate"},
    {"clutter_rate", PP_TYPE_REAL, "", "Points per unit area in the clutter",
     .role = PP_ROLE_INTENSITY},
    {"clutter_rate_bounds", PP_TYPE_REAL, "2", "Its credible bounds", .role = PP_ROLE_BOUNDS,
     .subject = "clutter_rate"},
    {"class_rates", PP_TYPE_REAL, "classes", "Posterior mean rate of each class",
     .role = PP_ROLE_INTENSITY},
    PP_REGION_FIELDS,
    PP_TILE_FIELDS,
    {0},
};

static const pp_field predictions[] = {
    PP_TILE_PREDICTIONS,
    {"probability", PP_TYPE_REAL, "rows", "Probability that the place is in a feature",
     .role = PP_ROLE_PROBABILITY},
    {0},
};

const pp_method pp_method_segment = {
    .name = "segment",
    .help = "Map features of any shape in the plane, with the probability of every place",
    .options = options,
    .fields = fields,
    .optional_extents = "features,rings,ring_points",
    .predictions = predictions,
    .takes_marks = true,
    .fit = fit,
    .predict = predict,
    .sample = pp_tiling_sample,
    .is_usable = pp_tiling_is_usable,
};
