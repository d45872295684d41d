#include "estimators/dcm/votes.h"

#include "geometry/neighbours/kdtree_walk.h"
#include "runtime/scalar.h"

#include <string.h>

/* Children come after their parent, so going backwards counts them first. */
void pp_label_counts_update(const pp_label_counts *label_counts)
{
    const size_t classes = label_counts->classes;
    for (size_t index = pp_kdtree_nodes_for(label_counts->tree->n); index-- > 0;) {
        const pp_kdnode node = label_counts->tree->nodes[index];
        uint32_t *counts = label_counts->by_node + index * classes;
        if (node.right) {
            const uint32_t *left = counts + classes;
            const uint32_t *right = label_counts->by_node + node.right * classes;
            for (size_t c = 0; c < classes; c++) {
                counts[c] = left[c] + right[c];
            }
        } else {
            memset(counts, 0, classes * sizeof *counts);
            for (size_t i = node.begin; i < node.end; i++) {
                counts[label_counts->labels[i]]++;
            }
        }
    }
}

PP_ALWAYS_INLINE void count_leaf(const pp_label_counts *label_counts, size_t dim, pp_kdnode leaf,
                                 const double *point, double *votes)
{
    const pp_kdtree *tree = label_counts->tree;
    double squares[PP_KDTREE_LEAF] = {0};
    for (size_t j = 0; j < dim; j++) {
        const double *column = tree->columns + j * tree->stride + leaf.begin;
        for (size_t i = 0; i < PP_KDTREE_LEAF; i++) {
            squares[i] += (column[i] - point[j]) * (column[i] - point[j]);
        }
    }
    uint32_t within = 0;
    for (uint32_t i = 0; i < PP_KDTREE_LEAF; i++) {
        within |= (uint32_t)(squares[i] <= label_counts->radius * label_counts->radius) << i;
    }
    for (within &= (1U << (leaf.end - leaf.begin)) - 1; within; within &= within - 1) {
        votes[label_counts->labels[leaf.begin + (uint32_t)__builtin_ctz(within)]]++;
    }
}

/* The leaves whose boxes are within the radius of this one's, or the root if they are too many. */
static void find_candidate_nodes(const pp_label_counts *label_counts, size_t position,
                                 pp_candidate_nodes *candidates)
{
    const pp_kdtree *tree = label_counts->tree;
    uint32_t own = 0;
    while (tree->nodes[own].right) {
        own = position < tree->nodes[own + 1].end ? own + 1 : tree->nodes[own].right;
    }
    const double *leaf = pp_kdtree_box(tree, own);
    *candidates = (pp_candidate_nodes){.leaf = position / PP_KDTREE_LEAF};
    for (pp_kdwalk walk = pp_kdwalk_from(tree, 0); pp_kdwalk_next(&walk);) {
        const double *box = pp_kdtree_box(tree, walk.index);
        bool near = true;
        for (size_t j = 0; j < tree->dim; j++) {
            near &= pp_max(box[j] - leaf[tree->dim + j], leaf[j] - box[tree->dim + j]) <=
                    label_counts->radius;
        }
        if (!near || !pp_kdwalk_enter(&walk)) {
            continue;
        }
        if (candidates->count == PP_MOST_CANDIDATE_NODES) {
            *candidates = (pp_candidate_nodes){.leaf = candidates->leaf, .count = 1};
            return;
        }
        candidates->nodes[candidates->count++] = (uint32_t)walk.index;
    }
}

/* This walk keeps its own stack, because it starts from many leaves at once. Starting a pp_kdwalk
 * at each of them takes a tenth more instructions at a small radius. */
PP_ALWAYS_INLINE void count_votes(const pp_label_counts *label_counts,
                                  const pp_candidate_nodes *candidates, size_t dim, size_t position,
                                  double *votes)
{
    const pp_kdtree *tree = label_counts->tree;
    const double limit = label_counts->radius * label_counts->radius;
    double point[PP_MAX_DIM];
    pp_kdtree_point(tree, position, point);
    uint32_t pending[PP_KDTREE_MAX_DEPTH + PP_MOST_CANDIDATE_NODES];
    memcpy(pending, candidates->nodes, sizeof candidates->nodes);
    for (size_t depth = candidates->count; depth > 0;) {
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
            for (size_t c = 0; c < label_counts->classes; c++) {
                votes[c] += label_counts->by_node[index * label_counts->classes + c];
            }
        } else if (nearest <= limit && tree->nodes[index].right) {
            pending[depth++] = tree->nodes[index].right;
            pending[depth++] = index + 1;
        } else if (nearest <= limit) {
            count_leaf(label_counts, dim, tree->nodes[index], point, votes);
        }
    }
}

void pp_label_counts_near(const pp_label_counts *label_counts, pp_candidate_nodes *candidates,
                          size_t position, double *votes)
{
    if (candidates->count == 0 || candidates->leaf != position / PP_KDTREE_LEAF) {
        find_candidate_nodes(label_counts, position, candidates);
    }
    if (label_counts->tree->dim == 2) {
        count_votes(label_counts, candidates, 2, position, votes);
    } else {
        count_votes(label_counts, candidates, label_counts->tree->dim, position, votes);
    }
}
