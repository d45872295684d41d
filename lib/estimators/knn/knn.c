/* The method `knn`: its descriptor, the choice of k and the test for a feature. */
#include "estimators/knn/knn.h"

#include "engines/neighbour_rates/neighbour_rates.h"
#include "estimators/caveats.h"
#include "estimators/repeats.h"
#include "estimators/uneven.h"
#include "geometry/shapes/extent.h"
#include "handles/result.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <math.h>

/* The values of k grow by about sqrt(2), as the evidence changes slowly with k. */
static const size_t orders_to_try[] = {3, 4, 5, 7, 10, 14, 20, 28, 40, 56};

/* The share of the best gain that counts as near the peak; see choose_order. */
#define NEARLY_BEST 0.98

enum {
    MOST_ORDERS = PP_COUNT_OF(orders_to_try),
    /* The choice of k needs only mean gains, so it is made on a sample, at a fixed cost. */
    MOST_PROBES = 8192,
};

/* The values of k that were tried, and the two rates that each gave. */
typedef struct {
    pp_rates rates[MOST_ORDERS];
    size_t count;
} candidates;

/* Neighbouring balls overlap and share their points, so n volumes carry about as much as n / k
 * independent ones. */
static double gain_per_neighbour(const pp_rates *rates)
{
    return rates->gain / (double)rates->k;
}

/* BIC of two rates less that of one. */
static double evidence(const pp_rates *rates, size_t n)
{
    return 2 * gain_per_neighbour(rates) * (double)n - 2 * log((double)n);
}

static bool is_feature(const pp_rates *rates, size_t n)
{
    return evidence(rates, n) > 0;
}

static pp_status try_orders(const pp_job *job, pp_arena *memory, pp_balls balls, candidates *tried)
{
    const size_t n = balls.tree->n;
    const size_t only = 1;
    balls.probes = pp_min_size(n, MOST_PROBES);
    balls.orders = n > orders_to_try[0] ? orders_to_try : &only;
    balls.order_count = 1;
    /* A ball that holds over a quarter of the points no longer measures a local rate. */
    while (balls.order_count < MOST_ORDERS && 4 * orders_to_try[balls.order_count] <= n) {
        balls.order_count++;
    }
    double *log_volumes = PP_NEW(memory, double, balls.order_count *balls.probes);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(pp_balls_measure(job, &balls, log_volumes, NULL));
    for (tried->count = 0; tried->count < balls.order_count; tried->count++) {
        PP_TRY(pp_rates_fit(log_volumes + tried->count * balls.probes, balls.probes,
                            balls.orders[tried->count], &tried->rates[tried->count], job->err));
    }
    return PP_OK;
}

/* A larger k tells the rates apart better, until its balls begin to straddle the feature's edge.
 * The evidence peaks where the two balance. It is flat there, so the least k near the peak is
 * taken. */
static size_t choose_order(const candidates *tried)
{
    double best = 0;
    for (size_t i = 0; i < tried->count; i++) {
        best = pp_max(best, gain_per_neighbour(&tried->rates[i]));
    }
    size_t i = 0;
    while (gain_per_neighbour(&tried->rates[i]) < NEARLY_BEST * best) {
        i++;
    }
    return tried->rates[i].k;
}

static void report_fit(const pp_rates *rates, const candidates *tried, size_t n, pp_result *result)
{
    const bool found = is_feature(rates, n);
    *pp_result_ints(result, "n_features") = found;
    *pp_result_ints(result, "k") = (int64_t)rates->k;
    *pp_result_ints(result, "converged") = rates->converged || !found;
    *pp_result_reals(result, "evidence") = evidence(rates, n);
    *pp_result_reals(result, "clutter_share") = found ? 1 - rates->share : 1;
    *pp_result_reals(result, "feature_rate") = found ? pp_exp_finite(rates->log_dense_rate) : 0;
    *pp_result_reals(result, "clutter_rate") =
        pp_exp_finite(found ? rates->log_sparse_rate : rates->log_single_rate);
    for (size_t i = 0; i < tried->count; i++) {
        pp_result_ints(result, "candidate_k")[i] = (int64_t)tried->rates[i].k;
        pp_result_reals(result, "candidate_evidence")[i] = evidence(&tried->rates[i], n);
    }
}

/* Two rates, fitted to the points that are counted. */
typedef struct {
    pp_counted counted;
    pp_kdtree tree;
    candidates tried;
    pp_rates rates;
    double *log_volumes; /* by position in the tree */
    size_t tied;
} classes;

/* The counted points are labelled first, in `scratch`. */
static void report_points(const classes *self, size_t n, double *scratch, pp_result *result)
{
    for (size_t i = 0; i < self->tree.n; i++) {
        const size_t point = self->tree.rows[i];
        const bool is_pile = self->counted.piles && self->counted.piles[point];
        scratch[point] = is_pile ? 1 : pp_rates_probability(&self->rates, self->log_volumes[i]);
    }
    const double threshold = pp_model_real(&result->model, "threshold");
    double *probability = pp_result_reals(result, "probability");
    int64_t *label = pp_result_ints(result, "label");
    for (size_t i = 0; i < n; i++) {
        probability[i] = scratch[pp_stand_in(&self->counted, i)];
        label[i] = pp_is_detected(probability[i], threshold);
    }
}

