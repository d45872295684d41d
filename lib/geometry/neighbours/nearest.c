/* Searches about a point in a k-d tree. */
#include "geometry/neighbours/kdtree.h"
#include "geometry/neighbours/kdtree_walk.h"
#include "runtime/scalar.h"

#include <math.h>

/* Finds the squared distance to a node's box, summed in the same order as a point's distance. A box
 * of coincident points is then exactly as far as they are, and is pruned once k of them have been
 * found. */
PP_ALWAYS_INLINE pp_kdbound measure_box(const pp_kdtree *tree, size_t dim, uint32_t node,
                                        const double *query)
{
    const double *box = tree->boxes + 2 * dim * node;
    double sum = 0;
    for (size_t j = 0; j < dim; j++) {
        const double gap = pp_clamp(query[j], box[j], box[dim + j]) - query[j];
        sum += gap * gap;
    }
    return (pp_kdbound){sum, node};
}

PP_ALWAYS_INLINE void measure_leaf(const pp_kdtree *tree, size_t dim, pp_kdnode leaf,
                                   const double *query, double *restrict sums)
{
    for (size_t j = 0; j < dim; j++) {
        const double *column = tree->columns + j * tree->stride + leaf.begin;
        for (size_t i = 0; i < PP_KDTREE_LEAF; i++) {
            const double gap = column[i] - query[j];
            sums[i] += gap * gap;
        }
    }
}

PP_ALWAYS_INLINE void scan_leaf(const pp_kdtree *tree, size_t dim, pp_kdnode leaf,
                                const double *query, size_t k, pp_neighbour *nearest)
{
    double sums[PP_KDTREE_LEAF] = {0};
    measure_leaf(tree, dim, leaf, query, sums);
    for (uint32_t i = 0; i < leaf.end - leaf.begin; i++) {
        if (sums[i] < nearest[k - 1].squared_distance) {
            size_t place = k - 1;
            for (; place > 0 && nearest[place - 1].squared_distance > sums[i]; place--) {
                nearest[place] = nearest[place - 1];
            }
            nearest[place] = (pp_neighbour){sums[i], leaf.begin + i};
        }
    }
}

PP_ALWAYS_INLINE void search(const pp_kdtree *tree, size_t dim, const double *query, size_t k,
                             pp_neighbour *nearest)
{
    pp_kdbound stack[PP_KDSEARCH_STACK];
    pp_kdsearch walk = pp_kdsearch_start(stack);
    for (uint32_t index = 0; pp_kdsearch_next(&walk, nearest[k - 1].squared_distance, &index);) {
        const pp_kdnode node = tree->nodes[index];
        if (node.right) {
            pp_kdsearch_push(&walk, measure_box(tree, dim, index + 1, query),
                             measure_box(tree, dim, node.right, query));
        } else {
            scan_leaf(tree, dim, node, query, k, nearest);
        }
    }
}

void pp_kdtree_nearest(const pp_kdtree *tree, const double *query, size_t k, pp_neighbour *nearest)
{
    for (size_t i = 0; i < k; i++) {
        nearest[i] = (pp_neighbour){INFINITY, 0};
    }
    if (tree->dim == 2) {
        search(tree, 2, query, k, nearest);
    } else if (tree->dim == 3) {
        search(tree, 3, query, k, nearest);
    } else {
        search(tree, tree->dim, query, k, nearest);
    }
}

size_t pp_kdtree_within(const pp_kdtree *tree, const double *query, double radius, size_t from,
                        pp_neighbour *found)
{
    size_t count = 0;
    for (pp_kdwalk walk = pp_kdwalk_from(tree, 0); pp_kdwalk_next(&walk);) {
        const pp_kdnode node = walk.node;
        if (node.end <= from ||
            measure_box(tree, tree->dim, (uint32_t)walk.index, query).bound > radius * radius ||
            !pp_kdwalk_enter(&walk)) {
            continue;
        }
        double sums[PP_KDTREE_LEAF] = {0};
        measure_leaf(tree, tree->dim, node, query, sums);
        for (uint32_t i = node.begin; i < node.end; i++) {
            found[count] = (pp_neighbour){sums[i - node.begin], i};
            count += sums[i - node.begin] <= radius * radius && i >= from;
        }
    }
    return count;
}
