#include "simulate/draw.h"

/* Each run of this many points has a random stream of its own, so the pattern does not depend on
 * the threads. Changing the number changes the pattern that a seed gives. */
enum { POINTS_PER_STREAM = 4096 };

typedef struct {
    const pp_job *job;
    size_t dim;
    pp_proposal propose;
    const void *context;
    const pp_draws *draws;
    atomic_bool stuck;
} drawing;

static void draw_range(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    drawing *self = context;
    pp_random random = pp_random_stream(self->job->seed, PP_RANDOM_SIMULATION,
                                        (uint32_t)(begin / POINTS_PER_STREAM));
    for (size_t i = begin; i < end && !self->stuck && !pp_job_is_cancelled(self->job); i++) {
        int64_t label = PP_REJECTED;
        for (size_t attempt = 0; label == PP_REJECTED && attempt < PP_MOST_REJECTIONS; attempt++) {
            label = self->propose(self->context, &random, self->draws->coords + i * self->dim);
        }
        if (label == PP_REJECTED) {
            self->stuck = true;
        } else if (self->draws->labels) {
            self->draws->labels[i] = label;
        }
    }
}

pp_status pp_fail_rejected(pp_error *err)
{
    return PP_FAIL(err, PP_FAILED,
                   "%d points in a row fell outside the window: make the pattern smaller, or the "
                   "window larger",
                   PP_MOST_REJECTIONS);
}

pp_status pp_draw_independent(const pp_job *job, size_t dim, pp_proposal propose,
                              const void *context, const pp_draws *draws)
{
    drawing self = {job, dim, propose, context, draws, false};
    PP_TRY(pp_job_for(job, draws->n, POINTS_PER_STREAM, draw_range, &self));
    return self.stuck ? pp_fail_rejected(job->err) : PP_OK;
}

static int64_t propose_uniform(const void *context, pp_random *random, double *point)
{
    const pp_window *window = context;
    window->shape->sample(window, random, point);
    return 0;
}

pp_status pp_draw_uniform(const pp_job *job, const pp_window *window, const pp_draws *draws)
{
    return pp_draw_independent(job, window->dim, propose_uniform, window, draws);
}
