/* What some pieces add to the likelihood, if their surroundings are denser than the fit says. */
#ifndef PP_ESTIMATORS_DETECT_FEATURES_EVIDENCE_H
#define PP_ESTIMATORS_DETECT_FEATURES_EVIDENCE_H

#include "estimators/detect/model/fit.h"

typedef struct {
    double gain;     /* in log-likelihood */
    double contrast; /* the typical ratio, at their points, of the intensity to the background */
} pp_evidence;

/* `pieces` is a change that adds pieces that are already in the fit. Their background is the rest
 * of the fit, but no less than `floor`. */
pp_evidence pp_weigh_pieces(const pp_change *pieces, double floor);

#endif
