#include "engines/gaussian_search/search.h"

#include "engines/gaussian_search/births.h"
#include "engines/gaussian_search/hierarchy.h"
#include "engines/gaussian_search/moves.h"
#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <math.h>

#define LEAST_IMPROVEMENT 0.1 /* in log-likelihood: less is the same optimum found again */

/* A feature whose alpha is further than this factor from the common one cannot grow under it: it
 * would be over three times too wide, or too narrow. */
#define UNLIKE_ALPHAS 10.0

/* BIC can dip at one count and recover at the next, as when a pair of features is found only
 * together. An open-ended search therefore tries this many counts beyond the best. */
enum { COUNTS_PAST_BEST = 3 };

/* The counts cost their square in all, so above these the search is brief: the first is for a
 * search on a sample, and the second for one on all the points. Sweeps then revisit only the last
 * few counts. */
enum { THOROUGH_ON_SAMPLE = 10, THOROUGH_ON_ALL = 30, COUNTS_REVISITED = 2 };
/* The tolerance of a brief search. On the sample it is 0.4 in log-likelihood, far below its noise.
 */
#define BRIEF_TOLERANCE 5e-5
/* A count that cannot be chosen is fitted until a cycle gains less than this share of its deficit.
 */
#define SHARE_OF_DEFICIT 0.01

/* How many starts of each kind are tried at one count. */
typedef struct {
    size_t births, splits, losses;
} effort;

/* In few dimensions the splits cover the six heaviest features in all three ways. A pass costs
 * dim^2, so in many dimensions they cover only the heaviest, and the other moves are fewer too. */
static const effort effort_in_few_dimensions = {.births = 4, .splits = 18, .losses = 12};
static const effort effort_in_many_dimensions = {.births = 2, .splits = 3, .losses = 4};

/* Births are chosen from three trials at each scale in few dimensions, and from one in many. If
 * there are fewer scales, each has more trials. */
enum { TRIALS_PER_SCALE = 3 };

typedef struct {
    bool grown, shrunk; /* whether the fit at this count has been moved from yet */
} history;

/* The best fits to one set of points. */
typedef struct {
    pp_problem problem;
    pp_births births;
    effort effort;
    pp_fit *fits;
    history *histories;
    size_t top;
} fits_by_count;

typedef struct {
    const pp_job *job;
    const pp_search_plan *plan;
    size_t capacity; /* features */
    pp_hierarchy hierarchy;
    pp_starts starts, trials;
    double *work;
    size_t thorough_counts; /* that get the full search */
    bool shapes_differ;     /* as in pp_candidates */
} search;

static double parameters_of(const fits_by_count *by_count, size_t count)
{
    return (double)pp_count_parameters(&by_count->problem.constraints, count,
                                       by_count->problem.points->dim);
}

static double bic_of(const fits_by_count *by_count, size_t count)
{
    return 2 * by_count->fits[count].log_likelihood -
           parameters_of(by_count, count) * log(by_count->problem.points->total);
}

/* The count with the highest score, or the first local maximum, among the fits whose outcome is
 * `least` or better. Returns SIZE_MAX if there is none. */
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

static size_t choose(const pp_search_plan *plan, const fits_by_count *by_count)
{
    const size_t top = pp_min_size(by_count->top, plan->most);
    double scores[PP_MOST_FEATURES + 1];
    for (size_t count = 0; count <= top; count++) {
        scores[count] = bic_of(by_count, count);
    }
    return pp_choose_count(plan, by_count->fits, scores, top);
}

static bool should_add_count(const pp_search_plan *plan, const fits_by_count *by_count)
{
    const size_t chosen = choose(plan, by_count);
    const size_t enough = (chosen == SIZE_MAX ? plan->fewest : chosen) + COUNTS_PAST_BEST;
    return by_count->top < plan->most && (!plan->open_ended || by_count->top < enough);
}

static bool is_better(const pp_fit *candidate, const pp_fit *best)
{
    if (pp_fit_is_sound(candidate) != pp_fit_is_sound(best)) {
        return pp_fit_is_sound(candidate);
    }
    return candidate->log_likelihood > best->log_likelihood + LEAST_IMPROVEMENT;
}

