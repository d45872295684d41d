/* Drawing new points from a stored fit. */
#include "estimators/detect/stored.h"

#include "numeric/order.h"
#include "simulate/draw.h"

#define LEAST_TAIL 1e-15 /* that pp_normal_quantile takes */

typedef struct {
    pp_stored_fit fit;
    double highest_trend;
    double *running_sums; /* that height over the whole window, then each piece's count */
} sampler;

/* The trend is drawn by thinning uniform points. Every rejection starts afresh with the choice of a
 * term, which keeps the terms in proportion to what they hold within the window. */
static int64_t propose(const void *context, pp_random *random, double *point)
{
    const sampler *self = context;
    const pp_frame *frame = &self->fit.frame;
    const size_t term = pp_draw_by_weight(random, self->running_sums, self->fit.count + 1);
    double working[PP_SPACE] = {0};
    if (term == 0) {
        frame->window->shape->sample(frame->window, random, point);
        pp_frame_enter(frame, point, working);
        const double height = pp_random_uniform(random) * self->highest_trend;
        return height < pp_trend_at(&self->fit.trend, working) ? 0 : PP_REJECTED;
    }
    const pp_piece *piece = &self->fit.pieces[term - 1];
    double shares[PP_SPACE] = {0};
    for (size_t j = 0; j < frame->dim; j++) {
        shares[j] = pp_clamp(pp_random_uniform(random), LEAST_TAIL, 1 - LEAST_TAIL);
    }
    pp_piece_quantile(piece, shares, working);
    pp_frame_leave(frame, working, point);
    return frame->window->shape->contains(frame->window, point) ? (int64_t)piece->feature
                                                                : PP_REJECTED;
}

pp_status pp_detect_sample(const pp_job *job, pp_arena *memory, const pp_result *result,
                           const pp_draws *draws)
{
    sampler self = {0};
    PP_TRY(pp_detect_load(memory, result, &self.fit, job->err));
    self.running_sums = PP_NEW(memory, double, self.fit.count + 1);
    if (!self.running_sums) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t node = 0; node < pp_trend_nodes(&self.fit.trend); node++) {
        self.highest_trend = pp_max(self.highest_trend, self.fit.trend.values[node]);
    }
    double highest_factor = 1;
    for (size_t layer = 0; layer < PP_LAYERS && self.fit.trend.layers; layer++) {
        highest_factor = pp_max(highest_factor, self.fit.trend.layers[layer]);
    }
    self.highest_trend *= highest_factor;
    self.running_sums[0] = self.highest_trend;
    for (size_t k = 0; k < self.fit.count; k++) {
        self.running_sums[k + 1] = self.running_sums[k] + self.fit.pieces[k].count;
    }
    return pp_draw_independent(job, result->dim, propose, &self, draws);
}
