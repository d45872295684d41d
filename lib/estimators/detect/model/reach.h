/* Finding the points that pieces reach, and the pieces that reach each other. */
#ifndef PP_ESTIMATORS_DETECT_MODEL_REACH_H
#define PP_ESTIMATORS_DETECT_MODEL_REACH_H

#include "estimators/detect/model/kernel.h"
#include "geometry/neighbours/graph.h"

/* A tree of points, with what it takes to evaluate pieces at them. */
typedef struct {
    pp_kdtree tree;
    const pp_piece_kernels *kernels;
    uint32_t *firsts; /* for each worker, a slot for each leaf */
} pp_sites;

pp_status pp_sites_build(const pp_job *job, pp_arena *memory, pp_points points, pp_sites *sites);

/* The leaves that may hold a point within `radius` standard deviations of the piece, among the
 * positions from `begin` up to `end`. They are valid until the same worker's next call. */
pp_leaves pp_leaves_between(const pp_sites *sites, const pp_piece *piece, double radius,
                            size_t begin, size_t end, size_t worker);

static inline pp_leaves pp_leaves_within(const pp_sites *sites, const pp_piece *piece,
                                         double radius, size_t worker)
{
    return pp_leaves_between(sites, piece, radius, 0, sites->tree.n, worker);
}

/* At most `most` positions, evenly spread over those that may lie within `radius`. Returns how
 * many, and writes the number of positions that each stands for. The time does not grow with the
 * piece. */
size_t pp_sample_within(const pp_sites *sites, const pp_piece *piece, double radius, size_t most,
                        uint32_t *positions, size_t *stride);

/* The position after the last point of a leaf. */
static inline size_t pp_leaf_end(const pp_leaves *leaves, size_t leaf)
{
    return pp_min_size(leaves->firsts[leaf] + PP_KDTREE_LEAF, leaves->tree->n);
}

/* How many positions to give each task of a loop in which every task visits every piece. */
size_t pp_sites_grain(const pp_sites *sites);

/* Adds the intensity of each piece that is `frozen`, or else of each that is not, to the value at
 * each position. */
pp_status pp_sites_add(const pp_job *job, const pp_sites *sites, const pp_piece *pieces,
                       size_t count, bool frozen, double *values);

/* Appends a pp_link for each pair of pieces whose pp_piece_separation is below radius^2. Test
 * links->memory->failed afterwards. */
void pp_find_close_pairs(const pp_piece *pieces, size_t count, double radius, pp_list *links);

#endif