/* Runs the starts, which have `count` features, and keeps the best if it improves on the fit there.
 */
static void keep_best_within(search *self, fits_by_count *by_count, size_t count, double tolerance)
{
    if (self->starts.count > 0) {
        pp_problem problem = by_count->problem;
        problem.tolerance = pp_max(problem.tolerance, tolerance);
        const pp_fit *best =
            pp_starts_find_best(&self->starts, &problem, count > self->thorough_counts);
        if (is_better(best, &by_count->fits[count])) {
            pp_fit_copy(by_count->problem.points->dim, best, &by_count->fits[count]);
            by_count->histories[count] = (history){0};
        }
    }
    self->starts.count = 0;
    pp_job_progress(self->job, (double)by_count->top / (double)(self->plan->most + 1));
}

static void keep_best_start(search *self, fits_by_count *by_count, size_t count)
{
    keep_best_within(self, by_count, count, count > self->thorough_counts ? BRIEF_TOLERANCE : 0);
}

static bool may_move(const search *self, const pp_fit *base)
{
    return base->stop != PP_STOP_UNFITTED && !pp_job_should_wrap_up(self->job);
}

/* Tries for a better fit at `count` from the one below it, and from `start` if there is one. */
static void grow(search *self, fits_by_count *by_count, size_t count, const pp_fit *start)
{
    const pp_fit *base = &by_count->fits[count - 1];
    if (start) {
        pp_starts_add(&self->starts, start);
    }
    if (self->plan->sweeps > 0 && may_move(self, base)) {
        pp_births_propose(&by_count->births, base, by_count->effort.births, &self->trials,
                          &self->starts);
        pp_propose_splits(base, by_count->effort.splits, self->work, &self->starts);
    }
    by_count->histories[count - 1].grown = true;
    keep_best_start(self, by_count, count);
}

/* Tries for a better fit at `count` from the one above it. */
static void shrink(search *self, fits_by_count *by_count, size_t count)
{
    const pp_fit *base = &by_count->fits[count + 1];
    if (may_move(self, base)) {
        pp_propose_losses(base, by_count->effort.losses,
                          by_count->problem.constraints.least_variance, self->work, &self->starts);
    }
    by_count->histories[count + 1].shrunk = true;
    keep_best_start(self, by_count, count);
}

static void add_count(search *self, fits_by_count *by_count)
{
    const size_t count = ++by_count->top;
    grow(self, by_count, count,
         count <= self->hierarchy.levels ? &self->hierarchy.starts[count] : NULL);
}

static void add_counts(search *self, fits_by_count *by_count)
{
    while (should_add_count(self->plan, by_count) && !pp_job_is_cancelled(self->job)) {
        add_count(self, by_count);
    }
}

/* The lowest count that is worth more effort. That is 1 unless the search has become brief. */
static size_t lowest_contender(const search *self, const fits_by_count *by_count)
{
    const size_t chosen = choose(self->plan, by_count);
    const bool is_brief = chosen != SIZE_MAX && chosen > self->thorough_counts + COUNTS_PAST_BEST;
    return is_brief ? chosen - COUNTS_REVISITED : 1;
}

/* Goes down the counts and up again, moving from each fit that is new. */
static void sweep(search *self, fits_by_count *by_count)
{
    const size_t lowest = lowest_contender(self, by_count);
    for (size_t count = by_count->top; count > lowest; count--) {
        if (!by_count->histories[count].shrunk) {
            shrink(self, by_count, count - 1);
        }
    }
    for (size_t count = lowest; count < by_count->top; count++) {
        if (!by_count->histories[count].grown) {
            grow(self, by_count, count + 1, NULL);
        }
    }
}

static void explore(search *self, fits_by_count *by_count)
{
    add_counts(self, by_count);
    for (size_t i = 0; i < self->plan->sweeps; i++) {
        /* One count past the last is fitted, so that the last too can be reached from above. */
        if (by_count->top == self->plan->most && by_count->top < self->capacity) {
            add_count(self, by_count);
        }
        sweep(self, by_count);
        add_counts(self, by_count);
    }
}

