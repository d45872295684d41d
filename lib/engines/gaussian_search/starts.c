#include "engines/gaussian_search/starts.h"

#include "numeric/linalg.h"

#include <stdint.h>

#define COLLAPSE_PENALTY 1e15 /* larger than any difference in log-likelihood */

enum {
    /* Most starts are poor, so the first round is short. Each later round is half as long again,
     * for half as many starts. */
    FIRST_ROUND_CYCLES = 2,
    /* A brief contest has rounds of one cycle, and keeps one start in this many. */
    BRIEF_DIVISOR = 5,
    /* A run to the end is costly, so only this many are tried if one after another collapses. */
    MOST_FULL_RUNS = 4,
    /* Up to two chunks of the Gaussian engine's pass, threads are better spent on a start each. */
    MOST_POINTS_IN_SHORT_PASS = 16384,
};

void pp_starts_reserve(const pp_job *job, pp_arena *memory, size_t capacity, size_t dim,
                       size_t most, pp_starts *starts)
{
    const size_t workers = pp_pool_size(job->pool);
    const size_t ems = dim <= PP_SMALL_ORDER ? 1 + workers : 1;
    *starts = (pp_starts){.job = job, .dim = dim, .most = most};
    starts->ems = PP_NEW(memory, pp_em *, ems);
    starts->fits = PP_NEW(memory, pp_fit, most);
    starts->ranking = PP_NEW(memory, pp_ranked, most);
    for (size_t i = 0; i < ems && !memory->failed; i++) {
        starts->ems[i] = pp_em_create(memory, capacity, dim, i == 0 ? workers : 1);
    }
    for (size_t i = 0; i < most && !memory->failed; i++) {
        starts->fits[i].moments = PP_NEW(memory, double, capacity *pp_record_size(dim));
    }
}

pp_fit *pp_starts_add(pp_starts *starts, const pp_fit *start)
{
    pp_fit *added = &starts->fits[starts->count];
    starts->ranking[starts->count] = (pp_ranked){0, starts->count};
    starts->count++;
    pp_fit_copy(starts->dim, start, added);
    added->iterations = 0;
    return added;
}

typedef struct {
    pp_starts *starts;
    const pp_problem *problem;
    size_t cycles;
    bool again;
} round_of_em;

static bool is_running(const pp_fit *fit, const pp_problem *problem)
{
    return fit->stop == PP_STOP_ITERATIONS && fit->iterations < problem->most_iterations;
}

static void run_start(const round_of_em *self, size_t place, pp_em *em, const pp_job *job)
{
    pp_ranked *rank = &self->starts->ranking[place];
    pp_fit *fit = &self->starts->fits[rank->index];
    if (self->again || is_running(fit, self->problem)) {
        /* EM runs on a copy of the struct, as neighbouring fits share cache lines. */
        pp_fit local = *fit;
        pp_em_run(em, job, self->problem, self->cycles, &local);
        *fit = local;
    }
    rank->score = fit->log_likelihood - (pp_fit_is_sound(fit) ? 0 : COLLAPSE_PENALTY);
}

static void run_on_one_worker(void *context, size_t place, size_t worker)
{
    const round_of_em *self = context;
    pp_job alone = *self->starts->job;
    alone.pool = NULL;
    run_start(self, place, self->starts->ems[1 + worker], &alone);
}

void pp_starts_improve(pp_starts *starts, const pp_problem *problem, size_t best_count,
                       size_t cycles, bool again)
{
    round_of_em self = {starts, problem, cycles, again};
    const bool passes_are_short =
        problem->points->n <= MOST_POINTS_IN_SHORT_PASS || problem->offsets;
    if (starts->dim <= PP_SMALL_ORDER && passes_are_short) {
        pp_pool_run(starts->job->pool, best_count, run_on_one_worker, &self);
    } else {
        for (size_t place = 0; place < best_count; place++) {
            run_start(&self, place, starts->ems[0], starts->job);
        }
    }
    pp_sort_ranked(starts->ranking, starts->count);
}

const pp_fit *pp_starts_find_best(pp_starts *starts, const pp_problem *problem, bool brief)
{
    const size_t divisor = brief ? BRIEF_DIVISOR : 2;
    size_t cycles = brief ? 1 : FIRST_ROUND_CYCLES;
    pp_starts_improve(starts, problem, starts->count, cycles, true);
    for (size_t best_count = starts->count / divisor; best_count > 1; best_count /= divisor) {
        cycles += cycles / 2;
        pp_starts_improve(starts, problem, best_count, cycles, false);
    }
    /* If the best start collapses on its way, the next best takes its place. */
    for (size_t i = 0; i < MOST_FULL_RUNS && is_running(pp_starts_ranked(starts, 0), problem);
         i++) {
        pp_starts_improve(starts, problem, 1, SIZE_MAX, false);
    }
    return pp_starts_ranked(starts, 0);
}
