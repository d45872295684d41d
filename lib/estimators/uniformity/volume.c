/* The volume test (Smith 1982, chapter 3). */
#include "estimators/uniformity/null.h"

#include "estimators/uniformity/sequence.h"
#include "geometry/shapes/extent.h"
#include "numeric/tails.h"

#include <string.h>

enum { LEAST_REFERENCE = 4000, REFERENCE_PER_POINT = 8, MOST_PLACEMENTS = 256 };

typedef struct {
    pp_sequence *sequences; /* one for each placement */
    size_t count;
    bool at_mean;
} plan;

/* The mean distance over the placements. */
static pp_status measure(const void *context, const pp_pattern *pattern, double *value)
{
    const plan *self = context;
    *value = 0;
    for (size_t i = 0; i < self->count; i++) {
        pp_sequence sequence = self->sequences[i];
        double mean[PP_MAX_DIM];
        if (self->at_mean) {
            pp_mean(pattern->points, mean);
            sequence.origin = mean;
            pp_sequence_prepare(&sequence, pattern->memory);
        }
        const double *shares = pp_sequence_shares(&sequence, pattern->memory, pattern->points);
        if (!shares) {
            return PP_OUT_OF_MEMORY;
        }
        *value += pp_kolmogorov_distance(shares, pattern->points.n) / (double)self->count;
    }
    return PP_OK;
}

static pp_status count_placements(const pp_trial *trial, size_t *count)
{
    const pp_model *model = trial->model;
    const size_t dim = trial->domain->points.dim;
    size_t numbers = 0;
    const bool given = pp_model_reals(model, "point", &numbers);
    const bool placed = pp_model_is_given(model, "placement");
    const bool several = pp_model_is_given(model, "origins");
    *count = given ? numbers / dim : pp_model_size_or(model, "origins", 1);
    if ((given && (placed || several)) ||
        (several && placed && pp_model_size(model, "placement") != PP_AT_RANDOM) ||
        ((given || placed || several) && pp_model_size(model, "sequence") != PP_ABOUT_POINT)) {
        return PP_FAIL(trial->job->err, PP_OUT_OF_RANGE,
                       "give only one of point, placement and origins, which is a number of random "
                       "placements; and only for the sequence about a point");
    }
    if (numbers % dim != 0 || *count > MOST_PLACEMENTS || pp_model_size(model, "axis") > dim) {
        return PP_FAIL(trial->job->err, PP_OUT_OF_RANGE,
                       "with %zu coordinates, point needs %zu numbers for each of at most %d "
                       "placements, and axis can be at most %zu",
                       dim, dim, MOST_PLACEMENTS, dim);
    }
    return PP_OK;
}

/* Writes it to `origin`, and in the user's units to the result. */
static pp_status place_origin(const pp_trial *trial, size_t index, pp_random *random,
                              double *origin)
{
    const pp_window *window = trial->domain->window;
    const size_t size = window->dim * sizeof *origin;
    size_t numbers = 0;
    const double *given = pp_model_reals(trial->model, "point", &numbers);
    const size_t placement = pp_model_is_given(trial->model, "origins")
                                 ? PP_AT_RANDOM
                                 : pp_model_size(trial->model, "placement");
    memcpy(origin, given ? given + index * window->dim : window->centre, size);
    if (given) {
        pp_domain_from_user(trial->domain, origin);
    } else if (placement == PP_AT_MEAN) {
        pp_mean(trial->domain->points, origin);
    } else if (placement == PP_AT_RANDOM) {
        window->shape->sample(window, random, origin);
    }
    if (given && !window->shape->contains(window, origin)) {
        return PP_FAIL(trial->job->err, PP_OUT_OF_RANGE,
                       "point %zu is outside the window: move it inside", index + 1);
    }
    pp_domain_to_user(
        trial->domain,
        memcpy(pp_result_reals(trial->result, "origins") + index * window->dim, origin, size));
    return PP_OK;
}

static pp_status make_plan(const pp_trial *trial, plan *self, bool *exact)
{
    const pp_domain *domain = trial->domain;
    const size_t dim = domain->points.dim;
    pp_sequence sequence = {.window = domain->window,
                            .kind = pp_model_size(trial->model, "sequence"),
                            .axis = pp_model_size(trial->model, "axis") - 1};
    PP_TRY(count_placements(trial, &self->count));
    const size_t origins = sequence.kind == PP_ABOUT_POINT ? self->count : 0;
    self->at_mean = pp_model_size(trial->model, "placement") == PP_AT_MEAN;
    *exact =
        self->count == 1 && !self->at_mean && !domain->refit && pp_sequence_is_exact(&sequence);
    if (!*exact && !pp_sequence_is_quick(&sequence)) {
        sequence.reference = pp_reference_points(
            trial, pp_max_size(LEAST_REFERENCE, REFERENCE_PER_POINT * domain->points.n));
    }
    self->sequences = PP_NEW(trial->memory, pp_sequence, self->count);
    double *coords = PP_NEW(trial->memory, double, self->count *dim);
    PP_TRY(pp_result_extend(trial->result,
                            (pp_extent[]){{"origins", origins}, {"tested", domain->points.n}, {0}},
                            trial->job->err));
    pp_random random = pp_random_stream(trial->job->seed, PP_RANDOM_LAYOUT, 0);
    for (size_t i = 0; i < self->count && !trial->memory->failed; i++) {
        PP_TRY(i < origins ? place_origin(trial, i, &random, coords + i * dim) : PP_OK);
        sequence.origin = coords + i * dim;
        pp_sequence_prepare(&sequence, trial->memory);
        self->sequences[i] = sequence;
    }
    return trial->memory->failed ? PP_FAIL_MEMORY(trial->job->err) : PP_OK;
}

/* A large distance is a departure of any kind, so it is the test for `either` too. A small one
 * shows points more even than chance would place them. */
pp_status pp_test_volume(const pp_trial *trial, pp_outcome *outcome)
{
    const pp_points points = trial->domain->points;
    plan self;
    bool exact = false;
    PP_TRY(make_plan(trial, &self, &exact));
    PP_TRY(pp_job_check(trial->job));
    const double *shares = pp_sequence_shares(self.sequences, trial->memory, points);
    if (!shares) {
        return PP_FAIL_MEMORY(trial->job->err);
    }
    memcpy(pp_result_reals(trial->result, "volume_curve"), shares, points.n * sizeof *shares);
    pp_trial one_sided = *trial;
    one_sided.alternative = trial->alternative == PP_REGULAR ? PP_REGULAR : PP_CLUSTERED;
    if (!exact) {
        return pp_rank_test(&one_sided, measure, &self, true, outcome);
    }
    *outcome = (pp_outcome){pp_kolmogorov_distance(shares, points.n), .calibration = "exact"};
    const double tail = pp_kolmogorov_tail(outcome->statistic, points.n);
    pp_conclude(&one_sided, tail, 1 - tail, outcome);
    return PP_OK;
}
