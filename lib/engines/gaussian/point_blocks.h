/* Points laid out for the vector kernels. */
#ifndef PP_ENGINES_GAUSSIAN_POINT_BLOCKS_H
#define PP_ENGINES_GAUSSIAN_POINT_BLOCKS_H

#include "geometry/neighbours/kdtree.h"
#include "runtime/arena.h"
#include "runtime/points.h"

/* The points of a block share a bounding box, so a distant feature can be left out for all of them
 * at once. A block is eight of the widest vectors, which the kernel normalises together. */
#define PP_BLOCK ((size_t)64)
/* The boxes of a span of blocks are tested together, as one of the widest vectors. */
#define PP_SPAN ((size_t)8)
/* As an offset, this gives a place no share in any feature. */
#define PP_ABSENT 1e300

typedef struct {
    size_t n, dim, blocks;
    /* A place is the index of a point in this order, and the last block may have spare places. The
     * coordinates go block after block, and within a block coordinate after coordinate. */
    double *coords;
    /* For each span the centres of its blocks' boxes, then their half sides, each laid out
     * coordinate after coordinate. */
    double *boxes;
    /* Offsets for a full block, and for the last one, whose spare places are absent. */
    double no_offsets[PP_BLOCK], last_offsets[PP_BLOCK];
    const double *weights; /* for each place, or NULL if every point has a weight of 1 */
    double total;          /* of the weights */
} pp_point_blocks;

/* Makes room for up to `capacity` points. Test memory->failed afterwards. */
void pp_point_blocks_reserve(pp_arena *memory, size_t capacity, size_t dim,
                             pp_point_blocks *points);

/* Fills the blocks with at least one point, in the order given. */
void pp_point_blocks_fill(pp_point_blocks *points, pp_points source);

/* Fills the blocks with `count` of the tree's points, one drawn from each of `count` equal runs of
 * its order. Blocks are then compact, and the sample is stratified in space. */
void pp_point_blocks_sample(pp_point_blocks *points, const pp_kdtree *tree, size_t count,
                            uint64_t seed);

static inline const double *pp_block_coords(const pp_point_blocks *points, size_t block)
{
    return points->coords + block * points->dim * PP_BLOCK;
}

static inline double *pp_point_blocks_at(const pp_point_blocks *points, size_t point, size_t axis)
{
    return points->coords + (point / PP_BLOCK * points->dim + axis) * PP_BLOCK + point % PP_BLOCK;
}

#endif
