#include "engines/gaussian_search/search.h"

#include "engines/gaussian/families.h"
#include "engines/gaussian/moments.h"
#include "engines/gaussian_search/births.h"
#include "engines/gaussian_search/hierarchy.h"
#include "engines/gaussian_search/limits.h"
#include "engines/gaussian_search/moves.h"
#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <math.h>

#define LEAST_IMPROVEMENT 0.1 /* in log-likelihood: less is the same optimum found again */

enum {
    PATIENCE = 3, /* counts tried beyond the best before an open-ended search stops */
};

/* How many starts of each kind enter a race. */
typedef struct {
    size_t births, splits, losses;
} effort;

typedef struct {
    bool grown, shrunk; /* whether the fit at this count has been moved from yet */
} history;

/* The best fits to one cloud. */
typedef struct {
    pp_problem problem;
    pp_births births;
    effort effort;
    pp_fit *fits;
    history *histories;
    size_t top;
} ladder;

typedef struct {
    const pp_job *job;
    const pp_search_plan *plan;
    size_t capacity; /* features */
    pp_hierarchy hierarchy;
    pp_race race, trials;
    double *work;
} search;

static double parameters_of(const ladder *rungs, size_t count)
{
    return (double)pp_count_parameters(&rungs->problem.constraints, count,
                                       rungs->problem.cloud->dim);
}

static double bic_of(const ladder *rungs, size_t count)
{
    return 2 * rungs->fits[count].log_likelihood -
           parameters_of(rungs, count) * log(rungs->problem.cloud->total);
}

/* The count with the highest score, or the first local maximum, among those that reach the standard
 * `least`. SIZE_MAX if there is none. */
static size_t best_count(const pp_search_plan *plan, const pp_fit *fits, const double *scores,
                         size_t top, pp_stop least)
{
    size_t best = SIZE_MAX;
    for (size_t count = plan->fewest; count <= top; count++) {
        if (fits[count].stop < least) {
            continue;
        }
        if (best == SIZE_MAX || scores[count] > scores[best]) {
            best = count;
        } else if (plan->first_maximum) {
            break;
        }
    }
    return best;
}

size_t pp_choose_count(const pp_search_plan *plan, const pp_fit *fits, const double *scores,
                       size_t top)
{
    const size_t sound = best_count(plan, fits, scores, top, PP_STOP_INTERRUPTED);
    return sound != SIZE_MAX ? sound : best_count(plan, fits, scores, top, PP_STOP_COLLAPSED);
}

static size_t choose(const pp_search_plan *plan, const ladder *rungs)
{
    const size_t top = pp_min_size(rungs->top, plan->most);
    double scores[PP_MOST_FEATURES + 1];
    for (size_t count = 0; count <= top; count++) {
        scores[count] = bic_of(rungs, count);
    }
    return pp_choose_count(plan, rungs->fits, scores, top);
}

static bool should_climb(const pp_search_plan *plan, const ladder *rungs)
{
    const size_t chosen = choose(plan, rungs);
    const size_t enough = (chosen == SIZE_MAX ? plan->fewest : chosen) + PATIENCE;
    return rungs->top < plan->most && (!plan->open_ended || rungs->top < enough);
}

static bool is_better(const pp_fit *challenger, const pp_fit *holder)
{
    if (pp_fit_is_sound(challenger) != pp_fit_is_sound(holder)) {
        return pp_fit_is_sound(challenger);
    }
    return challenger->log_likelihood > holder->log_likelihood + LEAST_IMPROVEMENT;
}

/* Runs the race, whose entrants have `count` features, and keeps its winner if that is better. */
static void contest(search *self, ladder *rungs, size_t count)
{
    if (self->race.count > 0) {
        const pp_fit *winner = pp_race_run(&self->race, &rungs->problem);
        if (is_better(winner, &rungs->fits[count])) {
            pp_fit_copy(rungs->problem.cloud->dim, winner, &rungs->fits[count]);
            rungs->histories[count] = (history){0};
        }
    }
    self->race.count = 0;
    pp_job_progress(self->job, (double)rungs->top / (double)(self->plan->most + 1));
}

