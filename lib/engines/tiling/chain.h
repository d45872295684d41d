/* One Markov chain over tilings (Byers and Raftery 1997), for any model of the tiles' rates. */
#ifndef PP_ENGINES_TILING_CHAIN_H
#define PP_ENGINES_TILING_CHAIN_H

#include "engines/tiling/tile_model.h"

/* Starts a chain from the prior. Call pp_dynamic_voronoi_release on its `voronoi` whatever the
 * status. */
pp_status pp_chain_start(const pp_job *job, const pp_chain_plan *plan, uint32_t number,
                         pp_chain *chain);

/* Tries one change of the tiling, and now and then updates the rest. */
void pp_chain_move(pp_chain *chain);

void pp_chain_record(pp_chain *chain, pp_draw *draw);

#endif
