/* Drawing points from a fitted mixture. */
#include "engines/gaussian_search/gaussian_search.h"

#include "numeric/order.h"
#include "simulate/draw.h"

typedef struct {
    const pp_window *window;
    size_t count;
    const double *means, *axes, *variances;
    double *running_sums; /* clutter, then each feature */
} mixture;

static int64_t propose(const void *context, pp_random *random, double *point)
{
    const mixture *self = context;
    const size_t dim = self->window->dim;
    const size_t label = pp_draw_by_weight(random, self->running_sums, self->count + 1);
    if (label == 0) {
        self->window->shape->sample(self->window, random, point);
        return 0;
    }
    const size_t first = (label - 1) * dim;
    for (size_t i = 0; i < dim; i++) {
        const double along = sqrt(self->variances[first + i]) * pp_random_normal(random);
        for (size_t j = 0; j < dim; j++) {
            point[j] = (i == 0 ? self->means[first + j] : point[j]) +
                       along * self->axes[(first + i) * dim + j];
        }
    }
    return self->window->shape->contains(self->window, point) ? (int64_t)label : PP_REJECTED;
}

pp_status pp_mixture_sample(const pp_job *job, pp_arena *memory, const pp_result *result,
                            const pp_draws *draws)
{
    if (!result->window) {
        return PP_FAIL(
            job->err, PP_UNSUPPORTED,
            "the fit had no window to draw clutter from: set one on the dataset, and fit again");
    }
    mixture self = {result->window,
                    (size_t)*pp_result_ints(result, "n_features"),
                    pp_result_reals(result, "means"),
                    pp_result_reals(result, "axes"),
                    pp_result_reals(result, "variances"),
                    NULL};
    self.running_sums = PP_NEW(memory, double, self.count + 1);
    if (!self.running_sums) {
        return PP_FAIL_MEMORY(job->err);
    }
    self.running_sums[0] = *pp_result_reals(result, "clutter_share") *
                           exp(result->window->log_volume - *pp_result_reals(result, "log_volume"));
    for (size_t k = 0; k < self.count; k++) {
        self.running_sums[k + 1] = self.running_sums[k] + pp_result_reals(result, "weights")[k];
    }
    const pp_status status = pp_draw_independent(job, result->dim, propose, &self, draws);
    if (status == PP_FAILED) {
        return PP_FAIL(
            job->err, PP_BAD_DATA,
            "the fitted features lie almost wholly outside the window, so no point can be "
            "drawn: give the coordinates like scales, or fit in a larger window");
    }
    return status;
}

bool pp_mixture_is_usable(const pp_result *result)
{
    const size_t count = pp_result_array(result, "weights")->count;
    return count <= PP_MOST_FEATURES && *pp_result_ints(result, "n_features") == (int64_t)count;
}
