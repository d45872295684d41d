/* Rounds of local moves: births, splits, merges and deaths of pieces. */
#ifndef PP_ESTIMATORS_DETECT_SEARCH_MOVES_H
#define PP_ESTIMATORS_DETECT_SEARCH_MOVES_H

#include "estimators/detect/search/local.h"

/* Each function works out its moves side by side against the fit as it stands. It then makes them
 * one at a time, the most promising first, each only if it still gains more than it costs. The
 * outcome therefore does not depend on the threads. */
typedef struct {
    pp_intensity_fit *fit;
    pp_local **locals; /* one for each worker */
    size_t made;       /* the moves that have been made */
    double gained;     /* by them, net of their costs */
} pp_mover;

/* Grows a piece from each seed, and adds those that pay. `scratch` is for the proposals. */
pp_status pp_try_births(pp_mover *mover, pp_arena *scratch, const pp_piece *seeds, size_t count);

/* Tries to split or lengthen each piece that has changed since this last failed. */
pp_status pp_try_splits(pp_mover *mover, pp_arena *scratch);

/* Tries to merge each pair of close pieces, and to remove each piece. */
pp_status pp_try_merges(pp_mover *mover, pp_arena *scratch);

/* Removes or refits one piece, if that pays. The list of pieces must have room for one more. */
void pp_revise_piece(pp_mover *mover, size_t index);

#endif
