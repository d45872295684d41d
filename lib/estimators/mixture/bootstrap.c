/* Each replicate gives every point a random weight, and runs EM from the estimate. Its features are
 * matched to the estimate's and reported like them, into a spare result. */
#include "estimators/mixture/bootstrap.h"

#include "estimators/mixture/sharpen.h"
#include "numeric/order.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 1e-3 /* in log-likelihood: a twentieth of a standard error */

static const struct {
    const char *estimate, *error, *bounds;
} quantities[] = {
    {"weights", "weights_se", "weights_bounds"},
    {"means", "means_se", "means_bounds"},
    {"covariances", "covariances_se", "covariances_bounds"},
    {"strikes", "strikes_se", "strikes_bounds"},
    {"lengths", "lengths_se", "lengths_bounds"},
    {"widths", "widths_se", "widths_bounds"},
    {"shape", "shape_se", "shape_bounds"},
    {"clutter_share", "clutter_share_se", "clutter_share_bounds"},
    {"mark_slope", "mark_slope_se", "mark_slope_bounds"},
};

typedef struct {
    const pp_job *job;
    const pp_em_data *em_data;
    const pp_selection *selection;
    pp_result *result, *spare;
    pp_point_blocks points;
    pp_problem problem;
    pp_fit fit;
    double *weights, *log_ratios;
    double *draws[PP_COUNT_OF(quantities)]; /* for each number of a quantity, each replicate */
    size_t wanted, kept;
} resampler;

/* A point of weight w gets the sum of w exponential numbers. */
static void draw_weights(resampler *self, size_t replicate)
{
    const pp_point_blocks *whole = &self->em_data->whole;
    pp_random random = pp_random_stream(self->job->seed, PP_RANDOM_BOOTSTRAP, (uint32_t)replicate);
    self->points.total = 0;
    for (size_t i = 0; i < whole->n; i++) {
        const double weight = whole->weights ? whole->weights[i] : 1;
        if (weight == 1) {
            self->weights[i] = -log(pp_random_uniform(&random));
        } else if (weight > 0) {
            self->weights[i] = pp_random_gamma(&random, weight);
        } else {
            self->weights[i] = 0;
        }
        self->points.total += self->weights[i];
    }
}

/* How unlike the replicate's feature k is to the estimate's in that place: the divergence of
 * Kullback and Leibler, taken along the estimate's axes. */
static double divergence(const resampler *self, size_t place, size_t k)
{
    const size_t dim = self->points.dim;
    const double *record = self->fit.moments + k * pp_record_size(dim);
    const double *mean = pp_result_reals(self->result, "means") + place * dim;
    const double *axis = pp_result_reals(self->result, "axes") + place * dim * dim;
    const double *variances = pp_result_reals(self->result, "variances") + place * dim;
    double sum = 0;
    for (size_t i = 0; i < dim; i++, axis += dim) {
        double shift = 0;
        double variance = 0;
        for (size_t j = 0; j < dim; j++) {
            shift += axis[j] * (PP_MEAN(record)[j] - mean[j]);
            variance += axis[j] * pp_dot(axis, PP_COVARIANCE(record, dim) + j * dim, dim);
        }
        const double ratio =
            pp_max(variance, self->problem.constraints.least_variance) / variances[i];
        sum += shift * shift / variances[i] + ratio - log(ratio);
    }
    return sum;
}

/* Features mostly keep their places. Two are swapped whenever that brings them nearer by more than
 * rounding, which ensures that the swapping ends. */
static void match_features(const resampler *self, size_t *order)
{
    for (size_t k = 0; k < self->fit.count; k++) {
        order[k] = k;
    }
    for (bool swapped = true; swapped;) {
        swapped = false;
        for (size_t a = 0; a < self->fit.count; a++) {
            for (size_t b = 0; b < a; b++) {
                if (divergence(self, a, order[b]) + divergence(self, b, order[a]) + 1e-6 <
                    (divergence(self, a, order[a]) + divergence(self, b, order[b])) * (1 - 1e-9)) {
                    const size_t first = order[a];
                    order[a] = order[b];
                    order[b] = first;
                    swapped = true;
                }
            }
        }
    }
}

static void keep_replicate(resampler *self)
{
    pp_em *em = self->selection->candidates.em;
    const double *offsets =
        pp_load_sharpened_fit(self->job, self->selection, &self->problem, &self->fit);
    size_t order[PP_MOST_FEATURES];
    match_features(self, order);
    pp_mixture_report_fit(&self->problem.constraints, &self->fit, em, order, self->spare);
    double *strikes = pp_result_reals(self->spare, "strikes");
    for (size_t k = 0; k < self->fit.count; k++) { /* the same direction, nearest the estimate */
        strikes[k] -= 180 * round((strikes[k] - pp_result_reals(self->result, "strikes")[k]) / 180);
    }
    for (size_t q = 0; q < PP_COUNT_OF(quantities); q++) {
        const pp_array *values = pp_result_array(self->spare, quantities[q].estimate);
        for (size_t i = 0; i < values->count; i++) {
            self->draws[q][i * self->wanted + self->kept] = ((const double *)values->items)[i];
        }
    }
    self->kept++;
    pp_em_log_ratios(em, self->job, &self->points, offsets, self->log_ratios);
    const bool no_clutter = pp_em_gaussians(em).no_clutter;
    double *means = pp_result_reals(self->result, "bootstrap_probability");
    double *squares = pp_result_reals(self->result, "bootstrap_probability_se");
    for (size_t i = 0; i < self->points.n; i++) { /* Welford's updates */
        const size_t point = self->em_data->tree.rows[i];
        const double probability = no_clutter ? 1 : -expm1(-self->log_ratios[i]);
        const double change = probability - means[point];
        means[point] += change / (double)self->kept;
        squares[point] += change * (probability - means[point]);
    }
}

