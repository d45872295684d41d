/* Each tile has its own rate, from Gamma(a, b). The rates integrate out, so births, deaths and
 * moves need no Jacobian, and rates are drawn only for the record. */
#include "estimators/intensity/intensity.h"

#include "engines/tiling/tiling.h"
#include "estimators/caveats.h"
#include "estimators/repeats.h"
#include "numeric/special.h"

/* The shape a and the mean a / b are log-normal unless they are given. A catalogue whose rates span
 * many decades then gets a small shape, and nearly uniform points a large one. */
enum { SHAPE, MEAN, PARAMETERS };

/* These are the standard deviations of the logs. Two of them allow a factor of 20 in the shape, and
 * of 55 in the mean, either way from 1. */
static const double log_spreads[PARAMETERS] = {1.5, 2};

/* With a smaller shape, the rate drawn for an empty tile could easily underflow to 0. */
#define LEAST_SHAPE 0.02

/* By default the prior expects at least 4 sqrt(n) tiles. The tiles then grow in number with the
 * data, and so do the points in each. */
#define NU_PER_ROOT_POINT 4.0

typedef struct {
    double given[PARAMETERS]; /* or 0 */
} prior;

typedef struct {
    double logs[PARAMETERS];
    double a, b, constant; /* log(b^a / Gamma(a)) */
} state;

static void derive(state *self)
{
    self->a = exp(self->logs[SHAPE]);
    self->b = exp(self->logs[SHAPE] - self->logs[MEAN]);
    self->constant = self->a * log(self->b) - pp_log_gamma(self->a);
}

static void start(pp_chain *chain)
{
    const prior *fixed = chain->plan->model->prior;
    state *self = chain->state;
    for (size_t i = 0; i < PARAMETERS; i++) {
        self->logs[i] =
            fixed->given[i] > 0 ? log(fixed->given[i]) : pp_random_uniform(&chain->random) - 0.5;
    }
    derive(self);
}

static double score(const pp_chain *chain, const pp_tile_contents *contents, size_t class_)
{
    (void)class_;
    const state *self = chain->state;
    const double shape = self->a + chain->weight * contents->counts[0];
    return self->constant + pp_log_gamma(shape) -
           shape * log(self->b + chain->weight * pp_exposure(chain, contents));
}

static double log_posterior(const pp_chain *chain)
{
    const state *self = chain->state;
    double sum = 0;
    for (size_t i = 0; i < PARAMETERS; i++) {
        sum -= pow(self->logs[i] / log_spreads[i], 2) / 2;
    }
    for (size_t place = 0; place < chain->voronoi.count; place++) {
        sum += score(chain, pp_contents_at(chain, place), 0);
    }
    return sum;
}

static void update(pp_chain *chain)
{
    const prior *fixed = chain->plan->model->prior;
    state *self = chain->state;
    double current = log_posterior(chain);
    for (size_t i = 0; i < PARAMETERS; i++) {
        if (fixed->given[i] > 0) {
            continue;
        }
        const state before = *self;
        /* Each tile is one observation of the prior, so the step is up to three standard errors of
         * about 1 / sqrt(tiles). */
        self->logs[i] += 3 * (2 * pp_random_uniform(&chain->random) - 1) /
                         sqrt(1 + chain->weight * (double)chain->voronoi.count);
        derive(self);
        const double proposed = self->a >= LEAST_SHAPE ? log_posterior(chain) : -INFINITY;
        if (pp_chain_accepts(chain, PP_RATES, proposed - current)) {
            current = proposed;
        } else {
            *self = before;
        }
    }
}

static const char *const monitored[] = {"tiles", "log_likelihood", "rate_shape", "expected_points",
                                        NULL};

static void record(pp_chain *chain, pp_draw *draw)
{
    const state *self = chain->state;
    double log_rates = 0;
    double expected = 0;
    for (size_t place = 0; place < chain->voronoi.count; place++) {
        const pp_tile_contents *contents = pp_contents_at(chain, place);
        const double exposure = pp_exposure(chain, contents);
        const double rate =
            pp_random_gamma(&chain->random, self->a + chain->weight * contents->counts[0]) /
            (self->b + chain->weight * exposure);
        ((pp_drawn_tile *)draw->tiles.items)[place].rate = rate;
        log_rates += contents->counts[0] * (log(rate) - log(chain->plan->unit_area));
        expected += rate * exposure;
    }
    draw->monitored[1] = log_rates - expected;
    draw->monitored[2] = self->a;
    draw->monitored[3] = expected / chain->plan->kept_share;
}

/* The copies of an isolated place move between tiles as one point. */
static pp_status plan_points(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                             pp_result *result, pp_chain_plan *plan)
{
    pp_dithered dithered;
    pp_counted counted;
    PP_TRY(pp_tiling_dither(job, memory, data, result, &dithered, plan));
    PP_TRY(pp_count_repeats_once(job, memory, data->points, &dithered, &counted));
    uint32_t *copies = counted.omitted > 0 ? PP_NEW(memory, uint32_t, counted.points.n) : NULL;
    for (size_t i = 0; i < data->points.n && copies; i++) {
        copies[pp_stand_in(&counted, i)]++;
    }
    plan->copies = copies;
    pp_tiling_plan(memory, counted.points, result, plan);
    return memory->failed ? PP_FAIL_MEMORY(job->err) : PP_OK;
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *options,
                     const pp_dataset *data, pp_result *result)
{
    prior fixed = {{0}};
    const pp_tile_model model = {monitored,         sizeof(state), &fixed, 1,      {1},
                                 NU_PER_ROOT_POINT, start,         score,  update, record};
    pp_chain_plan plan = {.model = &model};
    PP_TRY(pp_warn_of_remote_rows(job, memory, data, result));
    PP_TRY(plan_points(job, memory, data, result, &plan));
    fixed.given[SHAPE] = pp_model_real_or(options, "rate_shape", 0);
    fixed.given[MEAN] = pp_model_is_given(options, "rate_mean")
                            ? pp_relative_rate(&plan, pp_model_real(options, "rate_mean"))
                            : 0;
    pp_sampler sampler;
    const pp_status status =
        pp_tiling_run(job, memory, &plan, (pp_extent[]){{0}}, result, &sampler);
    pp_sampler_release(&sampler);
    PP_TRY(status);
    return pp_tiling_report_points(job, data->points, NULL, result);
}

static const pp_option options[] = {
    PP_AUTOMATIC_OPTION("rate_shape", PP_TYPE_REAL, LEAST_SHAPE, 1e6,
                        "Shape of the gamma prior of a tile's rate; if unset, it is sampled"),
    PP_AUTOMATIC_OPTION("rate_mean", PP_TYPE_REAL, 1e-130, 1e130,
                        "Mean of that prior, in points per unit area; if unset, it is sampled"),
    PP_TILE_OPTIONS,
    PP_COMMON_OPTIONS,
    {0},
};

static const pp_field fields[] = {PP_COMMON_FIELDS, PP_TILE_FIELDS, {0}};
static const pp_field predictions[] = {PP_TILE_PREDICTIONS, {0}};

const pp_method pp_method_intensity = {
    .name = "intensity",
    .help = "Map the intensity in the plane, with its uncertainty, keeping sharp edges and peaks",
    .options = options,
    .fields = fields,
    .predictions = predictions,
    .fit = fit,
    .predict = pp_tiling_predict,
    .sample = pp_tiling_sample,
    .is_usable = pp_tiling_is_usable,
};
