/* A k-d tree in any dimension (Bentley 1975; Friedman, Bentley and Finkel 1977).
 *
 * Nodes are split by rank, not by value, so ties and constant coordinates cannot unbalance it. A
 * left child holds PP_KDTREE_LEAF times a power of two points. Any aligned run of that many
 * positions is therefore compact in space, which makes the tree's order a spatial sort. */
#ifndef PP_GEOMETRY_NEIGHBOURS_KDTREE_H
#define PP_GEOMETRY_NEIGHBOURS_KDTREE_H

#include "runtime/arena.h"
#include "runtime/job.h"
#include "runtime/points.h"

/* A leaf fills whole vectors in every instruction set: two of AVX-512, or eight of SSE2. */
#define PP_KDTREE_LEAF ((size_t)16)
/* A child holds at most 2/3 of its parent, so this depth is enough for 2^32 points. */
#define PP_KDTREE_MAX_DEPTH 48

typedef struct {
    uint32_t begin, end; /* the positions of its points */
    uint32_t right;      /* the right child, or 0 in a leaf; the left child is the next node */
} pp_kdnode;

typedef struct {
    size_t n, dim;
    uint32_t *rows;  /* the input row at each position */
    double *columns; /* coordinate j of position i is at j * stride + i */
    size_t stride;   /* n rounded up to whole leaves */
    pp_kdnode *nodes;
    double *boxes; /* for each node the least coordinates of its points, then the greatest */
} pp_kdtree;

/* Builds the tree of at least one point in `memory`. It copies the points. O(dim n log n). */
pp_status pp_kdtree_build(const pp_job *job, pp_arena *memory, pp_points points, pp_kdtree *tree);

/* Returns the number of nodes in a tree or subtree of so many points. Nodes are numbered in
 * preorder. */
static inline size_t pp_kdtree_nodes_for(size_t points)
{
    return 2 * ((points + PP_KDTREE_LEAF - 1) / PP_KDTREE_LEAF) - 1;
}

static inline const double *pp_kdtree_box(const pp_kdtree *tree, size_t node)
{
    return tree->boxes + node * 2 * tree->dim;
}

static inline void pp_kdtree_point(const pp_kdtree *tree, size_t position, double *point)
{
    for (size_t j = 0; j < tree->dim; j++) {
        point[j] = tree->columns[j * tree->stride + position];
    }
}

typedef struct {
    double squared_distance;
    uint32_t position;
} pp_neighbour;

/* The k points nearest to `query`, nearest first, for 1 <= k <= n. A point of the tree is its own
 * nearest. Which of several equally distant points are taken is not specified. */
void pp_kdtree_nearest(const pp_kdtree *tree, const double *query, size_t k, pp_neighbour *nearest);

/* Writes the points within `radius` of `query`, in rising position from `from` on, and returns how
 * many. `found` has a slot for each point of the tree. */
size_t pp_kdtree_within(const pp_kdtree *tree, const double *query, double radius, size_t from,
                        pp_neighbour *found);

#endif