/* Interpolates between the sorted values, of which the ith has i / (count + 1) of the distribution
 * below it. */
static double quantile(const double *sorted, size_t count, double share)
{
    const double place = pp_clamp(share * (double)(count + 1) - 1, 0, (double)count - 1);
    const size_t below = pp_min_size((size_t)place, count - 2);
    return sorted[below] + (place - (double)below) * (sorted[below + 1] - sorted[below]);
}

static void summarise(const resampler *self)
{
    const double tail = (1 - pp_model_real(&self->result->model, "confidence")) / 2;
    const double count = (double)self->kept;
    for (size_t q = 0; q < PP_COUNT_OF(quantities); q++) {
        for (size_t i = 0; i < pp_result_array(self->spare, quantities[q].estimate)->count; i++) {
            double *values = self->draws[q] + i * self->wanted;
            pp_sort_reals(values, self->kept);
            const double median = values[self->kept / 2];
            double sum = 0;
            double squares = 0;
            for (size_t r = 0; r < self->kept; r++) {
                sum += values[r] - median;
                squares += (values[r] - median) * (values[r] - median);
            }
            pp_result_reals(self->result, quantities[q].error)[i] =
                sqrt(pp_max(squares - sum * sum / count, 0) / (count - 1));
            double *bounds = pp_result_reals(self->result, quantities[q].bounds) + 2 * i;
            bounds[0] = quantile(values, self->kept, tail);
            bounds[1] = quantile(values, self->kept, 1 - tail);
        }
    }
    double *squares = pp_result_reals(self->result, "bootstrap_probability_se");
    for (size_t i = 0; i < self->points.n; i++) {
        squares[i] = sqrt(pp_max(squares[i], 0) / (count - 1));
    }
}

static pp_status reserve(pp_arena *memory, resampler *self)
{
    const pp_fit *estimate = pp_selected(self->selection);
    const size_t places = self->points.blocks * PP_BLOCK;
    PP_TRY(pp_result_allocate(self->spare, (pp_extent[]){{"features", estimate->count}, {0}},
                              self->job->err));
    self->points.weights = self->weights = PP_NEW(memory, double, places);
    self->log_ratios = PP_NEW(memory, double, places);
    self->fit.moments = PP_NEW(memory, double, estimate->count *pp_record_size(self->points.dim));
    for (size_t q = 0; q < PP_COUNT_OF(quantities); q++) {
        self->draws[q] =
            PP_NEW(memory, double,
                   self->wanted *pp_result_array(self->spare, quantities[q].estimate)->count);
    }
    self->problem.points = &self->points;
    self->problem.tolerance = pp_max(self->problem.tolerance, TOLERANCE / self->points.total);
    /* A small feature's weight varies much among replicates, and it should seldom collapse. */
    self->problem.least_support /= 4;
    return memory->failed ? PP_FAIL_MEMORY(self->job->err) : PP_OK;
}

static pp_status run(pp_arena *memory, resampler *self)
{
    PP_TRY(reserve(memory, self));
    pp_job_begin_stage(self->job, "resampling", 0.9, 0.99);
    for (size_t replicate = 0; replicate < self->wanted && !pp_job_should_wrap_up(self->job);
         replicate++) {
        draw_weights(self, replicate);
        pp_fit_copy(self->points.dim, pp_selected(self->selection), &self->fit);
        self->fit.iterations = 0;
        pp_fit_to_end(self->selection->candidates.em, self->job, &self->problem,
                      &self->selection->marks, &self->fit);
        if (self->fit.stop > PP_STOP_INTERRUPTED) {
            keep_replicate(self);
        }
        pp_job_progress(self->job, (double)replicate / (double)self->wanted);
    }
    *pp_result_ints(self->result, "n_replicates") = (int64_t)self->kept;
    if (self->kept >= 2) {
        summarise(self);
    }
    /* Losing over 2 % of the replicates could lose most of one tail of a 95 % interval. */
    if (self->kept < pp_max_size(self->wanted - self->wanted / 50, 2)) {
        pp_result_warn(
            self->result,
            "Only %zu of %zu replicates were kept, as a feature collapsed or the fit was "
            "finished early. Standard errors and bounds are too small, or 0.",
            self->kept, self->wanted);
    }
    *pp_result_ints(self->result, "converged") &= !pp_job_should_wrap_up(self->job);
    return pp_job_check(self->job);
}

pp_status pp_bootstrap(const pp_job *job, pp_arena *memory, const pp_em_data *em_data,
                       const pp_selection *selection, pp_result *result)
{
    resampler self = {job,
                      em_data,
                      selection,
                      result,
                      pp_result_create(&result->model, 0, result->dim),
                      em_data->whole,
                      selection->plan.problem,
                      .wanted = pp_model_size(&result->model, "bootstrap")};
    const pp_status status = self.spare ? run(memory, &self) : PP_FAIL_MEMORY(job->err);
    pp_result_destroy(self.spare);
    return status;
}
