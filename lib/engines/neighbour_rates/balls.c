/* The volumes of the balls that reach from points to their kth neighbours. */
#include "engines/neighbour_rates/neighbour_rates.h"

#include "geometry/neighbours/neighbours.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <math.h>
#include <stdatomic.h>

enum {
    PROBES_PER_TASK = 256,     /* enough searches to be worth handing to a thread */
    CACHE_LINE_NEIGHBOURS = 4, /* 64 bytes of padding, so that workers share no cache line */
};

typedef struct {
    const pp_job *job;
    const pp_balls *balls;
    size_t largest; /* the last of the orders */
    double log_unit_volume;
    pp_neighbour *nearest; /* `stride` for each worker */
    size_t stride;
    double *log_volumes;
    atomic_size_t tied;
} measurement;

static void measure_probe(void *context, size_t probe, const pp_neighbour *nearest)
{
    measurement *self = context;
    const pp_balls *balls = self->balls;
    double centre[PP_MAX_DIM];
    pp_kdtree_point(balls->tree, pp_balls_position(balls, probe), centre);
    for (size_t o = 0; o < balls->order_count; o++) {
        const double radius =
            pp_max(sqrt(nearest[balls->orders[o]].squared_distance), balls->resolution / 2);
        const double share =
            balls->window ? balls->window->shape->ball_share(balls->window, centre, radius) : 1;
        self->log_volumes[o * balls->probes + probe] = self->log_unit_volume +
                                                       (double)balls->tree->dim * log(radius) +
                                                       (share < 1 ? log(share) : 0);
    }
    if (4 * nearest[self->largest].squared_distance < balls->resolution * balls->resolution) {
        atomic_fetch_add(&self->tied, 1);
    }
}

static void search_from_probes(void *context, size_t begin, size_t end, size_t worker)
{
    measurement *self = context;
    pp_neighbour *nearest = self->nearest + worker * self->stride;
    double centre[PP_MAX_DIM];
    for (size_t probe = begin; probe < end && !pp_job_is_cancelled(self->job); probe++) {
        pp_kdtree_point(self->balls->tree, pp_balls_position(self->balls, probe), centre);
        pp_kdtree_nearest(self->balls->tree, centre, self->largest + 1, nearest);
        measure_probe(self, probe, nearest);
    }
}

static pp_status measure_some(measurement *self)
{
    const pp_job *job = self->job;
    pp_arena memory = {0};
    self->stride = self->largest + 1 + CACHE_LINE_NEIGHBOURS;
    self->nearest = PP_NEW(&memory, pp_neighbour, pp_pool_size(job->pool) * self->stride);
    const pp_status status = memory.failed ? PP_FAIL_MEMORY(job->err)
                                           : pp_job_for(job, self->balls->probes, PROBES_PER_TASK,
                                                        search_from_probes, self);
    pp_arena_release(&memory);
    return status;
}

pp_status pp_balls_measure(const pp_job *job, const pp_balls *balls, double *log_volumes,
                           size_t *tied)
{
    measurement self = {
        .job = job, .balls = balls, .largest = balls->orders[balls->order_count - 1]};
    self.log_unit_volume = pp_log_unit_ball_volume(balls->tree->dim);
    self.log_volumes = log_volumes;
    if (balls->probes == balls->tree->n) {
        PP_TRY(pp_visit_neighbours(job, balls->tree, NULL, self.largest + 1, measure_probe, &self));
    } else {
        PP_TRY(measure_some(&self));
    }
    if (tied) {
        *tied = self.tied;
    }
    return PP_OK;
}
