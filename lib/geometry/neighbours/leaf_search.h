/* Nearest neighbours for all the points of a leaf at once, one in each vector lane. */
#ifndef PP_GEOMETRY_NEIGHBOURS_LEAF_SEARCH_H
#define PP_GEOMETRY_NEIGHBOURS_LEAF_SEARCH_H

#include "geometry/neighbours/kdtree.h"
#include "numeric/isa.h"

#define PP_MIXED UINT32_MAX /* the group of a node whose points are in several */

typedef struct {
    const pp_kdtree *tree;
    const double *periods; /* NULL, or the sides of the torus on which distances are taken */
    size_t k;
    /* These are NULL, or give the group of each position and of each node. With groups, a point
     * looks for neighbours in other groups only. */
    const uint32_t *groups, *node_groups;
} pp_leaf_query;

typedef struct {
    /* Searches from the leaf that starts at position `first`. Both arrays have PP_KDTREE_LEAF
     * entries for each of the k places, the nearest first. The caller fills `squared_distances`
     * with a bound for each point, and only what is strictly nearer displaces that.
     *
     * Distances are taken between two leaves at a time. In many dimensions, where the tree prunes
     * nothing, this is therefore the quadratic method in blocks that stay in the cache. */
    void (*search)(const pp_leaf_query *query, size_t first, double *squared_distances,
                   double *positions);
} pp_leaf_kernels;

PP_DECLARE_KERNELS(pp_leaf_kernels, pp_leaf_kernels);

#endif
