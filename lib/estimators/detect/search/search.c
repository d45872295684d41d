#include "estimators/detect/search/search.h"

#include "estimators/detect/bands/trace.h"
#include "estimators/detect/features/scene.h"
#include "estimators/detect/search/moves.h"
#include "estimators/detect/search/seeds.h"

#include <math.h>

enum {
    /* Splits can double the pieces in each round, so no pattern needs nearly this many. */
    MOST_ROUNDS = 30,
    /* A flexible trend would take in wide features before they were found, so it starts stiff. */
    STIFF_ROUNDS = 3,
    STEPS_BETWEEN_MOVES = 3,
    /* The search has settled when a round makes no more than one move for this many pieces. */
    PIECES_PER_MOVE = 50,
    /* An edge takes about so many steps of EM to become as sharp as it can. */
    FLATTENING_STEPS = 20,
};

typedef struct {
    pp_mover mover;
    pp_seeder seeder;
    size_t round;
} search;

static pp_status give_births(search *self, pp_arena *scratch, bool at_strips)
{
    pp_list seeds = {.memory = scratch};
    if (at_strips) {
        PP_TRY(pp_find_strip_seeds(self->mover.fit, self->round, &seeds));
    } else {
        PP_TRY(pp_find_ball_seeds(&self->seeder, &seeds));
    }
    return pp_try_births(&self->mover, scratch, seeds.items, seeds.count);
}

static pp_status run_round(search *self, pp_arena *scratch)
{
    pp_intensity_fit *fit = self->mover.fit;
    double *slots = PP_NEW(scratch, double, fit->pieces.count);
    if (!slots) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    fit->prior = pp_learn_prior(pp_fit_pieces(fit), fit->pieces.count, slots);
    PP_TRY(give_births(self, scratch, false));
    PP_TRY(give_births(self, scratch, true));
    if (fit->pieces.count == 0) {
        return PP_OK;
    }
    PP_TRY(pp_fit_improve(fit, STEPS_BETWEEN_MOVES, false));
    PP_TRY(pp_try_merges(&self->mover, scratch));
    PP_TRY(pp_fit_refresh(fit));
    PP_TRY(pp_try_splits(&self->mover, scratch));
    PP_TRY(pp_fit_refresh(fit));
    return pp_fit_improve(fit, STEPS_BETWEEN_MOVES, true);
}

/* Lets the trend take the place of the pieces that only made up for its stiffness. */
static pp_status loosen_trend(pp_intensity_fit *fit, pp_arena *scratch)
{
    pp_scene scene = {.fit = fit, .memory = scratch};
    PP_TRY(pp_set_clutter_apart(&scene, false));
    pp_piece *pieces = pp_fit_pieces(fit);
    for (size_t k = 0; k < fit->pieces.count; k++) {
        if (!pieces[k].feature) {
            pieces[k].count = 0;
        }
    }
    fit->trend.stiff = false;
    PP_TRY(pp_fit_refresh(fit));
    /* The nodes are chosen again once the trend has taken back its share of the points. */
    PP_TRY(pp_fit_improve(fit, 1, true));
    return pp_fit_improve(fit, 2, true);
}

static pp_status advance(search *self, pp_arena *scratch, bool *settled)
{
    pp_intensity_fit *fit = self->mover.fit;
    self->mover.made = 0;
    PP_TRY(run_round(self, scratch));
    *settled = self->mover.made <= fit->pieces.count / PIECES_PER_MOVE;
    if (fit->trend.stiff && (*settled || self->round + 1 >= STIFF_ROUNDS)) {
        *settled = false;
        return loosen_trend(fit, scratch);
    }
    return PP_OK;
}

static pp_status flatten(const pp_job *job, pp_intensity_fit *fit)
{
    pp_job_begin_stage(job, "refining", 0.75, 0.9);
    PP_TRY(pp_fit_improve(fit, 2, true));
    fit->flat_tops = true;
    for (size_t step = 0; step < FLATTENING_STEPS && !pp_job_should_wrap_up(job); step++) {
        PP_TRY(pp_fit_improve(fit, 1, step == 0));
        pp_job_progress(job, (double)step / FLATTENING_STEPS);
    }
    return PP_OK;
}

static pp_status run_rounds(const pp_job *job, pp_arena *memory, search *self, bool *converged)
{
    pp_intensity_fit *fit = self->mover.fit;
    const size_t workers = pp_pool_size(job->pool);
    self->mover.locals = PP_NEW(memory, pp_local *, workers);
    for (size_t worker = 0; worker < workers && !memory->failed; worker++) {
        self->mover.locals[worker] = pp_local_create(memory, fit, worker);
    }
    pp_job_begin_stage(job, "searching", 0.05, 0.75);
    PP_TRY(pp_seeder_start(memory, fit, &self->seeder));
    bool settled = false;
    for (; !settled && self->round < MOST_ROUNDS && !pp_job_should_wrap_up(job); self->round++) {
        /* Most searches take five to ten rounds. */
        pp_job_progress(job, 1 - pow(0.8, (double)self->round));
        pp_arena scratch = {0};
        const pp_status status = advance(self, &scratch, &settled);
        pp_arena_release(&scratch);
        PP_TRY(status);
    }
    if (fit->pieces.count > 0) {
        PP_TRY(flatten(job, fit));
    }
    if (fit->dim == 2) {
        PP_TRY(pp_trace_bands(&self->mover, memory));
    }
    *converged = !pp_job_should_wrap_up(job);
    return PP_OK;
}

pp_status pp_search_pieces(const pp_job *job, pp_intensity_fit *fit, bool *converged)
{
    pp_arena memory = {0};
    search self = {.mover = {.fit = fit}};
    const pp_status status = run_rounds(job, &memory, &self, converged);
    pp_arena_release(&memory);
    return status;
}
