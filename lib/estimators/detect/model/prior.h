/* What a piece must gain in log-likelihood before it is believed. */
#ifndef PP_ESTIMATORS_DETECT_MODEL_PRIOR_H
#define PP_ESTIMATORS_DETECT_MODEL_PRIOR_H

#include "estimators/detect/model/piece.h"

/* A flat top costs this times log(1 + flatness), so a piece stays Gaussian unless its points
 * plainly have an edge. */
#define PP_FLATNESS_COST 1.5

/* The prior spreads over far more places and shapes than the search can tell apart or tries, so a
 * Bayes factor understates the evidence for a feature. Its log is raised by this, which is set so
 * that clutter alone gives features at under the stated rate (./run bench detect). */
#define PP_EVIDENCE_ALLOWANCE 3.0

/* The usual piece of this pattern. Its quantities are the log of the size and the log of the count.
 * {0} knows of none. */
typedef struct {
    double share; /* the prior probability that a piece is like the usual one */
    double centres[2], spreads[2];
    double rebate; /* taken off every cost while searching, since weak pieces may yet be reported */
} pp_piece_prior;

/* Learns the prior from the pieces found so far. `scratch` has a slot for each. */
pp_piece_prior pp_learn_prior(const pp_piece *pieces, size_t count, double *scratch);

/* The Occam factor of Laplace's approximation: minus the log of the prior probability of the
 * parameters that the piece's points leave plausible. The piece's gain in log-likelihood, less
 * this, is the log of a Bayes factor. The rebate is not included. */
double pp_piece_cost(const pp_piece_prior *prior, const pp_piece *piece);

#endif
