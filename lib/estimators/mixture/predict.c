#include "estimators/mixture/predict.h"

#include "engines/gaussian/gaussian.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <math.h>

#define POINTS_PER_TASK (16 * PP_BLOCK) /* enough to be worth handing to a thread */

typedef struct {
    pp_points points;
    const double *offsets;
    const pp_mixture_outputs *outputs;
    pp_gaussians gaussians;
    pp_em *em;
    pp_point_blocks *blocks; /* one for each worker */
    double threshold, log_points;
} evaluation;

/* `shares` holds the point's probability for feature k at k * PP_BLOCK. */
static void write_point(const evaluation *self, size_t row, const double *shares, double log_ratio)
{
    const pp_mixture_outputs *out = self->outputs;
    const size_t count = self->gaussians.count;
    double probability = 0;
    size_t likeliest = 0;
    for (size_t k = 0; k < count; k++) {
        probability += shares[k * PP_BLOCK];
        likeliest = shares[k * PP_BLOCK] > shares[likeliest * PP_BLOCK] ? k : likeliest;
    }
    probability = self->gaussians.no_clutter ? 1 : pp_min(probability, 1);
    const size_t label = pp_is_detected(probability, self->threshold) ? likeliest + 1 : 0;
    if (out->probability) {
        out->probability[row] = probability;
    }
    if (out->intensity) {
        out->intensity[row] =
            pp_exp_finite(self->log_points + self->gaussians.log_clutter + log_ratio);
    }
    if (out->label) {
        out->label[row] = (int64_t)label;
    }
    if (out->real_label) {
        out->real_label[row] = (double)label;
    }
    if (out->memberships) {
        double *memberships = out->memberships + row * (count + 1);
        memberships[0] = self->gaussians.no_clutter ? 0 : exp(-log_ratio);
        for (size_t k = 0; k < count; k++) {
            memberships[k + 1] = shares[k * PP_BLOCK];
        }
    }
}

static void evaluate_range(void *context, size_t begin, size_t end, size_t worker)
{
    const evaluation *self = context;
    pp_point_blocks *blocks = &self->blocks[worker];
    const double *offsets = self->offsets ? self->offsets + begin : NULL;
    pp_point_blocks_fill(blocks,
                         (pp_points){pp_point(self->points, begin), end - begin, self->points.dim});
    for (size_t first = 0; first < blocks->n; first += PP_BLOCK) {
        double log_ratios[PP_BLOCK];
        const double *shares =
            pp_em_explain(self->em, blocks, offsets, first / PP_BLOCK, worker, log_ratios);
        for (size_t i = 0; i < PP_BLOCK && first + i < blocks->n; i++) {
            write_point(self, begin + first + i, shares + i, log_ratios[i]);
        }
    }
}

static pp_gaussians read_gaussians(const pp_result *result)
{
    const double clutter = *pp_result_reals(result, "clutter_share");
    const double log_share = clutter == 0 ? 0 : log(clutter);
    return (pp_gaussians){.dim = result->dim,
                          .count = (size_t)*pp_result_ints(result, "n_features"),
                          .axes = pp_result_reals(result, "axes"),
                          .variances = pp_result_reals(result, "variances"),
                          .log_clutter = log_share - *pp_result_reals(result, "log_volume"),
                          .no_clutter = clutter == 0};
}

pp_status pp_mixture_evaluate(const pp_job *job, pp_arena *memory, const pp_result *result,
                              pp_points points, const double *offsets,
                              const pp_mixture_outputs *outputs)
{
    const size_t workers = pp_pool_size(job->pool);
    evaluation self = {.points = points,
                       .offsets = offsets,
                       .outputs = outputs,
                       .gaussians = read_gaussians(result),
                       .threshold = pp_model_real(&result->model, "threshold"),
                       .log_points = log(*pp_result_reals(result, "total_weight"))};
    self.em = pp_em_create(memory, self.gaussians.count, points.dim, workers);
    self.blocks = PP_NEW(memory, pp_point_blocks, workers);
    for (size_t w = 0; w < workers && !memory->failed; w++) {
        pp_point_blocks_reserve(memory, POINTS_PER_TASK, points.dim, &self.blocks[w]);
    }
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    pp_em_load(self.em, &self.gaussians, pp_result_reals(result, "weights"),
               pp_result_reals(result, "means"));
    return pp_job_for(job, points.n, POINTS_PER_TASK, evaluate_range, &self);
}
