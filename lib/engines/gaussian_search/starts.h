/* Many starts run against one another, with the effort going to those that lead. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_STARTS_H
#define PP_ENGINES_GAUSSIAN_SEARCH_STARTS_H

#include "engines/gaussian/em.h"
#include "numeric/order.h"

typedef struct {
    const pp_job *job;
    size_t dim;
    /* The first is for the calling thread with the whole pool. In few dimensions one follows for
     * each worker, so that entrants can run side by side. */
    pp_em *ems;
    pp_fit *entrants;
    pp_ranked *standings; /* indices of the entrants, the best first */
    size_t count, most_entrants;
} pp_race;

/* Makes room for entrants of up to `capacity` features. Test memory->failed afterwards. */
void pp_race_reserve(const pp_job *job, pp_arena *memory, size_t capacity, size_t dim,
                     size_t most_entrants, pp_race *race);

/* Enters a copy of `start`, to be changed by the caller. Setting `count` to 0 empties the race. */
pp_fit *pp_race_enter(pp_race *race, const pp_fit *start);

/* Gives the first `leaders` of the standings some cycles of EM, and ranks them anew: sound fits
 * before collapsed ones, then by log-likelihood. Entrants that have stopped are run only if
 * `again` is set, as it must be when they or the problem are new. */
void pp_race_round(pp_race *race, const pp_problem *problem, size_t leaders, size_t cycles,
                   bool again);

/* Successive halving (Karnin, Koren and Somekh 2013), until the leader has stopped. Returns it. The
 * race has at least one entrant. */
const pp_fit *pp_race_run(pp_race *race, const pp_problem *problem);

static inline const pp_fit *pp_race_at(const pp_race *race, size_t place)
{
    return &race->entrants[race->standings[place].index];
}

#endif
