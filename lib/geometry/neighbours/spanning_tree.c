/* Boruvka's method: in each round, every group of joined points takes its shortest edge to another.
 * Most of those edges lead to one of a point's first few neighbours, which are found once. The tree
 * is searched again only from points that have used theirs up and could still beat their group. */
#include "geometry/neighbours/spanning_tree.h"

#include "geometry/neighbours/leaf_search.h"
#include "geometry/neighbours/neighbours.h"
#include "runtime/scalar.h"

#include <math.h>
#include <stdatomic.h>

#define LEAF PP_KDTREE_LEAF
#define NONE UINT32_MAX

/* A point's shortlist has this many neighbours besides the point itself. A longer list saves
 * searches in later rounds, but makes the first search slower and takes more memory. */
enum { LISTED = 6 };

typedef struct {
    double distances[LISTED];
    uint32_t positions[LISTED];
} shortlist;

/* The edge from a point to its nearest point in another group. While the partner is NONE, the
 * distance is only a lower bound. */
typedef struct {
    double squared_distance;
    uint32_t partner;
    uint32_t used; /* how many neighbours on the shortlist have been tried */
} outgoing_edge;

typedef struct {
    const pp_job *job;
    const pp_leaf_kernels *kernels;
    pp_leaf_query query;
    size_t listed, grain;
    shortlist *shortlists;
    outgoing_edge *outgoing;
    uint32_t *groups, *node_groups;
    /* For each group, numbered from 0 in every round. */
    size_t group_count;
    _Atomic uint32_t *best_points; /* the point with the shortest outgoing edge */
    double *bounds;                /* that edge's squared length before any search */
    uint32_t *parents;             /* the forest of this round's unions; then the new numbers */
} forest;

static void keep_shortlist(void *context, size_t position, const pp_neighbour *nearest)
{
    const forest *self = context;
    for (size_t i = 0; i < self->listed; i++) {
        /* Among coincident points the first need not be the point itself, but is as near. */
        const pp_neighbour other = nearest[nearest[i + 1].position == position ? 0 : i + 1];
        self->shortlists[position].distances[i] = other.squared_distance;
        self->shortlists[position].positions[i] = other.position;
    }
    self->outgoing[position] = (outgoing_edge){0, NONE, 0};
    self->groups[position] = self->parents[position] = (uint32_t)position;
    atomic_init(&self->best_points[position], NONE);
}

/* Makes the point its group's best if its outgoing edge is the shortest so far. Ties go to the
 * lowest position, so the order in which threads arrive does not matter. */
static void offer_edge(const forest *self, uint32_t point)
{
    _Atomic uint32_t *best_point = &self->best_points[self->groups[point]];
    const double own = self->outgoing[point].squared_distance;
    uint32_t current = atomic_load(best_point);
    while (current == NONE || own < self->outgoing[current].squared_distance ||
           (own == self->outgoing[current].squared_distance && point < current)) {
        if (atomic_compare_exchange_weak(best_point, &current, point)) {
            return;
        }
    }
}

/* Moves each point along its shortlist until its partner is in another group, or the list ends. */
static void follow_shortlists(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const forest *self = context;
    for (uint32_t point = (uint32_t)begin; point < end; point++) {
        outgoing_edge *own = &self->outgoing[point];
        while (own->partner == NONE ? own->used < self->listed
                                    : self->groups[own->partner] == self->groups[point]) {
            own->partner = NONE;
            if (own->used < self->listed) {
                own->squared_distance = self->shortlists[point].distances[own->used];
                own->partner = self->shortlists[point].positions[own->used++];
            }
        }
        if (own->partner != NONE) {
            offer_edge(self, point);
        }
    }
}

/* Bounds come from before the searches and from this range alone, so threads cannot change them. */
static void search_range(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const forest *self = context;
    uint32_t recent_group = NONE;
    double recent_bound = INFINITY;
    for (size_t first = begin; first < end && !pp_job_is_cancelled(self->job); first += LEAF) {
        const size_t count = pp_min_size(LEAF, end - first);
        double distances[LEAF] = {0};
        double positions[LEAF] = {0};
        bool needed = false;
        for (size_t i = 0; i < count; i++) {
            const uint32_t group = self->groups[first + i];
            const double bound = group == recent_group ? recent_bound : self->bounds[group];
            const bool open = (self->outgoing[first + i].partner == NONE) &
                              (self->outgoing[first + i].squared_distance < bound);
            distances[i] = open ? bound : 0;
            positions[i] = NONE;
            needed |= open;
        }
        if (!needed) {
            continue;
        }
        self->kernels->search(&self->query, first, distances, positions);
        for (size_t i = 0; i < count; i++) {
            outgoing_edge *own = &self->outgoing[first + i];
            if (positions[i] == NONE && distances[i] > own->squared_distance) {
                own->squared_distance = distances[i];
            } else if (positions[i] != NONE) {
                *own = (outgoing_edge){distances[i], (uint32_t)positions[i], own->used};
                offer_edge(self, (uint32_t)(first + i));
                if (self->groups[first + i] == recent_group) {
                    recent_bound = pp_min(recent_bound, distances[i]);
                } else {
                    recent_group = self->groups[first + i];
                    recent_bound = distances[i];
                }
            }
        }
    }
}