/* Refits each count to all the points. Births find there what was too small for the sample. */
static void finish(search *self, fits_by_count *sample, fits_by_count *whole)
{
    const size_t lowest = lowest_contender(self, sample);
    while (should_add_count(self->plan, whole) && !pp_job_is_cancelled(self->job)) {
        const size_t count = ++whole->top;
        if (count > sample->top) {
            add_count(self, sample);
        }
        const pp_fit *start = &sample->fits[count];
        if (count < lowest && pp_fit_is_sound(start)) {
            const double deficit = (bic_of(sample, lowest) - bic_of(sample, count)) / 2;
            pp_starts_add(&self->starts, start);
            keep_best_within(self, whole, count,
                             SHARE_OF_DEFICIT * deficit / sample->problem.points->total);
        } else {
            grow(self, whole, count, start->stop == PP_STOP_UNFITTED ? NULL : start);
        }
    }
}

static pp_status begin_fits_by_count(search *self, pp_arena *memory, const pp_point_blocks *points,
                                     effort moves, fits_by_count *by_count)
{
    *by_count = (fits_by_count){.problem = self->plan->problem, .effort = moves};
    by_count->problem.points = points;
    by_count->problem.tolerance = pp_max(by_count->problem.tolerance, PP_SEARCH_TOLERANCE);
    by_count->histories = PP_NEW(memory, history, self->capacity + 1);
    by_count->fits = PP_NEW(memory, pp_fit, self->capacity + 1);
    for (size_t count = 0; count <= self->capacity && !memory->failed; count++) {
        by_count->fits[count].moments = PP_NEW(memory, double, count *pp_record_size(points->dim));
        by_count->fits[count].log_likelihood = -INFINITY;
    }
    if (memory->failed) {
        return PP_FAIL_MEMORY(self->job->err);
    }
    if (moves.births > 0) {
        pp_births_prepare(memory, &by_count->problem, &by_count->births);
    }
    pp_em_run(self->starts.ems[0], self->job, &by_count->problem, 0, &by_count->fits[0]);
    return memory->failed ? PP_FAIL_MEMORY(self->job->err) : PP_OK;
}

/* The alpha of a feature that would raise the chosen fit's BIC if it need not have the common
 * shape, which is far from its own. Returns 0 if there is none, or if the search was stopped by its
 * cap and not by the shape. */
static double find_other_shape(search *self, fits_by_count *by_count)
{
    const pp_constraints *constraints = &by_count->problem.constraints;
    const size_t chosen = choose(self->plan, by_count);
    if (constraints->family != PP_COMMON_SHAPE || constraints->alpha > 0 ||
        self->plan->sweeps == 0 || chosen == 0 || chosen >= self->plan->most ||
        !may_move(self, &by_count->fits[chosen])) {
        return 0;
    }
    const pp_fit *fit = &by_count->fits[chosen];
    const pp_free_birth birth =
        pp_births_try_free_shape(&by_count->births, fit, self->starts.ems[0], &self->trials);
    /* With its own alpha it would have as many parameters as a first feature has. */
    const double penalty = parameters_of(by_count, 1) * log(by_count->problem.points->total);
    if (2 * birth.gain <= penalty || fabs(log(birth.alpha / fit->alpha)) < log(UNLIKE_ALPHAS)) {
        return 0;
    }
    return birth.alpha;
}

/* The first feature sets the common shape, and the later ones are found under it. So thin lines
 * that cross are taken for one round blob, which no move undoes. If a feature of another shape is
 * left over, the counts are explored again under that shape. */
