#include "estimators/uniformity/holes.h"

#include "geometry/graph.h"
#include "numeric/order.h"

#include <string.h>

enum { MOST_SPLITS = 199, FEWEST_SPLITS = 19, SPLIT_BUDGET = 4000000 };

typedef struct {
    pp_graph graph;
    uint8_t *added;
    uint32_t *queue, *subtrees, *sizes;
    size_t count; /* of subtrees, which are numbered from 1 */
} forest;

void pp_shuffle_flags(pp_random *random, uint8_t *flags, size_t count)
{
    for (size_t i = count; i > 1; i--) {
        const size_t other = pp_random_below(random, i);
        const uint8_t flag = flags[other];
        flags[other] = flags[i - 1];
        flags[i - 1] = flag;
    }
}

static void plant(pp_arena *memory, const pp_joins *joins, forest *self)
{
    const size_t n = joins->pooled.n;
    pp_link *links = PP_NEW(memory, pp_link, n);
    *self = (forest){.added = PP_NEW(memory, uint8_t, n),
                     .queue = PP_NEW(memory, uint32_t, n),
                     .subtrees = PP_NEW(memory, uint32_t, n),
                     .sizes = PP_NEW(memory, uint32_t, n + 1)};
    for (size_t i = 0; links && i + 1 < n; i++) {
        links[i] = (pp_link){joins->edges[i].from, joins->edges[i].to};
    }
    if (!memory->failed) {
        pp_graph_build(memory, n, &(pp_list){.items = links, .count = n - 1}, 1, &self->graph);
    }
}

/* Returns the size of the largest. */
static double find_subtrees(forest *self)
{
    self->count = pp_graph_components(&self->graph, self->added, self->queue, self->subtrees);
    memset(self->sizes, 0, (self->count + 1) * sizeof *self->sizes);
    double largest = 0;
    for (size_t i = 0; i < self->graph.count; i++) {
        self->sizes[self->subtrees[i]] += self->added[i];
        largest = pp_max(largest, self->sizes[self->subtrees[i]]);
    }
    return largest;
}

static void mark_added(const pp_joins *joins, uint8_t *added)
{
    for (size_t i = 0; i < joins->pooled.n; i++) {
        added[i] = i >= joins->first_count;
    }
}

/* `holes` are subtrees, largest first. Reuses the queue for each subtree's place among them. */
static void report_centres(const pp_trial *trial, const pp_joins *joins, forest *self,
                           const pp_ranked *holes, size_t count)
{
    const size_t dim = joins->pooled.dim;
    double *centres = pp_result_reals(trial->result, "hole_centres");
    memset(self->queue, 0, joins->pooled.n * sizeof *self->queue);
    for (size_t k = 0; k < count; k++) {
        self->queue[holes[k].index] = (uint32_t)k + 1;
    }
    for (size_t i = joins->first_count; i < joins->pooled.n; i++) {
        const size_t hole = self->queue[self->subtrees[i]];
        for (size_t j = 0; hole > 0 && j < dim; j++) {
            centres[(hole - 1) * dim + j] += pp_point(joins->pooled, i)[j] / holes[hole - 1].score;
        }
    }
    for (size_t k = 0; k < count; k++) {
        pp_domain_to_user(trial->domain, centres + k * dim);
    }
}

pp_status pp_report_holes(const pp_trial *trial, const pp_joins *joins)
{
    const size_t n = joins->pooled.n;
    const size_t splits = pp_min_size(pp_max_size(SPLIT_BUDGET / n, FEWEST_SPLITS), MOST_SPLITS);
    forest self;
    plant(trial->memory, joins, &self);
    pp_ranked *holes = PP_NEW(trial->memory, pp_ranked, n - joins->first_count);
    if (trial->memory->failed) {
        return PP_FAIL_MEMORY(trial->job->err);
    }
    double largest[MOST_SPLITS];
    pp_random random = pp_random_stream(trial->job->seed, PP_RANDOM_LAYOUT, 1);
    mark_added(joins, self.added);
    for (size_t split = 0; split < splits; split++) {
        pp_shuffle_flags(&random, self.added, n);
        largest[split] = find_subtrees(&self);
        PP_TRY(pp_job_check(trial->job));
    }
    pp_sort_reals(largest, splits);
    mark_added(joins, self.added);
    find_subtrees(&self);
    const double allowed = pp_model_real(trial->model, "error_rate") * (double)(splits + 1) + 1e-9;
    size_t count = 0;
    for (size_t k = 1; k <= self.count; k++) {
        holes[count] = (pp_ranked){self.sizes[k], k};
        count += (double)(splits + 1 - pp_count_below(largest, splits, self.sizes[k])) <= allowed;
    }
    pp_sort_ranked(holes, count);
    PP_TRY(pp_result_extend(trial->result, (pp_extent[]){{"holes", count}, {0}}, trial->job->err));
    for (size_t k = 0; k < count; k++) {
        pp_result_reals(trial->result, "hole_shares")[k] =
            holes[k].score / (double)(n - joins->first_count);
        pp_result_reals(trial->result, "hole_p_values")[k] =
            1 - (double)pp_count_below(largest, splits, holes[k].score) / (double)(splits + 1);
    }
    report_centres(trial, joins, &self, holes, count);
    return PP_OK;
}
