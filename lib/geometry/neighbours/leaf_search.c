#include "geometry/neighbours/leaf_search.h"

#include "numeric/vector.h"

#include <math.h>

#define LEAF PP_KDTREE_LEAF

/* The search is compiled several times, with these as constants in the common cases. */
typedef struct {
    size_t dim;
    bool wrapped, grouped;
} variant;

typedef struct {
    const pp_leaf_query *query;
    const double *columns; /* of the leaf's own points */
    double *distances, *positions;
    const double *limits; /* the last of the k places */
    double groups[LEAF];
} lanes;

/* Puts the lanes of the given group out of reach. */
PP_ALWAYS_INLINE pp_vec exclude_group(const lanes *self, size_t at, uint32_t group, pp_vec distance)
{
    const pp_vec apart = pp_vec_abs(pp_vec_load(self->groups + at) - (double)group);
    return pp_vec_if_below(apart, pp_vec_all(0.5), pp_vec_all(INFINITY), distance);
}

/* Tests whether a node's box is nearer than the limit in any lane. The distance is summed in the
 * same order as a point's. A box of coincident points is then exactly as far as they are, and is
 * pruned once k of them have been found. */
PP_ALWAYS_INLINE bool is_in_reach(variant is, const lanes *self, size_t node)
{
    const pp_kdtree *tree = self->query->tree;
    const double *box = tree->boxes + 2 * is.dim * node;
    bool in_reach = false;
    for (size_t at = 0; at < LEAF; at += PP_LANES) {
        pp_vec sum = {0};
        for (size_t j = 0; j < is.dim; j++) {
            const pp_vec x = pp_vec_load(self->columns + j * tree->stride + at);
            const pp_vec below = box[j] - x;
            const pp_vec above = x - box[is.dim + j];
            pp_vec gap = pp_vec_max(pp_vec_max(below, above), (pp_vec){0});
            if (is.wrapped) {
                gap = pp_vec_min(gap, self->query->periods[j] + pp_vec_min(below, above));
            }
            sum += gap * gap;
        }
        sum = is.grouped ? exclude_group(self, at, self->query->node_groups[node], sum) : sum;
        in_reach |= pp_vec_any_below(sum, pp_vec_load(self->limits + at));
    }
    return in_reach;
}

/* Inserts a candidate in each lane's sorted list, from the back. Whether all lanes have found their
 * place is tested only at every 16th, so that a short list needs no branch on the data. */
PP_ALWAYS_INLINE void insert(size_t k, double *distances, double *positions, pp_vec distance,
                             pp_vec position)
{
    size_t place = k - 1;
    pp_vec held = pp_vec_load(distances + place * LEAF);
    pp_vec held_position = pp_vec_load(positions + place * LEAF);
    for (; place > 0 && (place % 16 != 0 || pp_vec_any_below(distance, held)); place--) {
        const pp_vec nearer = pp_vec_load(distances + (place - 1) * LEAF);
        const pp_vec nearer_position = pp_vec_load(positions + (place - 1) * LEAF);
        pp_vec_store(distances + place * LEAF, pp_vec_min(held, pp_vec_max(nearer, distance)));
        pp_vec_store(positions + place * LEAF,
                     pp_vec_if_below(distance, nearer, nearer_position,
                                     pp_vec_if_below(distance, held, position, held_position)));
        held = nearer;
        held_position = nearer_position;
    }
    pp_vec_store(distances + place * LEAF, pp_vec_min(held, distance));
    pp_vec_store(positions + place * LEAF,
                 pp_vec_if_below(distance, held, position, held_position));
}

