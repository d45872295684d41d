/* The nearest neighbours of every point of a tree. */
#ifndef PP_GEOMETRY_NEIGHBOURS_NEIGHBOURS_H
#define PP_GEOMETRY_NEIGHBOURS_NEIGHBOURS_H

#include "geometry/neighbours/kdtree.h"

/* Gets the k points nearest to the one at `position`, as pp_kdtree_nearest gives them. Called from
 * any of the job's threads, once for each position. */
typedef void (*pp_neighbour_visitor)(void *context, size_t position, const pp_neighbour *nearest);

/* For 1 <= k <= n. `periods` is NULL, or the sides of a box that holds the points and is wrapped
 * into a torus. */
pp_status pp_visit_neighbours(const pp_job *job, const pp_kdtree *tree, const double *periods,
                              size_t k, pp_neighbour_visitor visit, void *context);

#endif
