#include "estimators/uniformity/mst/holes.h"

#include "geometry/neighbours/graph.h"
#include "numeric/order.h"

#include <string.h>

enum {
    /* Random splits of the tree give p-values in steps of 1/200, or of 1/20 at the coarsest. They
     * are cut short when they would visit more than SPLIT_BUDGET nodes in all. */
    MOST_SPLITS = 199,
    FEWEST_SPLITS = 19,
    SPLIT_BUDGET = 4000000,

    /* Outside a hole, this many nearest neighbours are all added points only 1 time in 32. */
    INTERIOR_NEIGHBOURS = 5
};

/* Nodes are positions in the k-d tree, where neighbours are near in memory. */
typedef struct {
    pp_graph graph;
    uint8_t *added;
    uint32_t *queue, *subtrees, *sizes;
    size_t count; /* of subtrees, which are numbered from 1 */
} hole_search;

void pp_shuffle_flags(pp_random *random, uint8_t *flags, size_t count)
{
    for (size_t i = count; i > 1; i--) {
        const size_t other = pp_random_below(random, i);
        const uint8_t flag = flags[other];
        flags[other] = flags[i - 1];
        flags[i - 1] = flag;
    }
}

static pp_status begin_search(const pp_job *job, pp_arena *memory, const pp_joins *joins,
                              hole_search *self)
{
    const size_t n = joins->pooled.n;
    pp_link *links = PP_NEW(memory, pp_link, n);
    *self = (hole_search){.added = PP_NEW(memory, uint8_t, n),
                          .queue = PP_NEW(memory, uint32_t, n),
                          .subtrees = PP_NEW(memory, uint32_t, n),
                          .sizes = PP_NEW(memory, uint32_t, n + 1)};
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    uint32_t *positions = self->queue;
    for (uint32_t i = 0; i < n; i++) {
        positions[joins->tree.rows[i]] = i;
    }
    for (size_t i = 0; i + 1 < n; i++) {
        links[i] = (pp_link){positions[joins->edges[i].from], positions[joins->edges[i].to]};
    }
    PP_TRY(pp_job_check(job));
    return pp_graph_build(job, memory, n, &(pp_list){.items = links, .count = n - 1}, 1,
                          &self->graph);
}

/* Finds the subtrees that hold only added points, and returns the size of the largest. */
static double find_subtrees(hole_search *self)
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
        added[i] = joins->tree.rows[i] >= joins->first_count;
    }
}

typedef struct {
    double p_value;
    uint32_t first, count; /* its nodes, in the search's queue */
} hole;

/* Moves a node from the added ones to the end of the hole. */
static void add_to_hole(hole_search *self, hole *growing, uint32_t node)
{
    if (self->added[node]) {
        self->added[node] = 0;
        self->queue[growing->first + growing->count++] = node;
    }
}

/* The tree cuts one hole into several subtrees. So a hole grows along the tree, and also to the
 * neighbours of a point that has only added points about it. */
static void grow_hole(const pp_joins *joins, hole_search *self, hole *growing)
{
    for (size_t i = growing->first; i < growing->first + growing->count; i++) {
        const uint32_t node = self->queue[i];
        for (size_t k = self->graph.starts[node]; k < self->graph.starts[node + 1]; k++) {
            add_to_hole(self, growing, self->graph.neighbours[k]);
        }
        pp_neighbour nearest[INTERIOR_NEIGHBOURS + 1];
        pp_kdtree_nearest(&joins->tree, pp_point(joins->pooled, joins->tree.rows[node]),
                          INTERIOR_NEIGHBOURS + 1, nearest);
        bool interior = true;
        for (size_t k = 0; k <= INTERIOR_NEIGHBOURS; k++) {
            interior &= self->subtrees[nearest[k].position] > 0;
        }
        for (size_t k = 0; k <= INTERIOR_NEIGHBOURS && interior; k++) {
            add_to_hole(self, growing, nearest[k].position);
        }
    }
}

/* Returns the share of splits, the data's included, whose largest subtree has at least this size.
 */
static double subtree_p_value(const double *largest, size_t splits, double size)
{
    return 1 - (double)pp_count_below(largest, splits, size) / (double)(splits + 1);
}

/* Grows a hole from each significant subtree, the largest first. `largest` holds the size of the
 * largest subtree in each random split, sorted. */
static void find_holes(const pp_test_request *request, const pp_joins *joins, hole_search *self,
                       const double *largest, size_t splits, pp_list *holes)
{
    const double level = pp_model_real(request->model, "error_rate") + 1e-12; /* for rounding */
    pp_list significant_nodes = {.memory = request->memory};
    for (size_t i = 0; i < self->graph.count; i++) {
        const double size = self->sizes[self->subtrees[i]];
        if (size > largest[0] && subtree_p_value(largest, splits, size) <= level) {
            PP_PUSH(&significant_nodes, pp_ranked, ((pp_ranked){size, i}));
        }
    }
    pp_ranked *ranked = significant_nodes.items;
    uint32_t used = 0;
    if (significant_nodes.count > 0) {
        pp_sort_ranked(ranked, significant_nodes.count);
    }
    for (size_t i = 0; i < significant_nodes.count; i++) {
        hole found = {subtree_p_value(largest, splits, ranked[i].score), used, 0};
        add_to_hole(self, &found, (uint32_t)ranked[i].index);
        grow_hole(joins, self, &found);
        used += found.count;
        if (found.count > 0) {
            PP_PUSH(holes, hole, found);
        }
    }
}

static void report_hole(const pp_test_request *request, const pp_joins *joins,
                        const hole_search *self, hole found, size_t k)
{
    const size_t dim = joins->pooled.dim;
    double *centre = pp_result_reals(request->result, "hole_centres") + k * dim;
    for (size_t i = found.first; i < found.first + found.count; i++) {
        for (size_t j = 0; j < dim; j++) {
            centre[j] += pp_point(joins->pooled, joins->tree.rows[self->queue[i]])[j] / found.count;
        }
    }
    pp_domain_to_user(request->domain, centre);
    pp_result_reals(request->result, "hole_shares")[k] =
        found.count / (double)(joins->pooled.n - joins->first_count);
    pp_result_reals(request->result, "hole_p_values")[k] = found.p_value;
}

pp_status pp_report_holes(const pp_test_request *request, const pp_joins *joins)
{
    const size_t n = joins->pooled.n;
    const size_t splits = pp_min_size(pp_max_size(SPLIT_BUDGET / n, FEWEST_SPLITS), MOST_SPLITS);
    hole_search self;
    PP_TRY(begin_search(request->job, request->memory, joins, &self));
    double largest[MOST_SPLITS];
    pp_random random = pp_random_stream(request->job->seed, PP_RANDOM_LAYOUT, 1);
    mark_added(joins, self.added);
    for (size_t split = 0; split < splits; split++) {
        pp_shuffle_flags(&random, self.added, n);
        largest[split] = find_subtrees(&self);
        PP_TRY(pp_job_check(request->job));
    }
    pp_sort_reals(largest, splits);
    mark_added(joins, self.added);
    find_subtrees(&self);
    PP_TRY(pp_job_check(request->job));
    pp_list holes = {.memory = request->memory};
    find_holes(request, joins, &self, largest, splits, &holes);
    if (request->memory->failed) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    PP_TRY(pp_result_extend(request->result, (pp_extent[]){{"holes", holes.count}, {0}},
                            request->job->err));
    for (size_t k = 0; k < holes.count; k++) {
        report_hole(request, joins, &self, ((const hole *)holes.items)[k], k);
    }
    return PP_OK;
}
