#include "estimators/mixture/predict.h"

#include "engines/gaussian/pass.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <math.h>

#define POINTS_PER_TASK (16 * PP_BLOCK)

typedef struct {
    pp_points points;
    const double *offsets;
    const pp_mixture_outputs *outputs;
    pp_density density;
    pp_pass pass;
    pp_point_blocks *blocks; /* one for each worker */
    double threshold, log_points;
} evaluation;

/* `shares` holds the point's probability for feature k at k * PP_BLOCK. */
static void write_point(const evaluation *self, size_t row, const double *shares, double log_ratio)
{
    const pp_mixture_outputs *out = self->outputs;
    const size_t count = self->density.count;
    double probability = 0;
    size_t likeliest = 0;
    for (size_t k = 0; k < count; k++) {
        probability += shares[k * PP_BLOCK];
        likeliest = shares[k * PP_BLOCK] > shares[likeliest * PP_BLOCK] ? k : likeliest;
    }
    probability = self->density.no_clutter ? 1 : pp_min(probability, 1);
    const size_t label = pp_is_detected(probability, self->threshold) ? likeliest + 1 : 0;
    if (out->probability) {
        out->probability[row] = probability;
    }
    if (out->intensity) {
        out->intensity[row] =
            pp_exp_finite(self->log_points + self->density.log_clutter + log_ratio);
    }
    if (out->label) {
        out->label[row] = (int64_t)label;
    }
    if (out->real_label) {
        out->real_label[row] = (double)label;
    }
    for (size_t k = 0; out->memberships && k <= count; k++) {
        out->memberships[row * (count + 1) + k] = k > 0 ? shares[(k - 1) * PP_BLOCK]
                                                  : self->density.no_clutter ? 0
                                                                             : exp(-log_ratio);
    }
}

static void evaluate_range(void *context, size_t begin, size_t end, size_t worker)
{
    const evaluation *self = context;
    pp_point_blocks *blocks = &self->blocks[worker];
    const pp_kernel_scratch *scratch = &self->pass.scratch[worker];
    const pp_kernel_input input = {blocks, &self->density,
                                   .offsets = self->offsets ? self->offsets + begin : NULL};
    pp_point_blocks_fill(blocks,
                         (pp_points){pp_point(self->points, begin), end - begin, self->points.dim});
    for (size_t first = 0; first < blocks->n; first += PP_BLOCK) {
        double log_ratios[PP_BLOCK];
        self->pass.kernels->explain(&input, first / PP_BLOCK, scratch, log_ratios);
        for (size_t i = 0; i < PP_BLOCK && first + i < blocks->n; i++) {
            write_point(self, begin + first + i, scratch->shares + i, log_ratios[i]);
        }
    }
}

static void read_density(const pp_result *result, size_t count, pp_density *density)
{
    density->axes = pp_result_reals(result, "axes");
    density->variances = pp_result_reals(result, "variances");
    const double clutter = *pp_result_reals(result, "clutter_share");
    density->no_clutter = clutter == 0;
    density->log_clutter =
        (density->no_clutter ? 0 : log(clutter)) - *pp_result_reals(result, "log_volume");
    for (size_t k = 0; k < count; k++) {
        pp_density_set_term(density, k, pp_result_reals(result, "weights")[k],
                            pp_result_reals(result, "means") + k * result->dim);
    }
}

pp_status pp_mixture_evaluate(const pp_job *job, pp_arena *memory, const pp_result *result,
                              pp_points points, const double *offsets,
                              const pp_mixture_outputs *outputs)
{
    const size_t count = (size_t)*pp_result_ints(result, "n_features");
    const size_t workers = pp_pool_size(job->pool);
    evaluation self = {.points = points,
                       .offsets = offsets,
                       .outputs = outputs,
                       .threshold = pp_model_real(&result->model, "threshold"),
                       .log_points = log(*pp_result_reals(result, "total_weight"))};
    pp_density_reserve(memory, count, points.dim, &self.density);
    pp_pass_reserve(memory, count, points.dim, workers, &self.pass);
    self.blocks = PP_NEW(memory, pp_point_blocks, workers);
    for (size_t w = 0; w < workers && !memory->failed; w++) {
        pp_point_blocks_reserve(memory, POINTS_PER_TASK, points.dim, &self.blocks[w]);
    }
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    read_density(result, count, &self.density);
    return pp_job_for(job, points.n, POINTS_PER_TASK, evaluate_range, &self);
}