static bool may_move(const search *self, const pp_fit *base)
{
    return base->stop != PP_STOP_UNFITTED && !pp_job_should_wrap_up(self->job);
}

/* Tries for a better fit at `count` from the one below it, and from `start` if there is one. */
static void grow(search *self, ladder *rungs, size_t count, const pp_fit *start)
{
    const pp_fit *base = &rungs->fits[count - 1];
    if (start) {
        pp_race_enter(&self->race, start);
    }
    if (self->plan->sweeps > 0 && may_move(self, base)) {
        pp_births_propose(&rungs->births, base, rungs->effort.births, &self->trials, &self->race);
        pp_propose_splits(base, rungs->effort.splits, self->work, &self->race);
    }
    rungs->histories[count - 1].grown = true;
    contest(self, rungs, count);
}

static void shrink(search *self, ladder *rungs, size_t count)
{
    const pp_fit *base = &rungs->fits[count + 1];
    if (may_move(self, base)) {
        pp_propose_losses(base, rungs->effort.losses, rungs->problem.constraints.least_variance,
                          self->work, &self->race);
    }
    rungs->histories[count + 1].shrunk = true;
    contest(self, rungs, count);
}

static void add_rung(search *self, ladder *rungs)
{
    const size_t count = ++rungs->top;
    grow(self, rungs, count,
         count <= self->hierarchy.levels ? &self->hierarchy.starts[count] : NULL);
}

static void climb(search *self, ladder *rungs)
{
    while (should_climb(self->plan, rungs) && !pp_job_is_cancelled(self->job)) {
        add_rung(self, rungs);
    }
}

/* Down the counts and up again, moving from each fit that is new. */
static void sweep(search *self, ladder *rungs)
{
    for (size_t count = rungs->top; count > 1; count--) {
        if (!rungs->histories[count].shrunk) {
            shrink(self, rungs, count - 1);
        }
    }
    for (size_t count = 1; count < rungs->top; count++) {
        if (!rungs->histories[count].grown) {
            grow(self, rungs, count + 1, NULL);
        }
    }
}

static void explore(search *self, ladder *rungs)
{
    climb(self, rungs);
    for (size_t i = 0; i < self->plan->sweeps; i++) {
        /* One count past the last, so that the last too can be reached from above. */
        if (rungs->top == self->plan->most && rungs->top < self->capacity) {
            add_rung(self, rungs);
        }
        sweep(self, rungs);
        climb(self, rungs);
    }
}

/* Refits each count to all the points. Births find there what was too small for the sample. */
static void finish(search *self, ladder *sample, ladder *whole)
{
    while (should_climb(self->plan, whole) && !pp_job_is_cancelled(self->job)) {
        const size_t count = ++whole->top;
        if (count > sample->top) {
            add_rung(self, sample);
        }
        const pp_fit *start = &sample->fits[count];
        grow(self, whole, count, start->stop == PP_STOP_UNFITTED ? NULL : start);
    }
}

static pp_status start_ladder(search *self, pp_arena *memory, const pp_cloud *cloud, effort moves,
                              ladder *rungs)
{
    *rungs = (ladder){.problem = self->plan->problem, .effort = moves};
    rungs->problem.cloud = cloud;
    rungs->problem.tolerance = pp_max(rungs->problem.tolerance, PP_SEARCH_TOLERANCE);
    rungs->histories = PP_NEW(memory, history, self->capacity + 1);
    rungs->fits = PP_NEW(memory, pp_fit, self->capacity + 1);
    for (size_t count = 0; count <= self->capacity && !memory->failed; count++) {
        rungs->fits[count].moments = PP_NEW(memory, double, count *pp_record_size(cloud->dim));
        rungs->fits[count].log_likelihood = -INFINITY;
    }
    if (memory->failed) {
        return PP_FAIL_MEMORY(self->job->err);
    }
    if (moves.births > 0) {
        pp_births_prepare(memory, &rungs->problem, &rungs->births);
    }
    pp_em_run(&self->race.ems[0], self->job, &rungs->problem, 0, &rungs->fits[0]);
    return memory->failed ? PP_FAIL_MEMORY(self->job->err) : PP_OK;
}

