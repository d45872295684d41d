/* Building a k-d tree. */
#include "geometry/neighbours/kdtree.h"

#include "numeric/order.h"
#include "runtime/scalar.h"

#include <string.h>

/* The top of the tree is built level by level, until there are this many subtrees to share out. */
enum { PARALLEL_SUBTREES = 64 };

/* Each task copies this many points, which is enough work to be worth handing to a thread. */
enum { POINTS_PER_COPY = 1 << 18 };

typedef struct {
    const pp_job *job;
    pp_kdtree *tree;
    /* Scratch with a slot for each position, so that disjoint nodes never share any. */
    double *keys;
    uint32_t *targets;
    uint32_t level[PARALLEL_SUBTREES];
    pp_points points;
} builder;

static void find_box(pp_kdtree *tree, size_t node)
{
    const pp_kdnode range = tree->nodes[node];
    double *box = tree->boxes + node * 2 * tree->dim;
    for (size_t j = 0; j < tree->dim; j++) {
        const double *column = tree->columns + j * tree->stride;
        /* Two chains of comparisons run side by side; an odd point out is the last one. */
        double least[2] = {column[range.end - 1], column[range.end - 1]};
        double greatest[2] = {least[0], least[0]};
        for (size_t i = range.begin; i + 1 < range.end; i += 2) {
            for (size_t chain = 0; chain < 2; chain++) {
                least[chain] = pp_min(least[chain], column[i + chain]);
                greatest[chain] = pp_max(greatest[chain], column[i + chain]);
            }
        }
        box[j] = pp_min(least[0], least[1]);
        box[tree->dim + j] = pp_max(greatest[0], greatest[1]);
    }
}

/* A later axis must be clearly wider, so that on a lattice rounding does not make the choice and
 * the order of the points stays the same in other units. The factor is just above 1 and is not a
 * round number, so the sides of a lattice are unlikely to be in that very ratio. */
static size_t widest_axis(const double *box, size_t dim)
{
    size_t widest = 0;
    for (size_t j = 1; j < dim; j++) {
        if (box[dim + j] - box[j] > 1.0001234 * (box[dim + widest] - box[widest])) {
            widest = j;
        }
    }
    return widest;
}

/* Returns the size of the left child. It is the leaf size times a power of two, and where possible
 * it lies between a third and two thirds of the count. */
static size_t left_count(size_t count)
{
    size_t left = PP_KDTREE_LEAF;
    while (3 * left <= count) {
        left *= 2;
    }
    return left;
}

/* Finds where each point must go so that the `left` lowest come first. Both sides keep their order.
 * The target is chosen with a mask, because a branch on the data would be hard to predict. */
static void find_targets(const double *column, size_t count, size_t left, double *keys,
                         uint32_t *targets)
{
    memcpy(keys, column, count * sizeof *keys);
    const pp_order_statistic split = pp_select(keys, count, left);
    size_t ties_going_left = left - split.smaller;
    uint32_t next_left = 0;
    uint32_t next_right = (uint32_t)left;
    for (size_t i = 0; i < count; i++) {
        uint32_t goes_left = column[i] < split.value;
        if (ties_going_left > 0 && column[i] == split.value) {
            ties_going_left--;
            goes_left = 1;
        }
        targets[i] = next_right + ((next_left - next_right) & (0U - goes_left));
        next_left += goes_left;
        next_right += 1 - goes_left;
    }
}

PP_ALWAYS_INLINE void permute(void *items, size_t count, size_t size, const uint32_t *targets,
                              void *scratch)
{
    for (size_t i = 0; i < count; i++) {
        memcpy((char *)scratch + targets[i] * size, (const char *)items + i * size, size);
    }
    memcpy(items, scratch, count * size);
}