static pp_status explore_shapes(search *self, pp_arena *memory, fits_by_count *by_count)
{
    explore(self, by_count);
    const double alpha = find_other_shape(self, by_count);
    if (alpha == 0) {
        return PP_OK;
    }
    fits_by_count other;
    PP_TRY(begin_fits_by_count(self, memory, by_count->problem.points, by_count->effort, &other));
    other.problem.constraints.alpha = alpha;
    explore(self, &other);
    const size_t best = choose(self->plan, &other);
    if (best != SIZE_MAX && bic_of(&other, best) > bic_of(by_count, choose(self->plan, by_count))) {
        by_count->top = pp_max_size(by_count->top, other.top);
        for (size_t count = 1; count <= other.top; count++) {
            if (may_move(self, &other.fits[count])) {
                pp_starts_add(&self->starts, &other.fits[count]);
                keep_best_start(self, by_count, count);
            }
        }
        explore(self, by_count);
    }
    self->shapes_differ = find_other_shape(self, by_count) > 0;
    return PP_OK;
}

/* Fits each count to all the points, by way of the sample if there is one. */
static pp_status fit_all_counts(search *self, pp_arena *memory, const pp_em_data *em_data,
                                effort thorough, fits_by_count *whole)
{
    const bool sampled = em_data->sample.n > 0;
    self->thorough_counts = sampled ? THOROUGH_ON_SAMPLE : THOROUGH_ON_ALL;
    const effort light = {.births = !em_data->sample_is_whole};
    PP_TRY(begin_fits_by_count(self, memory, &em_data->whole, sampled ? light : thorough, whole));
    pp_job_begin_stage(self->job, "searching", 0.1, sampled ? 0.4 : 0.9);
    if (!sampled) {
        return explore_shapes(self, memory, whole);
    }
    fits_by_count sample;
    PP_TRY(begin_fits_by_count(self, memory, &em_data->sample, thorough, &sample));
    PP_TRY(explore_shapes(self, memory, &sample));
    pp_job_begin_stage(self->job, "fitting all points", 0.4, 0.9);
    finish(self, &sample, whole);
    return PP_OK;
}

static pp_status fit_from_start(search *self, pp_arena *memory, const pp_point_blocks *points,
                                fits_by_count *whole)
{
    PP_TRY(begin_fits_by_count(self, memory, points, (effort){0}, whole));
    whole->top = self->plan->start.count;
    pp_fit_copy(points->dim, &self->plan->start, &whole->fits[whole->top]);
    pp_em_run(self->starts.ems[0], self->job, &whole->problem, 0, &whole->fits[whole->top]);
    return PP_OK;
}

/* The approximate weight of evidence, whose 3/2 is from Banfield and Raftery (1993). */
static pp_status list_awe(const search *self, pp_arena *memory, const fits_by_count *by_count,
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
            2 * parameters_of(by_count, count) * (1.5 + log(hierarchy->points));
    }
    return PP_OK;
}

pp_status pp_search(const pp_job *job, pp_arena *memory, const pp_em_data *em_data,
                    const pp_search_plan *plan, pp_candidates *candidates)
{
    const size_t dim = em_data->whole.dim;
    const bool few_dimensions = dim <= PP_SMALL_ORDER;
    const effort thorough = few_dimensions ? effort_in_few_dimensions : effort_in_many_dimensions;
    search self = {.job = job, .plan = plan, .capacity = plan->most + 1};
    pp_starts_reserve(job, memory, self.capacity, dim, 1 + thorough.births + thorough.splits,
                      &self.starts);
    const size_t per_scale = few_dimensions ? TRIALS_PER_SCALE : 1;
    pp_starts_reserve(job, memory, 1, dim, per_scale * PP_MOST_BIRTH_SCALES, &self.trials);
    self.work = PP_NEW(memory, double, pp_criterion_work_size(dim));
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    fits_by_count whole;
    if (plan->start.count > 0) {
        PP_TRY(fit_from_start(&self, memory, &em_data->whole, &whole));
    } else {
        PP_TRY(pp_hierarchy_build(job, memory, &em_data->unweighted, &plan->problem.constraints,
                                  self.capacity, &self.hierarchy));
        PP_TRY(fit_all_counts(&self, memory, em_data, thorough, &whole));
    }
    *candidates = (pp_candidates){.top = pp_min_size(whole.top, plan->most),
                                  .fits = whole.fits,
                                  .em = self.starts.ems[0],
                                  .shapes_differ = self.shapes_differ};
    PP_TRY(pp_job_check(job));
    return list_awe(&self, memory, &whole, candidates);
}
