/* What every move of a chain needs: a tile to change, the change in the posterior, and a decision.
 */
#ifndef PP_ENGINES_TILING_SCORE_H
#define PP_ENGINES_TILING_SCORE_H

#include "engines/tiling/tile_model.h"

#include <math.h>

static inline double pp_chain_uniform(pp_chain *chain)
{
    return pp_random_uniform(&chain->random);
}

static inline uint32_t pp_chain_pick_tile(pp_chain *chain)
{
    return chain->voronoi.order[(size_t)(pp_chain_uniform(chain) * (double)chain->voronoi.count)];
}

static inline double pp_side_length(const pp_corner *from, const pp_corner *to)
{
    return sqrt((to->x - from->x) * (to->x - from->x) + (to->y - from->y) * (to->y - from->y));
}

bool pp_commit_or_undo(pp_chain *chain, pp_move move, double log_ratio);

/* The length of a polygon's sides with tiles of other classes, not counting the tile `skipped`. */
double pp_border_length(const pp_chain *chain, const pp_list *polygon, size_t class_,
                        uint32_t skipped);

/* The change in the log posterior from the tiles that the pending change touches. With `first` 1,
 * that leaves out the tile that the change is about, and its sides. */
double pp_score_change(const pp_chain *chain, size_t first);

/* Returns a tile's own part of the log posterior, with its class summed out. Unless `drawn` is
 * NULL, it receives a class drawn from the conditional distribution. A new tile is thus never
 * turned down for having drawn an unlucky class. */
double pp_score_any_class(pp_chain *chain, uint32_t index, uint8_t *drawn);

static inline bool pp_is_on_border(const pp_chain *chain, uint32_t tile)
{
    const pp_convex *polygon = &chain->voronoi.tiles[tile].polygon;
    for (size_t i = 0; i < polygon->corners.count; i++) {
        const uint32_t other = pp_convex_corners(polygon)[i].tag;
        if (other != PP_NO_TILE && chain->classes[other] != chain->classes[tile]) {
            return true;
        }
    }
    return false;
}

#endif
