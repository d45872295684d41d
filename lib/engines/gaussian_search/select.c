/* Choosing among the counts of features, and among the families. */
#include "engines/gaussian_search/gaussian_search.h"

#include "engines/gaussian_search/search.h"
#include "runtime/scalar.h"

#include <math.h>

enum { BLOCKS_PER_TASK = 64 }; /* 4,096 points are worth handing to a thread */

/* Families that coincide, as some do in the plane, differ in score only by where EM stopped. */
#define TIED_SCORES 0.01

/* The sum over the points of the log of each one's greatest probability. */
typedef struct {
    const pp_em *em;
    const pp_point_blocks *points;
    const double *offsets;
    double *sums; /* for each task */
} certainty;

/* `shares` holds the point's probability for feature k at k * PP_BLOCK. */
static double greatest_probability(const double *shares, size_t count)
{
    double greatest = 0;
    double clutter = 1;
    for (size_t k = 0; k < count; k++) {
        greatest = pp_max(greatest, shares[k * PP_BLOCK]);
        clutter -= shares[k * PP_BLOCK];
    }
    return pp_max(greatest, clutter);
}

static void sum_certainty(void *context, size_t task, size_t worker)
{
    const certainty *self = context;
    const pp_point_blocks *points = self->points;
    const size_t count = pp_em_gaussians(self->em).count;
    const size_t end = pp_min_size((task + 1) * BLOCKS_PER_TASK, points->blocks);
    double sum = 0;
    for (size_t block = task * BLOCKS_PER_TASK; block < end; block++) {
        double log_ratios[PP_BLOCK];
        const double *shares =
            pp_em_explain(self->em, points, self->offsets, block, worker, log_ratios);
        double product = 1; /* cannot underflow: it has 64 factors, and none is below 1 / 201 */
        for (size_t i = 0; i < pp_min_size(PP_BLOCK, points->n - block * PP_BLOCK); i++) {
            const double greatest = greatest_probability(shares + i, count);
            if (points->weights) {
                sum += points->weights[block * PP_BLOCK + i] * log(greatest);
            } else {
                product *= greatest;
            }
        }
        sum += log(product);
    }
    self->sums[task] = sum;
}

size_t pp_selection_parameters(const pp_selection *selection, size_t count)
{
    const pp_problem *problem = &selection->plan.problem;
    return pp_count_parameters(&problem->constraints, count, problem->points->dim) +
           (count > 0 && selection->marks.scores);
}

/* ICL (Biernacki, Celeux and Govaert 2000) adds to BIC twice the log of each point's greatest
 * probability. `sums` is scratch. */
static void score(const pp_job *job, pp_selection *self, size_t count, bool with_icl, double *sums)
{
    const pp_problem *problem = &self->plan.problem;
    pp_candidates *candidates = &self->candidates;
    pp_fit *fit = &candidates->fits[count];
    if (fit->stop == PP_STOP_UNFITTED) {
        fit->log_likelihood = fit[-1].log_likelihood;
    }
    candidates->icl[count] = candidates->bic[count] =
        2 * fit->log_likelihood -
        (double)pp_selection_parameters(self, count) * log(problem->points->total);
    if (with_icl && fit->stop != PP_STOP_UNFITTED) {
        certainty work = {candidates->em, problem->points,
                          .offsets =
                              pp_load_marked_fit(candidates->em, problem, &self->marks, fit)};
        const size_t tasks = pp_groups_for(problem->points->blocks, BLOCKS_PER_TASK);
        work.sums = sums;
        pp_pool_run(job->pool, tasks, sum_certainty, &work);
        for (size_t i = 0; i < tasks; i++) {
            candidates->icl[count] += 2 * sums[i];
        }
    }
}

