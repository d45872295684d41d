#include "engines/gaussian_search/starts.h"

#include "engines/gaussian/moments.h"
#include "numeric/linalg.h"

#include <stdint.h>

#define COLLAPSE_PENALTY 1e15 /* larger than any difference in log-likelihood */

enum { FIRST_ROUND_CYCLES = 2, MOST_FINALS = 4 };

void pp_race_reserve(const pp_job *job, pp_arena *memory, size_t capacity, size_t dim,
                     size_t most_entrants, pp_race *race)
{
    const size_t workers = pp_pool_size(job->pool);
    const size_t ems = dim <= PP_SMALL_ORDER ? 1 + workers : 1;
    *race = (pp_race){.job = job, .dim = dim, .most_entrants = most_entrants};
    race->ems = PP_NEW(memory, pp_em, ems);
    race->entrants = PP_NEW(memory, pp_fit, most_entrants);
    race->standings = PP_NEW(memory, pp_ranked, most_entrants);
    for (size_t i = 0; i < ems && !memory->failed; i++) {
        pp_em_reserve(memory, capacity, dim, i == 0 ? workers : 1, &race->ems[i]);
    }
    for (size_t i = 0; i < most_entrants && !memory->failed; i++) {
        race->entrants[i].moments = PP_NEW(memory, double, capacity *pp_record_size(dim));
    }
}

pp_fit *pp_race_enter(pp_race *race, const pp_fit *start)
{
    pp_fit *entrant = &race->entrants[race->count];
    race->standings[race->count] = (pp_ranked){0, race->count};
    race->count++;
    pp_fit_copy(race->dim, start, entrant);
    entrant->iterations = 0;
    return entrant;
}

typedef struct {
    pp_race *race;
    const pp_problem *problem;
    size_t cycles;
    bool again;
} heat;

static bool is_running(const pp_fit *fit, const pp_problem *problem)
{
    return fit->stop == PP_STOP_ITERATIONS && fit->iterations < problem->most_iterations;
}

static void run_entrant(const heat *self, size_t place, pp_em *em, const pp_job *job)
{
    pp_ranked *standing = &self->race->standings[place];
    pp_fit *fit = &self->race->entrants[standing->index];
    if (self->again || is_running(fit, self->problem)) {
        /* Run on a copy of the header, as neighbouring entrants share cache lines. */
        pp_fit local = *fit;
        pp_em_run(em, job, self->problem, self->cycles, &local);
        *fit = local;
    }
    standing->score = fit->log_likelihood - (pp_fit_is_sound(fit) ? 0 : COLLAPSE_PENALTY);
}

static void run_on_one_worker(void *context, size_t place, size_t worker)
{
    const heat *self = context;
    pp_job alone = *self->race->job;
    alone.pool = NULL;
    run_entrant(self, place, &self->race->ems[1 + worker], &alone);
}

void pp_race_round(pp_race *race, const pp_problem *problem, size_t leaders, size_t cycles,
                   bool again)
{
    heat self = {race, problem, cycles, again};
    const bool passes_are_short = problem->cloud->n <= 16384 || problem->offsets;
    if (race->dim <= PP_SMALL_ORDER && passes_are_short) {
        pp_pool_run(race->job->pool, leaders, run_on_one_worker, &self);
    } else {
        for (size_t place = 0; place < leaders; place++) {
            run_entrant(&self, place, &race->ems[0], race->job);
        }
    }
    pp_sort_ranked(race->standings, race->count);
}

const pp_fit *pp_race_run(pp_race *race, const pp_problem *problem)
{
    size_t cycles = FIRST_ROUND_CYCLES;
    pp_race_round(race, problem, race->count, cycles, true);
    for (size_t leaders = race->count / 2; leaders > 1; leaders /= 2) {
        cycles += cycles / 2;
        pp_race_round(race, problem, leaders, cycles, false);
    }
    /* A leader that collapses on its way gives its place to the next. */
    for (size_t i = 0; i < MOST_FINALS && is_running(pp_race_at(race, 0), problem); i++) {
        pp_race_round(race, problem, 1, SIZE_MAX, false);
    }
    return pp_race_at(race, 0);
}
