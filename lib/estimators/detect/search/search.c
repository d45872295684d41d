#include "estimators/detect/search/search.h"

#include "estimators/detect/bands/trace.h"
#include "estimators/detect/features/scene.h"
#include "estimators/detect/search/moves.h"
#include "estimators/detect/search/seeds.h"

#include "runtime/random.h"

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
    /* Above so many points, the search starts from the fit of one in SAMPLING of them. */
    MOST_AT_FIRST = 40000,
    SAMPLING = 8,
    MOST_SAMPLES = 6, /* enough for 2^32 points */
};

typedef struct {
    pp_mover mover;
    pp_seeder seeder;
    size_t round;
    bool is_sample;
    double from, to; /* its share of the progress */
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
    PP_TRY(pp_fit_improve(fit, 2, true));
    fit->flat_tops = true;
    for (size_t step = 0; step < FLATTENING_STEPS && !pp_job_should_wrap_up(job); step++) {
        PP_TRY(pp_fit_improve(fit, 1, step == 0));
        pp_job_progress(job, 0.8 + 0.2 * (double)step / FLATTENING_STEPS);
    }
    return PP_OK;
}

static pp_status run_rounds(const pp_job *job, pp_arena *memory, search *self)
{
    pp_intensity_fit *fit = self->mover.fit;
    const size_t workers = pp_pool_size(job->pool);
    self->mover.locals = PP_NEW(memory, pp_local *, workers);
    for (size_t worker = 0; worker < workers && !memory->failed; worker++) {
        self->mover.locals[worker] = pp_local_create(memory, fit);
    }
    pp_job_begin_stage(job, "searching", self->from, self->to);
    PP_TRY(pp_seeder_start(memory, fit, &self->seeder));
    bool settled = false;
    for (; !settled && self->round < MOST_ROUNDS && !pp_job_should_wrap_up(job); self->round++) {
        /* Most searches take five to ten rounds. */
        pp_job_progress(job, 0.8 * (1 - pow(0.8, (double)self->round)));
        pp_arena scratch = {0};
        const pp_status status = advance(self, &scratch, &settled);
        pp_arena_release(&scratch);
        PP_TRY(status);
    }
    if (fit->frozen_at) {
        PP_TRY(pp_fit_improve_frozen(fit));
    }
    if (fit->pieces.count > 0) {
        PP_TRY(flatten(job, fit));
    }
    if (fit->dim == 2) {
        PP_TRY(pp_trace_bands(&self->mover, memory, self->is_sample ? PP_POINTS_TO_FREEZE : 0));
    }
    return PP_OK;
}

/* Makes a fit of an even sample of the points, and writes the factor by which they outweigh it. */
static pp_status create_sample(pp_arena *memory, const pp_intensity_fit *fit,
                               pp_intensity_fit *sample, double *factor)
{
    const pp_kdtree *tree = &fit->sites.tree;
    const size_t count = tree->n / SAMPLING;
    double *coords = PP_NEW(memory, double, count * fit->dim);
    double *weights = PP_NEW(memory, double, count);
    if (memory->failed) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    pp_random random = pp_random_stream(fit->job->seed, PP_RANDOM_SUBSAMPLE, 0);
    for (size_t i = 0; i < count; i++) {
        const size_t at = i * SAMPLING + pp_random_below(&random, SAMPLING);
        pp_kdtree_point(tree, at, coords + i * fit->dim);
        weights[i] = fit->weights[at];
    }
    *factor = (double)tree->n / (double)count;
    *sample = (pp_intensity_fit){.job = fit->job, .grid = fit->grid};
    return pp_fit_create(memory, (pp_points){coords, count, fit->dim},
                         fit->weighted ? weights : NULL, sample);
}

static pp_status run_search(const pp_job *job, search self)
{
    pp_arena memory = {0};
    const pp_status status = run_rounds(job, &memory, &self);
    pp_arena_release(&memory);
    return status;
}

/* Searches the smallest sample first. Each larger one then has to find only what is too small or
 * too faint for the one before. */
static pp_status search_samples(const pp_job *job, pp_arena *memory, pp_arena *scratch,
                                pp_intensity_fit *fit)
{
    pp_intensity_fit samples[MOST_SAMPLES];
    pp_intensity_fit *fits[MOST_SAMPLES + 1] = {fit};
    double factors[MOST_SAMPLES] = {0};
    size_t last = 0;
    for (; last < MOST_SAMPLES && fits[last]->sites.tree.n > MOST_AT_FIRST; last++) {
        fits[last + 1] = &samples[last];
        PP_TRY(create_sample(scratch, fits[last], &samples[last], &factors[last]));
    }
    PP_TRY(pp_fit_begin(fits[last]));
    double from = 0.05;
    for (size_t level = last + 1; level-- > 0;) {
        if (level < last) {
            PP_TRY(pp_fit_inherit(level == 0 ? memory : scratch, fits[level + 1], factors[level],
                                  fits[level]));
        }
        const double to = 0.05 + 0.85 / (double)(1U << level);
        PP_TRY(run_search(job, (search){.mover = {.fit = fits[level]},
                                        .is_sample = level > 0,
                                        .from = from,
                                        .to = to}));
        from = to;
    }
    return PP_OK;
}

pp_status pp_search_pieces(const pp_job *job, pp_arena *memory, pp_intensity_fit *fit,
                           bool *converged)
{
    pp_arena scratch = {0};
    const pp_status status = search_samples(job, memory, &scratch, fit);
    pp_arena_release(&scratch);
    *converged = !pp_job_should_wrap_up(job);
    return status;
}