PP_ALWAYS_INLINE void scan_leaf(variant is, const lanes *self, pp_kdnode leaf)
{
    const pp_leaf_query *query = self->query;
    const size_t stride = query->tree->stride;
    for (size_t at = 0; at < LEAF; at += PP_LANES) {
        pp_vec sums[LEAF];
        for (size_t j = 0; j < is.dim; j++) {
            const pp_vec x = pp_vec_load(self->columns + j * stride + at);
            const double *others = query->tree->columns + j * stride + leaf.begin;
            for (size_t i = 0; i < LEAF; i++) {
                pp_vec gap = x - others[i];
                if (is.wrapped) {
                    gap = pp_vec_min(pp_vec_abs(gap), query->periods[j] - pp_vec_abs(gap));
                }
                sums[i] = j > 0 ? sums[i] + gap * gap : gap * gap;
            }
        }
        /* The candidates are listed without a branch, which would be hard to predict. */
        uint32_t wanted[LEAF];
        size_t count = 0;
        for (uint32_t i = 0; i < leaf.end - leaf.begin; i++) {
            sums[i] = is.grouped ? exclude_group(self, at, query->groups[leaf.begin + i], sums[i])
                                 : sums[i];
            wanted[count] = i;
            count += pp_vec_any_below(sums[i], pp_vec_load(self->limits + at));
        }
        for (size_t i = 0; i < count; i++) {
            insert(query->k, self->distances + at, self->positions + at, sums[wanted[i]],
                   pp_vec_all(leaf.begin + wanted[i]));
        }
    }
}

/* Returns the square of twice the distance between the centres of two boxes. */
PP_ALWAYS_INLINE double separation(size_t dim, const double *a, const double *b)
{
    double sum = 0;
    for (size_t j = 0; j < dim; j++) {
        const double gap = (a[j] + a[dim + j]) - (b[j] + b[dim + j]);
        sum += gap * gap;
    }
    return sum;
}

/* Searches the leaf itself, and then the siblings on its path from the lowest up, taking the nearer
 * child first. The walks of kdtree_walk.h do not fit here: they start at the root and keep one
 * bound for a node, whereas this one starts at a leaf and has a bound in every lane. */
PP_ALWAYS_INLINE void search_from(variant is, const lanes *self, size_t first)
{
    const pp_kdtree *tree = self->query->tree;
    uint32_t stack[2 * PP_KDTREE_MAX_DEPTH];
    size_t height = 0;
    uint32_t own = 0;
    for (uint32_t right = tree->nodes[0].right; right; right = tree->nodes[own].right) {
        const bool goes_right = first >= tree->nodes[right].begin;
        stack[height++] = goes_right ? own + 1 : right;
        own = goes_right ? right : own + 1;
    }
    stack[height++] = own;
    const double *home = pp_kdtree_box(tree, own);
    while (height > 0) {
        const uint32_t node = stack[--height];
        if (!is_in_reach(is, self, node)) {
            continue;
        }
        const uint32_t right = tree->nodes[node].right;
        if (!right) {
            scan_leaf(is, self, tree->nodes[node]);
            continue;
        }
        const bool left_first = separation(is.dim, home, pp_kdtree_box(tree, node + 1)) <=
                                separation(is.dim, home, pp_kdtree_box(tree, right));
        stack[height++] = left_first ? right : node + 1;
        stack[height++] = left_first ? node + 1 : right;
    }
}

static void search(const pp_leaf_query *query, size_t first, double *squared_distances,
                   double *positions)
{
    const pp_kdtree *tree = query->tree;
    lanes self = {.query = query,
                  .columns = tree->columns + first,
                  .limits = squared_distances + (query->k - 1) * LEAF};
    self.distances = squared_distances;
    self.positions = positions;
    for (size_t i = 0; i < LEAF; i++) {
        if (first + i >= tree->n) {
            squared_distances[(query->k - 1) * LEAF + i] = 0;
        } else if (query->groups) {
            self.groups[i] = query->groups[first + i];
        }
    }
    if (query->periods) {
        search_from((variant){tree->dim, true, query->groups}, &self, first);
    } else if (tree->dim == 2) {
        search_from((variant){2, false, query->groups}, &self, first);
    } else {
        search_from((variant){tree->dim, false, query->groups}, &self, first);
    }
}

const pp_leaf_kernels PP_FOR_THIS_ISA(pp_leaf_kernels) = {search};
