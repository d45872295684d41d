/* Giving pieces flat tops, where their points are spread evenly up to an edge. */
#ifndef PP_ESTIMATORS_DETECT_MODEL_FLATTEN_H
#define PP_ESTIMATORS_DETECT_MODEL_FLATTEN_H

#include "estimators/detect/model/kernel.h"

/* Whether the piece has a flat top, or the sums say that it should be given one. */
bool pp_piece_wants_flat_top(const pp_piece *piece, const pp_shoulder_sums *sums);

/* The M step for such a piece: one step of Fisher's scoring on its mean, axes and profiles. */
void pp_piece_fit_flat_top(pp_piece *piece, const pp_shoulder_sums *sums);

#endif
