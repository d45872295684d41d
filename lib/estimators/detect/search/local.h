/* Fitting one or two pieces to the points near them, with the rest of the intensity held fixed. */
#ifndef PP_ESTIMATORS_DETECT_SEARCH_LOCAL_H
#define PP_ESTIMATORS_DETECT_SEARCH_LOCAL_H

#include "estimators/detect/model/fit.h"

#define PP_MOVE_PIECES ((size_t)2)

/* A proposal to replace some pieces with others. */
typedef struct {
    size_t removed[PP_MOVE_PIECES], removed_count; /* indices among the fit's pieces */
    pp_piece added[PP_MOVE_PIECES];
    size_t added_count;
} pp_move;

/* One worker's sample of nearby points. */
typedef struct pp_local pp_local;

/* Test memory->failed afterwards. */
pp_local *pp_local_create(pp_arena *memory, const pp_intensity_fit *fit);

/* Takes the points that `region` reaches, or an even sample of them if they are many. Their
 * background is the fit's intensity without the pieces that the move removes. */
void pp_local_gather(pp_local *local, const pp_piece *region, const pp_move *move);

/* Refits the pieces that the move adds, by up to `steps` steps of EM. Returns what they add to the
 * log-likelihood of the background, less their cost, or -INFINITY if one of them vanished. */
double pp_local_refit(pp_local *local, size_t steps, pp_move *move);

#endif
