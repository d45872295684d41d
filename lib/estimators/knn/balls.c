#include "estimators/knn/balls.h"

#include "core/scalar.h"
#include "numeric/special.h"

#include <math.h>
#include <stdatomic.h>

enum { PROBES_PER_TASK = 256, CACHE_LINE_NEIGHBOURS = 4 };

typedef struct {
    const pp_job *job;
    const pp_balls *balls;
    double log_unit_volume;
    pp_neighbour *nearest; /* `stride` for each worker */
    size_t stride;
    double *log_volumes;
    atomic_size_t tied;
} survey;

static double log_ball_volume(const survey *self, const double *centre, double squared_distance)
{
    const pp_balls *balls = self->balls;
    const double radius = pp_max(sqrt(squared_distance), balls->resolution / 2);
    const double share =
        balls->window ? balls->window->ball_share(balls->window, centre, radius) : 1;
    return self->log_unit_volume + (double)balls->tree->dim * log(radius) +
           (share < 1 ? log(share) : 0);
}

static void measure_probes(void *context, size_t begin, size_t end, size_t worker)
{
    survey *self = context;
    const pp_balls *balls = self->balls;
    pp_neighbour *nearest = self->nearest + worker * self->stride;
    const size_t largest = balls->orders[balls->order_count - 1];
    double centre[PP_MAX_DIM];
    size_t tied = 0;
    for (size_t i = begin; i < end && !pp_job_is_cancelled(self->job); i++) {
        pp_kdtree_point(balls->tree, pp_balls_position(balls, i), centre);
        pp_kdtree_nearest(balls->tree, centre, largest + 1, nearest);
        tied += 4 * nearest[largest].squared_distance < balls->resolution * balls->resolution;
        for (size_t o = 0; o < balls->order_count; o++) {
            self->log_volumes[o * balls->probes + i] =
                log_ball_volume(self, centre, nearest[balls->orders[o]].squared_distance);
        }
    }
    atomic_fetch_add(&self->tied, tied);
}

pp_status pp_balls_measure(const pp_job *job, const pp_balls *balls, double *log_volumes,
                           size_t *tied)
{
    pp_arena memory = {0};
    survey self = {.job = job, .balls = balls};
    self.log_unit_volume = pp_log_unit_ball_volume(balls->tree->dim);
    self.stride = balls->orders[balls->order_count - 1] + 1 + CACHE_LINE_NEIGHBOURS;
    self.nearest = PP_NEW(&memory, pp_neighbour, pp_pool_size(job->pool) * self.stride);
    self.log_volumes = log_volumes;
    const pp_status status =
        memory.failed ? PP_FAIL_MEMORY(job->err)
                      : pp_job_for(job, balls->probes, PROBES_PER_TASK, measure_probes, &self);
    pp_arena_release(&memory);
    if (tied) {
        *tied = self.tied;
    }
    return status;
}
