/* Several chains, run until they agree. */
#ifndef PP_ENGINES_TILING_SAMPLER_H
#define PP_ENGINES_TILING_SAMPLER_H

#include "engines/tiling/tile_model.h"
#include "numeric/mixing.h"

typedef struct {
    size_t chains;
    size_t draws;               /* to keep from each */
    size_t burn_in, most_moves; /* of each; burn-in counts among the moves */
    size_t fewest_moves;
    double r_hat, effective_size; /* at which they have converged */
    bool may_give_up;             /* before most_moves, if those will not be enough */
} pp_schedule;

typedef struct {
    pp_chain chain;
    pp_draw *draws;
} pp_runner;

typedef struct {
    const pp_chain_plan *plan;
    pp_schedule schedule;
    pp_runner **runners;
    size_t started;
    size_t moves, kept; /* by each chain */
    size_t monitored;
    pp_mixing mixings[PP_MOST_MONITORED], worst;
    bool converged, interrupted, gave_up;
} pp_sampler;

/* Runs the chains of a sampler whose plan and schedule have been set. Call pp_sampler_release
 * whatever the status. */
pp_status pp_sampler_run(const pp_job *job, pp_arena *memory, pp_sampler *sampler);
void pp_sampler_release(pp_sampler *sampler);

/* The kept draws, chain after chain. */
static inline size_t pp_sampler_count(const pp_sampler *sampler)
{
    return sampler->schedule.chains * sampler->kept;
}

static inline const pp_draw *pp_sampler_draw(const pp_sampler *sampler, size_t index)
{
    return &sampler->runners[index / sampler->kept]->draws[index % sampler->kept];
}

#endif
