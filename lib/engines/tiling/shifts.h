/* The moves that shift sites, and so keep the number of tiles. */
#ifndef PP_ENGINES_TILING_SHIFTS_H
#define PP_ENGINES_TILING_SHIFTS_H

#include "engines/tiling/tile_model.h"

/* In these two, the tile must have been picked uniformly. */
void pp_shift_one(pp_chain *chain, uint32_t tile);

/* The same for a tile on a border between classes, which it must then stay on. */
void pp_shift_on_border(pp_chain *chain, uint32_t tile);

/* Does nothing unless the tile is on a border between classes. */
void pp_shift_pair(pp_chain *chain, uint32_t tile);

void pp_shift_all(pp_chain *chain);

#endif
