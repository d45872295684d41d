/* Counting the clutter on each side of a piece. The trend is too smooth to follow a step, so a
 * piece on the dense side of one stands above the trend without being denser than that side. */
#ifndef PP_ESTIMATORS_DETECT_FEATURES_FLANKS_H
#define PP_ESTIMATORS_DETECT_FEATURES_FLANKS_H

#include "estimators/detect/model/fit.h"

/* The clutter's intensity in the densest flank of one piece, or of the tiles of one band. Each
 * point there counts as its probability of being clutter, given the clutter's fitted intensity at
 * each point. */
double pp_densest_flank(const pp_intensity_fit *fit, const double *clutter_at,
                        const pp_piece *pieces, size_t count, size_t worker);

#endif
