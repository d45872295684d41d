/* Euclidean minimum spanning trees. */
#ifndef PP_GEOMETRY_NEIGHBOURS_SPANNING_TREE_H
#define PP_GEOMETRY_NEIGHBOURS_SPANNING_TREE_H

#include "geometry/neighbours/kdtree.h"

typedef struct {
    uint32_t from, to; /* rows */
    double length;
} pp_edge;

/* Writes the n - 1 edges. `periods` is as for pp_visit_neighbours. Where lengths tie, which tree is
 * taken does not depend on the threads. About O(n log n) in few dimensions, O(dim n^2) in many. */
pp_status pp_spanning_tree(const pp_job *job, const pp_kdtree *tree, const double *periods,
                           pp_edge *edges);

#endif
