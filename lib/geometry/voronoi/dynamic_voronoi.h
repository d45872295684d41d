/* A Voronoi tiling of a planar window that changes one site at a time, with the points in each
 * tile. */
#ifndef PP_GEOMETRY_VORONOI_DYNAMIC_VORONOI_H
#define PP_GEOMETRY_VORONOI_DYNAMIC_VORONOI_H

#include "geometry/voronoi/nearest_site.h"
#include "geometry/voronoi/tile_points.h"
#include "geometry/windows/window.h"
#include "runtime/job.h"

#define PP_NO_TILE PP_NO_TAG

enum { PP_MOST_TILES = 10000, PP_MOST_KINDS = 6 };

/* What a tile holds. Points are counted by their kind. */
typedef struct {
    double area; /* within the window */
    uint32_t counts[PP_MOST_KINDS];
} pp_holding;

typedef struct {
    double site[2];
    pp_convex polygon;  /* within the window's bounding box, from the site; tags are neighbours */
    double framed_area; /* of that polygon */
    pp_holding holding;
    pp_herd herd;
    uint32_t place; /* in the order */
    uint32_t entry; /* in the journal, if that entry is this tile's */
} pp_tiling_tile;

/* A tile as it was before the change that is pending. */
typedef struct {
    uint32_t tile;
    bool is_cut; /* by the site that is new or has moved */
    pp_holding holding;
    double site[2], framed_area;
    pp_list corners;
} pp_tile_entry;

/* Sites are measured from `origin`. Tiles keep their numbers while they live. */
typedef struct {
    const pp_window *window;
    double origin[2], frame[4];
    pp_tiling_tile *tiles;
    uint32_t *order; /* the `count` living tiles, then free numbers */
    size_t count, used;

    /* The pending change: the tiles that it touches, the one that it is about coming first. */
    pp_tile_entry *journal;
    size_t touched;
    uint32_t leaving, arriving; /* PP_NO_TILE, or that tile; a move has both */
    pp_list transfers;

    const pp_rival_kernels *kernels;
    pp_defector *defectors;
    uint32_t *rivals, *queue;
    double *rival_sites;
    pp_cell clipped;
    pp_arena memory; /* test its `failed` from time to time; the tiling is then wrong, but safe */
} pp_tiling;

/* Tiles the window from at least one distinct site, by Qhull. `kinds` is NULL for all 0. The tiling
 * borrows the window and must not be moved. Call pp_tiling_release whatever the status. */
pp_status pp_tiling_build(const pp_job *job, const pp_window *window, pp_points sites,
                          pp_points points, const uint8_t *kinds, pp_tiling *tiling);
void pp_tiling_release(pp_tiling *tiling);

/* The tile that holds a place, found by walking from the tile `near`. */
uint32_t pp_tiling_locate(const pp_tiling *tiling, const double *place, uint32_t near);

/* Rounds a site to what the window's own coordinates can hold. False if it is outside. */
bool pp_tiling_admits(const pp_tiling *tiling, double *site);

/* Each makes a change pending: the tiles in the journal have their new polygons and holdings.
 * pp_tiling_commit or pp_tiling_undo must follow. A birth needs fewer than PP_MOST_TILES tiles, and
 * a death more than one. */
void pp_tiling_try_birth(pp_tiling *tiling, const double *site, uint32_t near);
void pp_tiling_try_death(pp_tiling *tiling, uint32_t tile);
void pp_tiling_try_move(pp_tiling *tiling, uint32_t tile, const double *site);

void pp_tiling_commit(pp_tiling *tiling);
void pp_tiling_undo(pp_tiling *tiling);

/* For the files of the tiling. */

/* Makes a tile's polygon the part of the frame that is nearer to it than to these tiles. */
void pp_tiling_shape(pp_tiling *tiling, uint32_t tile, const uint32_t *others, size_t count);
void pp_tiling_measure(pp_tiling *tiling, uint32_t tile);

#endif
