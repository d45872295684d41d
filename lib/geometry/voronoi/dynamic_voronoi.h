/* A Voronoi diagram of a planar window that changes one site at a time. Its cells are called tiles,
 * and it keeps track of the data points in each. */
#ifndef PP_GEOMETRY_VORONOI_DYNAMIC_VORONOI_H
#define PP_GEOMETRY_VORONOI_DYNAMIC_VORONOI_H

#include "geometry/voronoi/nearest_site.h"
#include "geometry/voronoi/tile_points.h"
#include "geometry/windows/window.h"
#include "runtime/job.h"

#define PP_NO_TILE PP_NO_TAG

/* These limits let the arrays of tiles, and the counts in a tile, have a fixed size. */
enum { PP_MOST_TILES = 10000, PP_MOST_KINDS = 6 };

/* What a tile holds. Points are counted by their kind. */
typedef struct {
    double area; /* within the window */
    uint32_t counts[PP_MOST_KINDS];
} pp_tile_contents;

typedef struct {
    double site[2];
    pp_convex polygon;  /* within the window's bounding box, from the site; tags are neighbours */
    double framed_area; /* of that polygon */
    pp_tile_contents contents;
    pp_tile_points points;
    uint32_t place; /* in the order */
    uint32_t entry; /* in the journal, if that entry is this tile's */
} pp_voronoi_tile;

/* A tile as it was before the change that is pending. */
typedef struct {
    uint32_t tile;
    bool is_cut; /* by the site that is new or has moved */
    pp_tile_contents contents;
    double site[2], framed_area;
    pp_list corners;
} pp_journal_entry;

/* Sites are measured from `origin`. Tiles keep their numbers while they live. */
typedef struct {
    const pp_window *window;
    double origin[2], frame[4];
    pp_voronoi_tile *tiles;
    uint32_t *order; /* the `count` living tiles, then free numbers */
    size_t count, used;

    /* The journal lists the tiles that the pending change touches. The tile that is born, dies or
     * moves comes first. */
    pp_journal_entry *journal;
    size_t touched;
    uint32_t leaving, arriving; /* PP_NO_TILE, or that tile; a move has both */
    pp_list transfers;

    const pp_nearest_site_kernels *kernels;
    pp_reassigned_point *reassigned;
    uint32_t *candidates, *queue;
    double *candidate_sites;
    pp_cell clipped;
    pp_arena memory; /* test its `failed` from time to time; the diagram is then wrong, but safe */
} pp_dynamic_voronoi;

/* Tiles the window from at least one distinct site, by Qhull. `kinds` is NULL for all 0, and
 * `copies`, which each point stands for, is NULL for all 1. The diagram borrows the window and must
 * not be moved. Call pp_dynamic_voronoi_release whatever the status. */
pp_status pp_dynamic_voronoi_build(const pp_job *job, const pp_window *window, pp_points sites,
                                   pp_points points, const uint8_t *kinds, const uint32_t *copies,
                                   pp_dynamic_voronoi *voronoi);
void pp_dynamic_voronoi_release(pp_dynamic_voronoi *voronoi);

/* Returns the tile that holds a place, found by walking from the tile `near`. */
uint32_t pp_dynamic_voronoi_locate(const pp_dynamic_voronoi *voronoi, const double *place,
                                   uint32_t near);

/* Rounds a site to what the window's own coordinates can hold. Returns false if it is outside the
 * window. */
bool pp_dynamic_voronoi_admits(const pp_dynamic_voronoi *voronoi, double *site);

/* Each makes a change pending: the tiles in the journal have their new polygons and contents.
 * pp_dynamic_voronoi_commit or pp_dynamic_voronoi_undo must follow. A birth needs fewer than
 * PP_MOST_TILES tiles, and a death more than one. */
void pp_dynamic_voronoi_try_birth(pp_dynamic_voronoi *voronoi, const double *site, uint32_t near);
void pp_dynamic_voronoi_try_death(pp_dynamic_voronoi *voronoi, uint32_t tile);
void pp_dynamic_voronoi_try_move(pp_dynamic_voronoi *voronoi, uint32_t tile, const double *site);

void pp_dynamic_voronoi_commit(pp_dynamic_voronoi *voronoi);
void pp_dynamic_voronoi_undo(pp_dynamic_voronoi *voronoi);

/* The rest is shared by dynamic_voronoi.c and dynamic_voronoi_build.c only. */

/* Makes a tile's polygon the part of the frame that is nearer to it than to these tiles. */
void pp_dynamic_voronoi_shape(pp_dynamic_voronoi *voronoi, uint32_t tile, const uint32_t *others,
                              size_t count);
void pp_dynamic_voronoi_measure(pp_dynamic_voronoi *voronoi, uint32_t tile);

#endif
