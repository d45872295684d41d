#include "geometry/voronoi/qhull_block.h"

#include "geometry/neighbours/kdtree_walk.h"
#include "geometry/shapes/extent.h"
#include "geometry/shapes/qhull.h"
#include "runtime/list.h"
#include "runtime/scalar.h"

#include <math.h>

#define HALO 1.0 /* in mean spacings of the tile's own sites */

enum { NARROWINGS = 4 };

/* Appends the positions of other sites strictly within the bounds. False if they pass `most`. */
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

/* Lists the tile's own sites, then its halo. Next to a much denser tile the halo is narrowed. */
static void choose_members(const pp_kdtree *sites, size_t node, pp_tile *tile, pp_list *members)
{
    const size_t dim = sites->dim;
    const double *box = pp_kdtree_box(sites, node);
    const double *all = pp_kdtree_box(sites, 0);
    double margin = HALO / pow((double)tile->count, 1 / (double)dim);
    for (size_t j = 0; j < dim; j++) {
        margin *= pow(box[dim + j] - box[j], 1 / (double)dim);
    }
    for (size_t i = 0; i < tile->count; i++) {
        PP_PUSH(members, uint32_t, (uint32_t)(tile->first + i));
    }
    for (size_t attempt = 0; attempt <= NARROWINGS; attempt++) {
        members->count = pp_min_size(members->count, tile->count);
        margin = attempt < NARROWINGS ? margin : 0;
        for (size_t j = 0; j < dim; j++) {
            tile->sure[2 * j] = box[j] - margin < all[j] ? -INFINITY : box[j] - margin;
            tile->sure[2 * j + 1] =
                box[dim + j] + margin > all[dim + j] ? INFINITY : box[dim + j] + margin;
        }
        if (gather(sites, node, tile->sure, 2 * tile->count, members)) {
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
static void list_corners(const pp_facets *simplices, size_t width, pp_tile *tile)
{
    for (size_t i = 0; i < simplices->count * width; i++) {
        if (simplices->corners[i] < tile->count) {
            tile->starts[simplices->corners[i] + 1] += (uint32_t)width - 1;
        }
    }
    for (size_t i = 0; i < tile->count; i++) {
        tile->starts[i + 1] += tile->starts[i];
    }
    for (const uint32_t *corners = simplices->corners;
         corners < simplices->corners + simplices->count * width; corners += width) {
        for (size_t a = 0; a < width; a++) {
            for (size_t b = 0; b < width && corners[a] < tile->count; b++) {
                if (b != a) {
                    tile->neighbours[tile->starts[corners[a]]++] = corners[b];
                }
            }
        }
    }
}

/* Drops repeats and infinity, and turns members into positions. `seen` has a slot for each member.
 */
static void keep_distinct(const uint32_t *members, size_t count, uint32_t *seen, pp_tile *tile)
{
    uint32_t kept = 0;
    for (uint32_t i = 0, next = 0; i < tile->count; i++) {
        const uint32_t end = tile->starts[i];
        for (tile->starts[i] = kept; next < end; next++) {
            const uint32_t other = tile->neighbours[next];
            if (other < count && seen[other] != i + 1) {
                seen[other] = i + 1;
                tile->neighbours[kept++] = members[other];
            }
        }
    }
    tile->starts[tile->count] = kept;
}

bool pp_tile_build(pp_arena *memory, const pp_kdtree *sites, size_t node, pp_tile *tile)
{
    const size_t dim = sites->dim;
    *tile = (pp_tile){.first = sites->nodes[node].begin,
                      .count = sites->nodes[node].end - sites->nodes[node].begin};
    pp_list members = {.memory = memory};
    choose_members(sites, node, tile, &members);
    double *coords = PP_NEW(memory, double, members.count *dim);
    uint32_t *seen = PP_NEW(memory, uint32_t, members.count);
    tile->starts = PP_NEW(memory, uint32_t, tile->count + 1);
    if (memory->failed) {
        return false;
    }
    normalise(sites, members.items, members.count, coords);
    pp_facets simplices;
    const pp_status status = pp_qhull_delaunay(memory, coords, members.count, dim, &simplices);
    if (status != PP_OK || !simplices.certain) {
        tile->sure[0] = INFINITY;
    }
    if (status != PP_OK) {
        return status != PP_OUT_OF_MEMORY;
    }
    tile->neighbours = PP_NEW(memory, uint32_t, simplices.count * (dim + 1) * dim);
    if (memory->failed) {
        return false;
    }
    list_corners(&simplices, dim + 1, tile);
    keep_distinct(members.items, members.count, seen, tile);
    return true;
}
