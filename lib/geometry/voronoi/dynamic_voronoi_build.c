/* Building and releasing a dynamic Voronoi diagram. */
#include "geometry/shapes/extent.h"
#include "geometry/voronoi/dynamic_voronoi.h"
#include "geometry/voronoi/tessellation.h"
#include "runtime/scalar.h"

static void reserve(pp_dynamic_voronoi *voronoi, size_t n)
{
    pp_arena *memory = &voronoi->memory;
    /* Pages that are never written cost nothing. */
    voronoi->tiles = PP_NEW(memory, pp_voronoi_tile, PP_MOST_TILES);
    voronoi->order = PP_NEW(memory, uint32_t, PP_MOST_TILES);
    voronoi->journal = PP_NEW(memory, pp_journal_entry, PP_MOST_TILES);
    voronoi->reassigned = PP_NEW(memory, pp_reassigned_point, n + PP_NEAREST_SITE_PADDING);
    voronoi->candidates = PP_NEW(memory, uint32_t, PP_MOST_TILES);
    voronoi->queue = PP_NEW(memory, uint32_t, PP_MOST_TILES);
    voronoi->candidate_sites = PP_NEW(memory, double, 2 * PP_MOST_TILES);
    voronoi->transfers.memory = memory;
    voronoi->clipped = pp_cell_in(memory, 2);
    voronoi->kernels = PP_KERNELS_FOR(pp_nearest_site_kernels, pp_best_isa());
}

static void copy_cells(const pp_tessellation *cells, pp_dynamic_voronoi *voronoi)
{
    voronoi->count = voronoi->used = cells->sites.n;
    for (uint32_t tile = 0; tile < voronoi->count; tile++) {
        voronoi->tiles[tile] =
            (pp_voronoi_tile){.polygon = pp_convex_in(&voronoi->memory), .place = tile};
        pp_kdtree_point(&cells->sites, tile, voronoi->tiles[tile].site);
        voronoi->order[tile] = tile;
    }
    const size_t *starts = cells->graph.starts;
    for (uint32_t tile = 0; tile < voronoi->count; tile++) {
        pp_dynamic_voronoi_shape(voronoi, tile, cells->graph.neighbours + starts[tile],
                                 starts[tile + 1] - starts[tile]);
        pp_dynamic_voronoi_measure(voronoi, tile);
    }
}

/* The walk to a point's tile starts from that of the last point in the same square of a grid. */
static pp_status assign_points(const pp_job *job, pp_points points, const uint8_t *kinds,
                               const uint32_t *copies, pp_dynamic_voronoi *voronoi)
{
    /* A square then meets only a few tiles, even with the most that are allowed. */
    enum { SIDE = 64 };
    uint32_t starts[SIDE * SIDE] = {0};
    for (size_t i = 0; i < points.n && !voronoi->memory.failed; i++) {
        PP_TRY(pp_job_check_at(job, i));
        double place[2];
        size_t square = 0;
        for (size_t j = 0; j < 2; j++) {
            const double *side = voronoi->frame + 2 * j;
            place[j] = pp_point(points, i)[j] - voronoi->origin[j];
            square =
                square * SIDE +
                (size_t)pp_clamp(SIDE * (place[j] - side[0]) / (side[1] - side[0]), 0, SIDE - 1);
        }
        starts[square] = pp_dynamic_voronoi_locate(voronoi, place, starts[square]);
        pp_voronoi_tile *tile = &voronoi->tiles[starts[square]];
        const uint8_t kind = kinds ? kinds[i] : 0;
        const uint32_t count = copies ? copies[i] : 1;
        tile->contents.counts[kind] += count;
        voronoi->memory.failed |=
            !pp_tile_points_add(&tile->points, place[0], place[1], kind, count);
    }
    return voronoi->memory.failed ? PP_FAIL_MEMORY(job->err) : PP_OK;
}

pp_status pp_dynamic_voronoi_build(const pp_job *job, const pp_window *window, pp_points sites,
                                   pp_points points, const uint8_t *kinds, const uint32_t *copies,
                                   pp_dynamic_voronoi *voronoi)
{
    *voronoi =
        (pp_dynamic_voronoi){.window = window, .leaving = PP_NO_TILE, .arriving = PP_NO_TILE};
    pp_exact_origin(2, window->bounds, voronoi->origin);
    for (size_t j = 0; j < 4; j++) {
        voronoi->frame[j] = window->bounds[j] - voronoi->origin[j / 2];
    }
    reserve(voronoi, points.n);
    if (voronoi->memory.failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    pp_arena scratch = {0};
    pp_tessellation cells;
    const pp_status status =
        pp_tessellate(job, &scratch, sites, window, PP_NEAR_NEIGHBOURS, &cells);
    if (status == PP_OK) {
        copy_cells(&cells, voronoi);
    }
    pp_arena_release(&scratch);
    PP_TRY(status);
    return assign_points(job, points, kinds, copies, voronoi);
}

void pp_dynamic_voronoi_release(pp_dynamic_voronoi *voronoi)
{
    for (size_t tile = 0; tile < voronoi->used; tile++) {
        pp_tile_points_release(&voronoi->tiles[tile].points);
    }
    pp_arena_release(&voronoi->memory);
}