/* Fills the ladder of all the points, by way of a sample's if there is one. */
static pp_status fit_all_counts(search *self, pp_arena *memory, const pp_clouds *clouds,
                                effort thorough, ladder *whole)
{
    const bool sampled = clouds->sample.n > 0;
    const effort light = {.births = !clouds->sample_is_whole};
    PP_TRY(start_ladder(self, memory, &clouds->whole, sampled ? light : thorough, whole));
    pp_job_begin_stage(self->job, "searching", 0.1, sampled ? 0.4 : 0.9);
    if (!sampled) {
        explore(self, whole);
        return PP_OK;
    }
    ladder sample;
    PP_TRY(start_ladder(self, memory, &clouds->sample, thorough, &sample));
    explore(self, &sample);
    pp_job_begin_stage(self->job, "fitting all points", 0.4, 0.9);
    finish(self, &sample, whole);
    return PP_OK;
}

static pp_status fit_from_start(search *self, pp_arena *memory, const pp_cloud *cloud,
                                ladder *whole)
{
    PP_TRY(start_ladder(self, memory, cloud, (effort){0}, whole));
    whole->top = self->plan->start.count;
    pp_fit_copy(cloud->dim, &self->plan->start, &whole->fits[whole->top]);
    pp_em_run(&self->race.ems[0], self->job, &whole->problem, 0, &whole->fits[whole->top]);
    return PP_OK;
}

static pp_status list_awe(const search *self, pp_arena *memory, const ladder *rungs,
                          pp_candidates *candidates)
{
    const pp_hierarchy *hierarchy = &self->hierarchy;
    candidates->awe_points = hierarchy->points;
    candidates->awe = PP_NEW(memory, double, candidates->top + 1);
    if (!candidates->awe) {
        return PP_FAIL_MEMORY(self->job->err);
    }
    for (size_t count = 0; count <= candidates->top && hierarchy->points > 0; count++) {
        candidates->awe[count] =
            -2 * hierarchy->log_likelihoods[pp_min_size(count, hierarchy->levels)] +
            2 * parameters_of(rungs, count) * (1.5 + log(hierarchy->points));
    }
    return PP_OK;
}

pp_status pp_search(const pp_job *job, pp_arena *memory, const pp_clouds *clouds,
                    const pp_search_plan *plan, pp_candidates *candidates)
{
    /* A pass costs dim^2, so fewer starts are afforded in many dimensions. */
    const size_t dim = clouds->whole.dim;
    const bool few_dimensions = dim <= PP_SMALL_ORDER;
    const effort thorough = few_dimensions ? (effort){4, 18, 12} : (effort){2, 3, 4};
    search self = {.job = job, .plan = plan, .capacity = plan->most + 1};
    pp_race_reserve(job, memory, self.capacity, dim, 1 + thorough.births + thorough.splits,
                    &self.race);
    pp_race_reserve(job, memory, 1, dim, few_dimensions ? 24 : PP_MOST_BIRTH_SCALES, &self.trials);
    self.work = PP_NEW(memory, double, pp_criterion_work_size(dim));
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    ladder whole;
    if (plan->start.count > 0) {
        PP_TRY(fit_from_start(&self, memory, &clouds->whole, &whole));
    } else {
        PP_TRY(pp_hierarchy_build(job, memory, &clouds->unweighted, &plan->problem.constraints,
                                  self.capacity, &self.hierarchy));
        PP_TRY(fit_all_counts(&self, memory, clouds, thorough, &whole));
    }
    *candidates = (pp_candidates){
        .top = pp_min_size(whole.top, plan->most), .fits = whole.fits, .em = self.race.ems};
    PP_TRY(pp_job_check(job));
    return list_awe(&self, memory, &whole, candidates);
}
