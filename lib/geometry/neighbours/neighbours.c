#include "geometry/neighbours/neighbours.h"

#include "geometry/neighbours/leaf_search.h"

#include <math.h>

#define LEAF PP_KDTREE_LEAF

typedef struct {
    const pp_job *job;
    const pp_leaf_kernels *kernels;
    pp_leaf_query query;
    pp_neighbour_visitor visit;
    void *context;
    /* Each worker has `stride` slots in each of the three arrays. */
    size_t stride;
    double *distances, *positions;
    pp_neighbour *nearest;
} neighbour_search;

static void visit_range(void *context, size_t begin, size_t end, size_t worker)
{
    const neighbour_search *self = context;
    const size_t k = self->query.k;
    double *distances = self->distances + worker * self->stride;
    double *positions = self->positions + worker * self->stride;
    pp_neighbour *nearest = self->nearest + worker * self->stride;
    for (size_t first = begin; first < end && !pp_job_is_cancelled(self->job); first += LEAF) {
        for (size_t i = 0; i < k * LEAF; i++) {
            distances[i] = INFINITY;
        }
        self->kernels->search(&self->query, first, distances, positions);
        for (size_t lane = 0; lane < LEAF && first + lane < end; lane++) {
            for (size_t place = 0; place < k; place++) {
                nearest[place] = (pp_neighbour){distances[place * LEAF + lane],
                                                (uint32_t)positions[place * LEAF + lane]};
            }
            self->visit(self->context, first + lane, nearest);
        }
    }
}

pp_status pp_visit_neighbours(const pp_job *job, const pp_kdtree *tree, const double *periods,
                              size_t k, pp_neighbour_visitor visit, void *context)
{
    pp_arena memory = {0};
    neighbour_search self = {.job = job,
                             .query = {.tree = tree, .periods = periods, .k = k},
                             .visit = visit,
                             .context = context};
    self.kernels = PP_KERNELS_FOR(pp_leaf_kernels, pp_best_isa());
    /* A gap of 512 doubles is a page, so no thread's prefetching takes another's cache lines. */
    self.stride = k * LEAF + 512;
    const size_t count = pp_pool_size(job->pool) * self.stride;
    self.distances = PP_NEW(&memory, double, count);
    self.positions = PP_NEW(&memory, double, count);
    self.nearest = PP_NEW(&memory, pp_neighbour, count);
    /* A leaf takes far longer in many dimensions, so a task then has fewer of them. */
    const size_t grain = LEAF * (tree->dim <= 3 ? 128 : 8);
    const pp_status status = memory.failed ? PP_FAIL_MEMORY(job->err)
                                           : pp_job_for(job, tree->n, grain, visit_range, &self);
    pp_arena_release(&memory);
    return status;
}