/* Gives the points of each leaf their new groups, and the leaf its own. */
static void renumber_leaves(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const forest *self = context;
    for (size_t node = begin; node < end; node++) {
        const pp_kdnode range = self->query.tree->nodes[node];
        bool alike = !range.right;
        for (size_t point = range.begin; !range.right && point < range.end; point++) {
            self->groups[point] = self->parents[self->groups[point]];
            alike &= self->groups[point] == self->groups[range.begin];
        }
        self->node_groups[node] = alike ? self->groups[range.begin] : PP_MIXED;
    }
}

static pp_status renumber(forest *self)
{
    const pp_kdtree *tree = self->query.tree;
    PP_TRY(pp_job_for(self->job, pp_kdtree_nodes_for(tree->n), self->grain / LEAF, renumber_leaves,
                      self));
    for (size_t node = pp_kdtree_nodes_for(tree->n); node-- > 0;) {
        const uint32_t right = tree->nodes[node].right;
        if (right && self->node_groups[node + 1] == self->node_groups[right]) {
            self->node_groups[node] = self->node_groups[right];
        }
    }
    for (size_t group = 0; group < self->group_count; group++) {
        atomic_init(&self->best_points[group], NONE);
    }
    return PP_OK;
}

static void find_bounds(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const forest *self = context;
    for (size_t group = begin; group < end; group++) {
        const uint32_t best_point =
            atomic_load_explicit(&self->best_points[group], memory_order_relaxed);
        self->bounds[group] =
            best_point == NONE ? INFINITY : self->outgoing[best_point].squared_distance;
    }
}

static uint32_t find_root(uint32_t *parents, uint32_t group)
{
    while (parents[group] != group) {
        group = parents[group] = parents[parents[group]];
    }
    return group;
}

/* Joins the groups along their shortest outgoing edges and numbers the unions. An edge that would
 * close a cycle is skipped: all the edges of such a cycle are equally long. */
static pp_edge *join(forest *self, pp_edge *edges)
{
    uint32_t *parents = self->parents;
    const uint32_t *rows = self->query.tree->rows;
    for (uint32_t group = 0; group < self->group_count; group++) {
        parents[group] = group;
    }
    for (uint32_t group = 0; group < self->group_count; group++) {
        const uint32_t point =
            atomic_load_explicit(&self->best_points[group], memory_order_relaxed);
        const outgoing_edge best = self->outgoing[point];
        const uint32_t a = find_root(parents, group);
        const uint32_t b = find_root(parents, self->groups[best.partner]);
        if (a != b) {
            parents[pp_max_size(a, b)] = (uint32_t)pp_min_size(a, b);
            *edges++ = (pp_edge){rows[point], rows[best.partner], sqrt(best.squared_distance)};
        }
    }
    /* A parent comes before its children, so it has its new number by the time they need it. */
    uint32_t unions = 0;
    for (uint32_t group = 0; group < self->group_count; group++) {
        parents[group] = parents[group] == group ? unions++ : parents[parents[group]];
    }
    self->group_count = unions;
    return edges;
}

static pp_status grow(forest *self, pp_edge *edges)
{
    const pp_job *job = self->job;
    const size_t n = self->query.tree->n;
    PP_TRY(pp_visit_neighbours(job, self->query.tree, self->query.periods, self->listed + 1,
                               keep_shortlist, self));
    while (self->group_count > 1) {
        PP_TRY(pp_job_for(job, n, self->grain, follow_shortlists, self));
        /* In the first round, every point finds an outgoing edge on its shortlist. */
        if (self->group_count < n) {
            PP_TRY(pp_job_for(job, self->group_count, self->grain, find_bounds, self));
            PP_TRY(pp_job_for(job, n, self->grain, search_range, self));
        }
        edges = join(self, edges);
        PP_TRY(renumber(self));
    }
    return PP_OK;
}

pp_status pp_spanning_tree(const pp_job *job, const pp_kdtree *tree, const double *periods,
                           pp_edge *edges)
{
    const size_t n = tree->n;
    pp_arena memory = {0};
    forest self = {.job = job, .listed = pp_min_size(LISTED, n - 1), .group_count = n};
    self.kernels = PP_KERNELS_FOR(pp_leaf_kernels, pp_best_isa());
    /* A leaf takes far longer in many dimensions, so a task then has fewer of them. */
    self.grain = LEAF * (tree->dim <= 3 ? 512 : 32);
    self.shortlists = PP_NEW(&memory, shortlist, n);
    self.outgoing = PP_NEW(&memory, outgoing_edge, n);
    self.groups = PP_NEW(&memory, uint32_t, n);
    self.node_groups = PP_NEW(&memory, uint32_t, pp_kdtree_nodes_for(n));
    self.best_points = pp_arena_alloc(&memory, n, sizeof *self.best_points);
    self.bounds = PP_NEW(&memory, double, n);
    self.parents = PP_NEW(&memory, uint32_t, n);
    self.query = (pp_leaf_query){tree, periods, 1, self.groups, self.node_groups};
    const pp_status status = memory.failed ? PP_FAIL_MEMORY(job->err) : grow(&self, edges);
    pp_arena_release(&memory);
    return status;
}
