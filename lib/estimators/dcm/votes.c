#include "estimators/dcm/votes.h"

#include "geometry/neighbours/kdtree_walk.h"
#include "runtime/scalar.h"

#include <string.h>

/* In preorder, children come after their parent. */
void pp_ballot_tally(const pp_ballot *ballot)
{
    const size_t classes = ballot->classes;
    for (size_t index = pp_kdtree_nodes_for(ballot->tree->n); index-- > 0;) {
        const pp_kdnode node = ballot->tree->nodes[index];
        uint32_t *tally = ballot->tallies + index * classes;
        for (size_t c = 0; c < classes; c++) {
            tally[c] =
                node.right ? tally[classes + c] + ballot->tallies[node.right * classes + c] : 0;
        }
        for (size_t i = node.begin; !node.right && i < node.end; i++) {
            tally[ballot->labels[i]]++;
        }
    }
}

PP_ALWAYS_INLINE void count_leaf(const pp_ballot *ballot, size_t dim, pp_kdnode leaf,
                                 const double *point, double *votes)
{
    const pp_kdtree *tree = ballot->tree;
    double squares[PP_KDTREE_LEAF] = {0};
    for (size_t j = 0; j < dim; j++) {
        const double *column = tree->columns + j * tree->stride + leaf.begin;
        for (size_t i = 0; i < PP_KDTREE_LEAF; i++) {
            squares[i] += (column[i] - point[j]) * (column[i] - point[j]);
        }
    }
    uint32_t within = 0;
    for (uint32_t i = 0; i < PP_KDTREE_LEAF; i++) {
        within |= (uint32_t)(squares[i] <= ballot->radius * ballot->radius) << i;
    }
    for (within &= (1U << (leaf.end - leaf.begin)) - 1; within; within &= within - 1) {
        votes[ballot->labels[leaf.begin + (uint32_t)__builtin_ctz(within)]]++;
    }
}

/* The leaves whose boxes are within the radius of this one's, or the root if they are too many. */
static void find_wards(const pp_ballot *ballot, size_t position, pp_wards *wards)
{
    const pp_kdtree *tree = ballot->tree;
    uint32_t own = 0;
    while (tree->nodes[own].right) {
        own = position < tree->nodes[own + 1].end ? own + 1 : tree->nodes[own].right;
    }
    const double *leaf = pp_kdtree_box(tree, own);
    *wards = (pp_wards){.leaf = position / PP_KDTREE_LEAF};
    for (pp_kdwalk walk = pp_kdwalk_from(tree, 0); pp_kdwalk_next(&walk);) {
        const double *box = pp_kdtree_box(tree, walk.index);
        bool near = true;
        for (size_t j = 0; j < tree->dim; j++) {
            near &= pp_max(box[j] - leaf[tree->dim + j], leaf[j] - box[tree->dim + j]) <=
                    ballot->radius;
        }
        if (!near || !pp_kdwalk_enter(&walk)) {
            continue;
        }
        if (wards->count == PP_MOST_WARDS) {
            *wards = (pp_wards){.leaf = wards->leaf, .count = 1};
            return;
        }
        wards->nodes[wards->count++] = (uint32_t)walk.index;
    }
}

/* This walk keeps its own stack, because it starts from many leaves at once. Starting a pp_kdwalk
 * at each of them takes a tenth more instructions at a small radius. */
PP_ALWAYS_INLINE void count_votes(const pp_ballot *ballot, const pp_wards *wards, size_t dim,
                                  size_t position, double *votes)
{
    const pp_kdtree *tree = ballot->tree;
    const double limit = ballot->radius * ballot->radius;
    double point[PP_MAX_DIM];
    pp_kdtree_point(tree, position, point);
    uint32_t pending[PP_KDTREE_MAX_DEPTH + PP_MOST_WARDS];
    memcpy(pending, wards->nodes, sizeof wards->nodes);
    for (size_t depth = wards->count; depth > 0;) {
        const uint32_t index = pending[--depth];
        const double *box = tree->boxes + 2 * dim * index;
        double nearest = 0;
        double furthest = 0;
        for (size_t j = 0; j < dim; j++) {
            const double below = box[j] - point[j];
            const double above = point[j] - box[dim + j];
            const double gap = pp_max(pp_max(below, above), 0);
            nearest += gap * gap;
            furthest += pp_min(below, above) * pp_min(below, above);
        }
        if (furthest <= limit) {
            for (size_t c = 0; c < ballot->classes; c++) {
                votes[c] += ballot->tallies[index * ballot->classes + c];
            }
        } else if (nearest <= limit && tree->nodes[index].right) {
            pending[depth++] = tree->nodes[index].right;
            pending[depth++] = index + 1;
        } else if (nearest <= limit) {
            count_leaf(ballot, dim, tree->nodes[index], point, votes);
        }
    }
}

void pp_ballot_count(const pp_ballot *ballot, pp_wards *wards, size_t position, double *votes)
{
    if (wards->count == 0 || wards->leaf != position / PP_KDTREE_LEAF) {
        find_wards(ballot, position, wards);
    }
    if (ballot->tree->dim == 2) {
        count_votes(ballot, wards, 2, position, votes);
    } else {
        count_votes(ballot, wards, ballot->tree->dim, position, votes);
    }
}