/* Finds the node's box and, unless it is a leaf, divides its points between two children. */
static void split_node(const builder *build, size_t node)
{
    pp_kdtree *tree = build->tree;
    find_box(tree, node);
    const uint32_t begin = tree->nodes[node].begin;
    const uint32_t end = tree->nodes[node].end;
    const size_t count = end - begin;
    if (count <= PP_KDTREE_LEAF) {
        return;
    }
    const size_t left = left_count(count);
    const size_t axis = widest_axis(pp_kdtree_box(tree, node), tree->dim);
    double *keys = build->keys + begin;
    uint32_t *targets = build->targets + begin;
    find_targets(tree->columns + axis * tree->stride + begin, count, left, keys, targets);
    for (size_t j = 0; j < tree->dim; j++) {
        permute(tree->columns + j * tree->stride + begin, count, sizeof(double), targets, keys);
    }
    permute(tree->rows + begin, count, sizeof(uint32_t), targets, keys);

    /* The left subtree is full: with L leaves it takes 2 L - 1 nodes. */
    const size_t right = node + 2 * (left / PP_KDTREE_LEAF);
    tree->nodes[node].right = (uint32_t)right;
    tree->nodes[node + 1] = (pp_kdnode){.begin = begin, .end = begin + (uint32_t)left};
    tree->nodes[right] = (pp_kdnode){.begin = begin + (uint32_t)left, .end = end};
}

static void split_one(void *context, size_t index, size_t worker)
{
    (void)worker;
    const builder *build = context;
    split_node(build, build->level[index]);
}

static void split_subtree(void *context, size_t index, size_t worker)
{
    (void)worker;
    const builder *build = context;
    const size_t root = build->level[index];
    const pp_kdnode range = build->tree->nodes[root];
    const size_t past_last = root + pp_kdtree_nodes_for(range.end - range.begin);
    /* Nodes are numbered in preorder, so each comes after the parent that gives it its points. */
    for (size_t node = root; node < past_last && !pp_job_is_cancelled(build->job); node++) {
        split_node(build, node);
    }
}

/* Replaces the nodes of the level by their children, and returns how many those are. */
static size_t descend(builder *build, size_t count)
{
    uint32_t parents[PARALLEL_SUBTREES];
    memcpy(parents, build->level, sizeof parents);
    size_t children = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t right = build->tree->nodes[parents[i]].right;
        if (right) {
            build->level[children++] = parents[i] + 1;
            build->level[children++] = right;
        }
    }
    return children;
}

/* Also touches the scratch, so that its pages are not first met in the root's serial split. */
static void copy_points(void *context, size_t index, size_t worker)
{
    (void)worker;
    const builder *build = context;
    const pp_kdtree *tree = build->tree;
    if (pp_job_is_cancelled(build->job)) {
        return;
    }
    for (size_t i = index * POINTS_PER_COPY;
         i < pp_min_size((index + 1) * POINTS_PER_COPY, tree->n); i++) {
        tree->rows[i] = build->targets[i] = (uint32_t)i;
        for (size_t j = 0; j < tree->dim; j++) {
            tree->columns[j * tree->stride + i] = build->keys[i] = pp_point(build->points, i)[j];
        }
    }
}

static pp_status split_all(builder *build)
{
    pp_pool_run(build->job->pool, pp_groups_for(build->tree->n, POINTS_PER_COPY), copy_points,
                build);
    size_t count = 1;
    while (count > 0 && 2 * count <= PARALLEL_SUBTREES) {
        PP_TRY(pp_job_check(build->job));
        pp_pool_run(build->job->pool, count, split_one, build);
        count = descend(build, count);
    }
    pp_pool_run(build->job->pool, count, split_subtree, build);
    return pp_job_check(build->job);
}

pp_status pp_kdtree_build(const pp_job *job, pp_arena *memory, pp_points points, pp_kdtree *tree)
{
    const size_t leaves = pp_groups_for(points.n, PP_KDTREE_LEAF);
    *tree = (pp_kdtree){.n = points.n, .dim = points.dim, .stride = leaves * PP_KDTREE_LEAF};
    tree->rows = PP_NEW(memory, uint32_t, points.n);
    tree->columns = PP_NEW(memory, double, tree->stride *points.dim);
    tree->nodes = PP_NEW(memory, pp_kdnode, pp_kdtree_nodes_for(points.n));
    tree->boxes = PP_NEW(memory, double, pp_kdtree_nodes_for(points.n) * 2 * points.dim);

    pp_arena scratch = {0};
    builder build = {.job = job, .tree = tree, .points = points};
    build.keys = PP_NEW(&scratch, double, points.n);
    build.targets = PP_NEW(&scratch, uint32_t, points.n);
    if (memory->failed || scratch.failed) {
        pp_arena_release(&scratch);
        return PP_FAIL_MEMORY(job->err);
    }
    tree->nodes[0].end = (uint32_t)points.n;
    const pp_status status = split_all(&build);
    pp_arena_release(&scratch);
    return status;
}
