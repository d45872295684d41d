/* A part of a large set of sites, with a halo of others, triangulated by Qhull. */
#ifndef PP_GEOMETRY_VORONOI_QHULL_BLOCK_H
#define PP_GEOMETRY_VORONOI_QHULL_BLOCK_H

#include "geometry/neighbours/kdtree.h"

typedef struct {
    size_t first, count; /* the positions of its own sites in the tree */
    /* The Delaunay neighbours of own site i are at starts[i] up to starts[i + 1]. It has none if
     * Qhull could not place it. */
    uint32_t *starts, *neighbours;
    /* Qhull saw every site strictly inside these bounds and was certain of them all. So a vertex is
     * right if its empty ball is within them. Empty if nothing is certain. */
    double sure[2 * 3];
} pp_qhull_block;

/* Triangulates the sites under a node of the tree, in `memory`. Returns false if memory runs
 * out. */
bool pp_qhull_block_build(pp_arena *memory, const pp_kdtree *sites, size_t node,
                          pp_qhull_block *block);

#endif
