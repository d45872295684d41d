/* Starts made by splitting, merging and removing the features of a fit. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_MOVES_H
#define PP_ENGINES_GAUSSIAN_SEARCH_MOVES_H

#include "engines/gaussian_search/starts.h"

/* Adds up to `wanted` starts with one more feature than `base`, splitting the heaviest first.
 * `work` holds pp_criterion_work_size doubles. */
void pp_propose_splits(const pp_fit *base, size_t wanted, double *work, pp_starts *starts);

/* Adds up to `wanted` starts with one feature fewer: the cheapest merges by the criterion S*, and
 * the lightest features given to the clutter. */
void pp_propose_losses(const pp_fit *base, size_t wanted, double least_variance, double *work,
                       pp_starts *starts);

#endif
