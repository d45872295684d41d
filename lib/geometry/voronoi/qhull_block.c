#include "geometry/voronoi/qhull_block.h"

#include "geometry/neighbours/kdtree_walk.h"
#include "geometry/shapes/extent.h"
#include "geometry/shapes/qhull.h"
#include "runtime/list.h"
#include "runtime/scalar.h"

#include <math.h>

/* The halo is the band of other sites that Qhull sees around a block. Its width is in mean spacings
 * of the block's own sites, which is about how far a Delaunay neighbour lies. The width affects
 * only the speed, since vertices that it leaves in doubt are checked against all sites. */
#define HALO 1.0

/* A halo with more sites than its block is cut to a quarter of its width. After this many widths
 * have been tried, the block goes without one. */
enum { NARROWINGS = 4 };

/* Appends the positions of the other sites that are strictly within the bounds. Returns false if
 * the list grows longer than `most`. */
static bool gather(const pp_kdtree *sites, size_t own, const double *bounds, size_t most,
                   pp_list *members)
{
    const size_t dim = sites->dim;
    pp_kdwalk walk = pp_kdwalk_from(sites, 0);
    while (members->count <= most && pp_kdwalk_next(&walk)) {
        const double *box = pp_kdtree_box(sites, walk.index);
        bool meets = walk.index != own;
        for (size_t j = 0; j < dim; j++) {
            meets &= box[j] < bounds[2 * j + 1] && box[dim + j] > bounds[2 * j];
        }
        if (!meets || !pp_kdwalk_enter(&walk)) {
            continue;
        }
        for (uint32_t i = walk.node.begin; i < walk.node.end; i++) {
            bool inside = true;
            for (size_t j = 0; j < dim; j++) {
                const double x = sites->columns[j * sites->stride + i];
                inside &= x > bounds[2 * j] && x < bounds[2 * j + 1];
            }
            if (inside) {
                PP_PUSH(members, uint32_t, i);
            }
        }
    }
    return members->count <= most;
}

/* Lists the block's own sites, then its halo. Next to a much denser block the halo is narrowed. */
static void choose_members(const pp_kdtree *sites, size_t node, pp_qhull_block *block,
                           pp_list *members)
{
    const size_t dim = sites->dim;
    const double *box = pp_kdtree_box(sites, node);
    const double *all = pp_kdtree_box(sites, 0);
    double margin = HALO / pow((double)block->count, 1 / (double)dim);
    for (size_t j = 0; j < dim; j++) {
        margin *= pow(box[dim + j] - box[j], 1 / (double)dim);
    }
    for (size_t i = 0; i < block->count; i++) {
        PP_PUSH(members, uint32_t, (uint32_t)(block->first + i));
    }
    for (size_t attempt = 0; attempt <= NARROWINGS; attempt++) {
        members->count = pp_min_size(members->count, block->count);
        if (attempt == NARROWINGS) {
            margin = 0;
        }
        for (size_t j = 0; j < dim; j++) {
            block->sure[2 * j] = box[j] - margin < all[j] ? -INFINITY : box[j] - margin;
            block->sure[2 * j + 1] =
                box[dim + j] + margin > all[dim + j] ? INFINITY : box[dim + j] + margin;
        }
        if (gather(sites, node, block->sure, 2 * block->count, members)) {
            return;
        }
        margin /= 4;
    }
}

static void normalise(const pp_kdtree *sites, const uint32_t *members, size_t count, double *coords)
{
    const pp_points points = {coords, count, sites->dim};
    for (size_t i = 0; i < count; i++) {
        pp_kdtree_point(sites, members[i], coords + i * sites->dim);
    }
    double bounds[2 * 3];
    double centre[3];
    pp_bounding_box(points, bounds);
    pp_box_centre(sites->dim, bounds, centre);
    const double half = pp_max(pp_spread(points) / 2, PP_LEAST_SPREAD);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < sites->dim; j++) {
            coords[i * sites->dim + j] = (coords[i * sites->dim + j] - centre[j]) / half;
        }
    }
}

/* Lists for each own site the other corners of its simplices, with repeats. Leaves starts[i] at the
 * end of site i's. */
static void list_corners(const pp_facets *simplices, size_t width, pp_qhull_block *block)
{
    for (size_t i = 0; i < simplices->count * width; i++) {
        if (simplices->corners[i] < block->count) {
            block->starts[simplices->corners[i] + 1] += (uint32_t)width - 1;
        }
    }
    for (size_t i = 0; i < block->count; i++) {
        block->starts[i + 1] += block->starts[i];
    }
    for (const uint32_t *corners = simplices->corners;
         corners < simplices->corners + simplices->count * width; corners += width) {
        for (size_t a = 0; a < width; a++) {
            for (size_t b = 0; b < width && corners[a] < block->count; b++) {
                if (b != a) {
                    block->neighbours[block->starts[corners[a]]++] = corners[b];
                }
            }
        }
    }
}

/* Drops repeats and Qhull's point at infinity, and turns indices of members into positions in the
 * tree. `seen` has a slot for each member. */
static void keep_distinct(const uint32_t *members, size_t count, uint32_t *seen,
                          pp_qhull_block *block)
{
    uint32_t kept = 0;
    for (uint32_t i = 0, next = 0; i < block->count; i++) {
        const uint32_t end = block->starts[i];
        for (block->starts[i] = kept; next < end; next++) {
            const uint32_t other = block->neighbours[next];
            if (other < count && seen[other] != i + 1) {
                seen[other] = i + 1;
                block->neighbours[kept++] = members[other];
            }
        }
    }
    block->starts[block->count] = kept;
}

bool pp_qhull_block_build(pp_arena *memory, const pp_kdtree *sites, size_t node,
                          pp_qhull_block *block)
{
    const size_t dim = sites->dim;
    *block = (pp_qhull_block){.first = sites->nodes[node].begin,
                              .count = sites->nodes[node].end - sites->nodes[node].begin};
    pp_list members = {.memory = memory};
    choose_members(sites, node, block, &members);
    double *coords = PP_NEW(memory, double, members.count *dim);
    uint32_t *seen = PP_NEW(memory, uint32_t, members.count);
    block->starts = PP_NEW(memory, uint32_t, block->count + 1);
    if (memory->failed) {
        return false;
    }
    normalise(sites, members.items, members.count, coords);
    pp_facets simplices;
    const pp_status status = pp_qhull_delaunay(memory, coords, members.count, dim, &simplices);
    if (status != PP_OK || !simplices.certain) {
        block->sure[0] = INFINITY;
    }
    if (status != PP_OK) {
        return status != PP_OUT_OF_MEMORY;
    }
    block->neighbours = PP_NEW(memory, uint32_t, simplices.count * (dim + 1) * dim);
    if (memory->failed) {
        return false;
    }
    list_corners(&simplices, dim + 1, block);
    keep_distinct(members.items, members.count, seen, block);
    return true;
}
