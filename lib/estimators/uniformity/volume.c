/* The volume test (Smith 1982, chapter 3). */
#include "estimators/uniformity/null.h"

#include "estimators/uniformity/sequence.h"
#include "geometry/shapes/extent.h"
#include "numeric/tails.h"

#include <string.h>

enum {
    /* Shares that have no quick formula are counted in a uniform sample. With eight of its points
     * for each of the data's, it adds an eighth to the variance of the curve. */
    REFERENCE_PER_POINT = 8,
    LEAST_REFERENCE = 4000,

    MOST_PLACEMENTS = 256 /* bounds the time, as each placement sorts every pattern again */
};

typedef struct {
    pp_sequence *sequences; /* one for each placement */
    size_t count;
    bool at_mean;
} volume_plan;

/* The statistic is the Kolmogorov-Smirnov distance, averaged over the placements. */
static pp_status measure(const void *context, const pp_pattern *pattern, double *value)
{
    const volume_plan *self = context;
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

static pp_status count_placements(const pp_test_request *request, size_t *count)
{
    const pp_model *model = request->model;
    const size_t dim = request->domain->points.dim;
    size_t numbers = 0;
    const bool given = pp_model_reals(model, "point", &numbers);
    const bool placed = pp_model_is_given(model, "placement");
    const bool several = pp_model_is_given(model, "origins");
    *count = given ? numbers / dim : pp_model_size_or(model, "origins", 1);
    if ((given && (placed || several)) ||
        (several && placed && pp_model_size(model, "placement") != PP_AT_RANDOM) ||
        ((given || placed || several) && pp_model_size(model, "sequence") != PP_ABOUT_POINT)) {
        return PP_FAIL(request->job->err, PP_OUT_OF_RANGE,
                       "give only one of point, placement and origins, which is a number of random "
                       "placements; and only for the sequence about a point");
    }
    if (numbers % dim != 0 || *count > MOST_PLACEMENTS || pp_model_size(model, "axis") > dim) {
        return PP_FAIL(request->job->err, PP_OUT_OF_RANGE,
                       "with %zu coordinates, point needs %zu numbers for each of at most %d "
                       "placements, and axis can be at most %zu",
                       dim, dim, MOST_PLACEMENTS, dim);
    }
    return PP_OK;
}

/* Chooses one placement of P. Writes it to `origin`, and in the user's units to the result. */
static pp_status place_origin(const pp_test_request *request, size_t index, pp_random *random,
                              double *origin)
{
    const pp_window *window = request->domain->window;
    const size_t size = window->dim * sizeof *origin;
    size_t numbers = 0;
    const double *given = pp_model_reals(request->model, "point", &numbers);
    const size_t placement = pp_model_is_given(request->model, "origins")
                                 ? PP_AT_RANDOM
                                 : pp_model_size(request->model, "placement");
    memcpy(origin, given ? given + index * window->dim : window->centre, size);
    if (given) {
        pp_domain_from_user(request->domain, origin);
    } else if (placement == PP_AT_MEAN) {
        pp_mean(request->domain->points, origin);
    } else if (placement == PP_AT_RANDOM) {
        window->shape->sample(window, random, origin);
    }
    if (given && !window->shape->contains(window, origin)) {
        return PP_FAIL(request->job->err, PP_OUT_OF_RANGE,
                       "point %zu is outside the window: move it inside", index + 1);
    }
    double *reported = pp_result_reals(request->result, "origins") + index * window->dim;
    memcpy(reported, origin, size);
    pp_domain_to_user(request->domain, reported);
    return PP_OK;
}

static pp_status make_plan(const pp_test_request *request, volume_plan *self, bool *exact)
{
    const pp_domain *domain = request->domain;
    const size_t dim = domain->points.dim;
    pp_sequence sequence = {.window = domain->window,
                            .kind = pp_model_size(request->model, "sequence"),
                            .axis = pp_model_size(request->model, "axis") - 1};
    PP_TRY(count_placements(request, &self->count));
    const size_t origins = sequence.kind == PP_ABOUT_POINT ? self->count : 0;
    self->at_mean = pp_model_size(request->model, "placement") == PP_AT_MEAN;
    *exact =
        self->count == 1 && !self->at_mean && !domain->refit && pp_sequence_is_exact(&sequence);
    if (!*exact && !pp_sequence_is_quick(&sequence)) {
        sequence.reference = pp_reference_points(
            request, pp_max_size(LEAST_REFERENCE, REFERENCE_PER_POINT * domain->points.n));
    }
    self->sequences = PP_NEW(request->memory, pp_sequence, self->count);
    double *coords = PP_NEW(request->memory, double, self->count *dim);
    PP_TRY(pp_result_extend(request->result,
                            (pp_extent[]){{"origins", origins}, {"tested", domain->points.n}, {0}},
                            request->job->err));
    pp_random random = pp_random_stream(request->job->seed, PP_RANDOM_LAYOUT, 0);
    for (size_t i = 0; i < self->count && !request->memory->failed; i++) {
        if (i < origins) {
            PP_TRY(place_origin(request, i, &random, coords + i * dim));
        }
        sequence.origin = coords + i * dim;
        pp_sequence_prepare(&sequence, request->memory);
        self->sequences[i] = sequence;
    }
    return request->memory->failed ? PP_FAIL_MEMORY(request->job->err) : PP_OK;
}

/* A large distance is a departure of any kind, so it is the test for `either` too. A small one
 * shows points more even than chance would place them. */
pp_status pp_test_volume(const pp_test_request *request, pp_outcome *outcome)
{
    const pp_points points = request->domain->points;
    volume_plan self;
    bool exact = false;
    PP_TRY(make_plan(request, &self, &exact));
    PP_TRY(pp_job_check(request->job));
    const double *shares = pp_sequence_shares(self.sequences, request->memory, points);
    if (!shares) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    memcpy(pp_result_reals(request->result, "volume_curve"), shares, points.n * sizeof *shares);
    pp_test_request one_sided = *request;
    one_sided.alternative = request->alternative == PP_REGULAR ? PP_REGULAR : PP_CLUSTERED;
    if (!exact) {
        return pp_rank_test(&one_sided, measure, &self, true, outcome);
    }
    *outcome = (pp_outcome){pp_kolmogorov_distance(shares, points.n), .calibration = "exact"};
    const double tail = pp_kolmogorov_tail(outcome->statistic, points.n);
    pp_conclude(&one_sided, tail, 1 - tail, outcome);
    return PP_OK;
}
