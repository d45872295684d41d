/* Starting and ending a tiling. */
#include "geometry/shapes/extent.h"
#include "geometry/voronoi/dynamic_voronoi.h"
#include "geometry/voronoi/tessellation.h"
#include "runtime/scalar.h"

static void reserve(pp_tiling *tiling, size_t n)
{
    pp_arena *memory = &tiling->memory;
    /* Pages that are never written cost nothing. */
    tiling->tiles = PP_NEW(memory, pp_tiling_tile, PP_MOST_TILES);
    tiling->order = PP_NEW(memory, uint32_t, PP_MOST_TILES);
    tiling->journal = PP_NEW(memory, pp_tile_entry, PP_MOST_TILES);
    tiling->defectors = PP_NEW(memory, pp_defector, n + PP_RIVALS_PADDING);
    tiling->rivals = PP_NEW(memory, uint32_t, PP_MOST_TILES);
    tiling->queue = PP_NEW(memory, uint32_t, PP_MOST_TILES);
    tiling->rival_sites = PP_NEW(memory, double, 2 * PP_MOST_TILES);
    tiling->transfers.memory = memory;
    tiling->clipped = pp_cell_in(memory, 2);
    tiling->kernels = PP_KERNELS_FOR(pp_rival_kernels, pp_best_isa());
}

static void copy_cells(const pp_tessellation *cells, pp_tiling *tiling)
{
    tiling->count = tiling->used = cells->sites.n;
    for (uint32_t tile = 0; tile < tiling->count; tile++) {
        tiling->tiles[tile] =
            (pp_tiling_tile){.polygon = pp_convex_in(&tiling->memory), .place = tile};
        pp_kdtree_point(&cells->sites, tile, tiling->tiles[tile].site);
        tiling->order[tile] = tile;
    }
    const size_t *starts = cells->graph.starts;
    for (uint32_t tile = 0; tile < tiling->count; tile++) {
        pp_tiling_shape(tiling, tile, cells->graph.neighbours + starts[tile],
                        starts[tile + 1] - starts[tile]);
        pp_tiling_measure(tiling, tile);
    }
}

/* The walk to a point's tile starts from that of the last point in the same square of a grid. */
static pp_status herd_points(const pp_job *job, pp_points points, const uint8_t *kinds,
                             pp_tiling *tiling)
{
    enum { SIDE = 64 };
    uint32_t starts[SIDE * SIDE] = {0};
    for (size_t i = 0; i < points.n && !tiling->memory.failed; i++) {
        PP_TRY(pp_job_check_at(job, i));
        double place[2];
        size_t square = 0;
        for (size_t j = 0; j < 2; j++) {
            const double *side = tiling->frame + 2 * j;
            place[j] = pp_point(points, i)[j] - tiling->origin[j];
            square =
                square * SIDE +
                (size_t)pp_clamp(SIDE * (place[j] - side[0]) / (side[1] - side[0]), 0, SIDE - 1);
        }
        starts[square] = pp_tiling_locate(tiling, place, starts[square]);
        pp_tiling_tile *tile = &tiling->tiles[starts[square]];
        const uint8_t kind = kinds ? kinds[i] : 0;
        tile->holding.counts[kind]++;
        tiling->memory.failed |= !pp_herd_add(&tile->herd, place[0], place[1], kind);
    }
    return tiling->memory.failed ? PP_FAIL_MEMORY(job->err) : PP_OK;
}

pp_status pp_tiling_build(const pp_job *job, const pp_window *window, pp_points sites,
                          pp_points points, const uint8_t *kinds, pp_tiling *tiling)
{
    *tiling = (pp_tiling){.window = window, .leaving = PP_NO_TILE, .arriving = PP_NO_TILE};
    pp_exact_origin(2, window->bounds, tiling->origin);
    for (size_t j = 0; j < 4; j++) {
        tiling->frame[j] = window->bounds[j] - tiling->origin[j / 2];
    }
    reserve(tiling, points.n);
    pp_arena scratch = {0};
    pp_tessellation cells;
    const pp_status status = tiling->memory.failed ? PP_FAIL_MEMORY(job->err)
                                                   : pp_tessellate(job, &scratch, sites, window,
                                                                   PP_NEAR_NEIGHBOURS, &cells);
    if (status == PP_OK) {
        copy_cells(&cells, tiling);
    }
    pp_arena_release(&scratch);
    PP_TRY(status);
    return herd_points(job, points, kinds, tiling);
}

void pp_tiling_release(pp_tiling *tiling)
{
    for (size_t tile = 0; tile < tiling->used; tile++) {
        pp_herd_release(&tiling->tiles[tile].herd);
    }
    pp_arena_release(&tiling->memory);
}