/* Chooses a count and takes its fit to the user's tolerance. If it collapses, another is chosen. */
static void choose_and_converge(const pp_job *job, pp_selection *self, double *sums)
{
    pp_candidates *candidates = &self->candidates;
    pp_problem rough = self->plan.problem;
    rough.tolerance = pp_max(rough.tolerance, PP_SEARCH_TOLERANCE);
    for (size_t count = 0; count <= candidates->top && !pp_job_is_cancelled(job); count++) {
        if (self->marks.scores && count >= self->plan.fewest &&
            pp_fit_is_sound(&candidates->fits[count])) {
            pp_fit_to_end(candidates->em, job, &rough, &self->marks, &candidates->fits[count]);
        }
        score(job, self, count, self->plan.by_icl, sums);
    }
    candidates->chosen = SIZE_MAX;
    while (!pp_job_is_cancelled(job)) {
        const size_t count =
            pp_choose_count(&self->plan, candidates->fits,
                            self->plan.by_icl ? candidates->icl : candidates->bic, candidates->top);
        if (count == candidates->chosen || count == SIZE_MAX) {
            candidates->chosen = count;
            return;
        }
        candidates->chosen = count;
        pp_fit_to_end(candidates->em, job, &self->plan.problem, &self->marks,
                      &candidates->fits[count]);
        score(job, self, count, true, sums);
        if (pp_fit_is_sound(&candidates->fits[count])) {
            return;
        }
    }
}

/* Leaves `chosen` at SIZE_MAX if there is no fit. */
static pp_status fit_family(const pp_job *job, const pp_em_data *em_data, pp_selection *self)
{
    pp_candidates *candidates = &self->candidates;
    PP_TRY(pp_search(job, &self->memory, em_data, &self->plan, candidates));
    self->plan.problem.points = &em_data->whole;
    pp_marks_reserve(&self->memory, &em_data->whole, em_data->scores, candidates->top,
                     &self->marks);
    candidates->bic = PP_NEW(&self->memory, double, candidates->top + 1);
    candidates->icl = PP_NEW(&self->memory, double, candidates->top + 1);
    double *sums =
        PP_NEW(&self->memory, double, pp_groups_for(em_data->whole.blocks, BLOCKS_PER_TASK));
    if (self->memory.failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    choose_and_converge(job, self, sums);
    candidates->interrupted = pp_job_should_wrap_up(job);
    return pp_job_check(job);
}

static double score_of(const pp_selection *self)
{
    const double *scores = self->plan.by_icl ? self->candidates.icl : self->candidates.bic;
    return scores[self->candidates.chosen];
}

/* On a tie the earlier family stays. */
static bool is_better(const pp_selection *candidate, const pp_selection *best)
{
    if (best->candidates.chosen == SIZE_MAX) {
        return true;
    }
    if (pp_fit_is_sound(pp_selected(candidate)) != pp_fit_is_sound(pp_selected(best))) {
        return pp_fit_is_sound(pp_selected(candidate));
    }
    return score_of(candidate) > score_of(best) + TIED_SCORES;
}

pp_status pp_select_fit(const pp_job *job, const pp_em_data *em_data, const pp_search_plan *plan,
                        pp_selection *selection)
{
    const pp_family asked = plan->problem.constraints.family;
    *selection = (pp_selection){.candidates = {.chosen = SIZE_MAX}};
    for (pp_family family = 0; family < PP_FAMILIES; family++) {
        const bool out_of_time =
            selection->candidates.chosen != SIZE_MAX && pp_job_should_wrap_up(job);
        if ((asked != family && asked != PP_FAMILIES) || out_of_time) {
            selection->candidates.interrupted |= out_of_time && asked == PP_FAMILIES;
            continue;
        }
        pp_selection trial = {.plan = *plan};
        trial.plan.problem.constraints.family = family;
        const pp_status status = fit_family(job, em_data, &trial);
        if (status == PP_OK && trial.candidates.chosen != SIZE_MAX) {
            selection->family_scores[family] = score_of(&trial);
            selection->family_fitted[family] = true;
            if (is_better(&trial, selection)) {
                const pp_arena unused = selection->memory;
                selection->plan = trial.plan;
                selection->candidates = trial.candidates;
                selection->marks = trial.marks;
                selection->memory = trial.memory;
                trial.memory = unused;
            }
        }
        pp_arena_release(&trial.memory);
        PP_TRY(status);
    }
    if (selection->candidates.chosen == SIZE_MAX) {
        return PP_FAIL(job->err, PP_BAD_DATA,
                       "no fit was found with at least %zu features of %g points each: lower "
                       "min_support, or %s",
                       plan->fewest, plan->problem.least_support,
                       plan->start.count > 0 ? "give another start" : "min_features");
    }
    return PP_OK;
}