static pp_status classify(const pp_job *job, pp_arena *memory, const pp_result *result,
                          double resolution, classes *self)
{
    const size_t n = self->counted.points.n;
    PP_TRY(pp_kdtree_build(job, memory, self->counted.points, &self->tree));
    pp_balls balls = {.tree = &self->tree, .window = result->window, .resolution = resolution};
    size_t k = pp_model_size_or(&result->model, "k", 0);
    if (k == 0) {
        pp_job_begin_stage(job, "choosing k", 0.2, 0.3);
        PP_TRY(try_orders(job, memory, balls, &self->tried));
        k = choose_order(&self->tried);
    }
    self->log_volumes = PP_NEW(memory, double, n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    balls.probes = n;
    balls.orders = &k;
    balls.order_count = 1;
    pp_job_begin_stage(job, "finding neighbours", 0.3, 0.95);
    PP_TRY(pp_balls_measure(job, &balls, self->log_volumes, &self->tied));
    return pp_rates_fit(self->log_volumes, n, k, &self->rates, job->err);
}

/* Counts repeated places once. But if piles of copies are all that could be a feature, or too few
 * points are left for k, every copy counts. */
static pp_status classify_places(const pp_job *job, pp_arena *memory, pp_points points,
                                 const pp_dithered *dithered, const pp_result *result,
                                 classes *self)
{
    const double resolution = dithered->resolution.finest;
    pp_job again = *job;
    PP_TRY(pp_count_repeats_once(job, memory, points, dithered, &self->counted));
    if (pp_model_size_or(&result->model, "k", 1) < self->counted.points.n) {
        PP_TRY(classify(job, memory, result, resolution, self));
        if (!self->counted.piles || is_feature(&self->rates, self->tree.n)) {
            return PP_OK;
        }
        again.quiet = true;
    }
    *self = (classes){.counted = pp_count_every_copy(dithered)};
    return classify(&again, memory, result, resolution, self);
}

static pp_status report(const pp_job *job, pp_arena *memory, const classes *self, size_t n,
                        const pp_resolution *resolution, pp_result *result)
{
    double *scratch = PP_NEW(memory, double, self->tree.n);
    if (!scratch) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(pp_result_allocate(result, (pp_extent[]){{"candidates", self->tried.count}, {0}},
                              job->err));
    PP_TRY(pp_job_check(job));
    report_fit(&self->rates, &self->tried, self->tree.n, result);
    if (is_feature(&self->rates, self->tree.n)) {
        report_points(self, n, scratch, result);
    }
    *pp_result_reals(result, "resolution") = resolution->coarsest;
    pp_warn_of_repeats(&self->counted, result);
    if (self->tied > 0) {
        pp_result_warn(result,
                       "%zu points have all %zu neighbours within half the resolution of %g. Their "
                       "distance was taken as that half; a larger k looks further.",
                       self->tied, self->rates.k, resolution->finest);
    }
    return pp_job_check(job);
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    const pp_points points = data->points;
    PP_TRY(pp_require_spread(points, job->err));
    if (pp_model_size_or(model, "k", 1) >= points.n) {
        return PP_FAIL(
            job->err, PP_BAD_DATA,
            "k is %zu, but each point has only %zu neighbours: lower k or leave it unset",
            pp_model_size(model, "k"), points.n - 1);
    }
    PP_TRY(pp_warn_of_remote_rows(job, memory, data, result));
    /* On a grid, distances take a few values, which would pass for two rates. */
    pp_dithered dithered;
    PP_TRY(pp_dither(job, memory, data, pp_model_real_or(model, "resolution", -1), &dithered,
                     &result->window));
    classes found = {0};
    PP_TRY(classify_places(job, memory, points, &dithered, result, &found));
    PP_TRY(report(job, memory, &found, points.n, &dithered.resolution, result));
    PP_TRY(pp_warn_of_uneven_clutter(job, memory, data, result));
    return pp_warn_of_caveats(memory, found.counted.omitted > 0 ? found.counted.points : points,
                              result, job->err);
}

static const pp_option options[] = {
    PP_AUTOMATIC_OPTION("k", PP_TYPE_INT, 1, 1000, "Which neighbour's distance is used"),
    PP_RESOLUTION_OPTION,
    PP_DETECTOR_OPTIONS,
    PP_COMMON_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    PP_DETECTOR_FIELDS,
    {"k", PP_TYPE_INT, "", "The k that was used", .role = PP_ROLE_PLAIN},
    {"evidence", PP_TYPE_REAL, "", "BIC of two rates less that of one; a feature needs more than 0",
     .role = PP_ROLE_PLAIN},
    {"feature_rate", PP_TYPE_REAL, "", "Points per unit volume in the feature; 0 if there is none",
     .role = PP_ROLE_INTENSITY},
    {"clutter_rate", PP_TYPE_REAL, "", "Points per unit volume in the clutter",
     .role = PP_ROLE_INTENSITY},
    {"clutter_share", PP_TYPE_REAL, "", "Share of the points that are clutter",
     .role = PP_ROLE_SHARE},
    {"resolution", PP_TYPE_REAL, "", "The coarsest step to which a coordinate was rounded",
     .role = PP_ROLE_LENGTH},
    {"converged", PP_TYPE_FLAG, "", "Whether the reported rates converged", .role = PP_ROLE_PLAIN},
    {"candidate_k", PP_TYPE_INT, "candidates", "Each k that was tried; none if k was given",
     .role = PP_ROLE_PLAIN},
    {"candidate_evidence", PP_TYPE_REAL, "candidates",
     "The evidence at each k, estimated from up to 8192 points", .role = PP_ROLE_PLAIN},
    {0},
};

const pp_method pp_method_knn = {
    .name = "knn",
    .help = "Separate dense features of any shape from clutter by kth-neighbour distances",
    .options = options,
    .fields = fields,
    .fit = fit,
};
