/* A set of starts for EM, among which most of the effort goes to the most promising. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_STARTS_H
#define PP_ENGINES_GAUSSIAN_SEARCH_STARTS_H

#include "engines/gaussian/gaussian.h"
#include "numeric/order.h"

typedef struct {
    const pp_job *job;
    size_t dim;
    /* The first workspace is for the calling thread with the whole pool. In few dimensions one
     * follows for each worker, so that starts can run side by side. */
    pp_em **ems;
    pp_fit *fits;
    pp_ranked *ranking; /* indices of the fits, the best first */
    size_t count, most;
} pp_starts;

/* Makes room for `most` starts of up to `capacity` features. Test memory->failed afterwards. */
void pp_starts_reserve(const pp_job *job, pp_arena *memory, size_t capacity, size_t dim,
                       size_t most, pp_starts *starts);

/* Adds a copy of `start`, which the caller may then change. Setting `count` to 0 empties the set.
 */
pp_fit *pp_starts_add(pp_starts *starts, const pp_fit *start);

/* Gives the first `best_count` of the ranking some cycles of EM, and ranks them anew: sound fits
 * before collapsed ones, then by log-likelihood. Starts that have stopped are run only if
 * `again` is set, as it must be when they or the problem are new. */
void pp_starts_improve(pp_starts *starts, const pp_problem *problem, size_t best_count,
                       size_t cycles, bool again);

/* Runs successive halving (Karnin, Koren and Somekh 2013) until the best start has stopped, and
 * returns that one. The set must not be empty. A `brief` contest takes about a third of the passes.
 */
const pp_fit *pp_starts_find_best(pp_starts *starts, const pp_problem *problem, bool brief);

static inline const pp_fit *pp_starts_ranked(const pp_starts *starts, size_t place)
{
    return &starts->fits[starts->ranking[place].index];
}

#endif
