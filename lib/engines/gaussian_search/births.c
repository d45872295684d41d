#include "engines/gaussian_search/births.h"

#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

enum {
    /* Runs grow by this factor from scale to scale, so some run is within a factor of 2 of any
     * size. */
    SCALE_STEP = 4,
    /* With fewer than two leaves of points, runs start at this length so that there are several. */
    SHORTEST_RUN = 4,
    /* Cycles of EM for a trial. They are few, as they only rank the trials: the best are fitted
     * again. */
    FREE_CYCLES = 3,
    SHAPED_CYCLES = 2,
    /* And further cycles for a trial whose own shape is wanted, since a thin one narrows slowly. */
    SETTLING_CYCLES = 6,
};

/* A run may hold all the points, but a trial must leave the rest of the mixture a share to grow
 * from. */
#define LARGEST_TRIAL_SHARE 0.9

/* Two trials are taken to be the same feature if their weights are within a factor of e^0.4 = 1.5,
 * and their means are within half the root mean square radius of the better one. */
#define REPEAT_LOG_WEIGHT 0.4
#define REPEAT_SQUARED_DISTANCE 0.25

/* The moments of a run, with its share of the points as weight. */
static void measure_run(const pp_births *births, size_t first, size_t length, double *record)
{
    const pp_point_blocks *points = births->problem->points;
    const size_t dim = points->dim;
    double origin[PP_MAX_DIM];
    memset(record, 0, pp_record_size(dim) * sizeof *record);
    for (size_t j = 0; j < dim; j++) {
        origin[j] = *pp_point_blocks_at(points, first, j);
    }
    const size_t piece = pp_min_size(length, PP_BLOCK);
    for (size_t at = first; at < first + length; at += piece) {
        for (size_t i = 0; i < dim; i++) {
            const double *x = pp_point_blocks_at(points, at, i);
            for (size_t j = 0; j <= i; j++) {
                const double *y = pp_point_blocks_at(points, at, j);
                double sum = 0;
                double products = 0;
                for (size_t p = 0; p < piece; p++) {
                    sum += x[p] - origin[i];
                    products += (x[p] - origin[i]) * (y[p] - origin[j]);
                }
                PP_MEAN(record)[i] += j == i ? sum : 0;
                PP_COVARIANCE(record, dim)[i * dim + j] += products;
            }
        }
    }
    record[0] = (double)length;
    pp_moments_from_sums(dim, origin, record);
    record[0] /= (double)points->n;
}

/* log(share) less the entropy of the run's Gaussian, taken to be long in one direction only. */
static double own_log_density(const pp_births *births, const double *record)
{
    const size_t dim = births->problem->points->dim;
    const double least = births->problem->constraints.least_variance;
    const double *covariance = PP_COVARIANCE(record, dim);
    const double along = pp_largest_eigenvalue(dim, covariance, births->work);
    const double others = (double)(dim - 1);
    const double across = (pp_trace(dim, covariance) - along) / pp_max(others, 1);
    const double log_determinant = log(pp_max(along, least)) + others * log(pp_max(across, least));
    return log(record[0]) - (log_determinant + (double)dim * (log(2 * PP_PI) + 1)) / 2;
}

void pp_births_prepare(pp_arena *memory, const pp_problem *problem, pp_births *births)
{
    const pp_point_blocks *points = problem->points;
    size_t length = points->n < 2 * PP_KDTREE_LEAF ? SHORTEST_RUN : PP_KDTREE_LEAF;
    while ((double)length < problem->least_support) {
        length *= 2;
    }
    *births = (pp_births){.problem = problem};
    births->log_ratios = PP_NEW(memory, double, points->blocks *PP_BLOCK);
    births->run_sums = PP_NEW(memory, double, points->n / length);
    births->ranked = PP_NEW(memory, pp_ranked, points->n / length);
    births->record = PP_NEW(memory, double, pp_record_size(points->dim));
    births->work = PP_NEW(memory, double, pp_eigen_work_size(points->dim));
    for (; length <= points->n && births->scale_count < PP_MOST_BIRTH_SCALES;
         length *= SCALE_STEP) {
        pp_birth_scale *scale = &births->scales[births->scale_count++];
        *scale = (pp_birth_scale){length, points->n / length,
                                  PP_NEW(memory, double, points->n / length)};
        for (size_t run = 0; run < scale->count && !memory->failed; run++) {
            measure_run(births, run * length, length, births->record);
            scale->log_densities[run] = own_log_density(births, births->record);
        }
    }
}

/* Sets run_sums to the sum of the log ratios over each run, given those of the scale before. */
static void sum_runs(const pp_births *births, size_t scale_index)
{
    const pp_birth_scale *scale = &births->scales[scale_index];
    const double *parts = scale_index == 0 ? births->log_ratios : births->run_sums;
    const size_t per_run = scale_index == 0 ? scale->length : SCALE_STEP;
    for (size_t run = 0; run < scale->count; run++) {
        double sum = 0;
        for (size_t i = 0; i < per_run; i++) {
            sum += parts[run * per_run + i];
        }
        births->run_sums[run] = sum;
    }
}

/* Adds the `wanted` runs of a scale whose own density most exceeds the fit's. */
static void add_runs(const pp_births *births, const pp_birth_scale *scale, size_t wanted,
                     pp_starts *trials)
{
    for (size_t run = 0; run < scale->count; run++) {
        births->ranked[run] = (pp_ranked){
            scale->log_densities[run] - births->run_sums[run] / (double)scale->length, run};
    }
    wanted = pp_keep_highest(births->ranked, scale->count, wanted);
    const pp_fit seed = {.count = 1, .moments = births->record};
    for (size_t i = 0; i < wanted; i++) {
        measure_run(births, births->ranked[i].index * scale->length, scale->length, births->record);
        births->record[0] = pp_min(births->record[0], LARGEST_TRIAL_SHARE);
        pp_starts_add(trials, &seed);
    }
}

/* Whether the trial at `place` has about the weight and the mean of one ranked above it. */
static bool is_repeat(const pp_starts *trials, size_t place)
{
    const size_t dim = trials->dim;
    const double *record = pp_starts_ranked(trials, place)->moments;
    for (size_t above = 0; above < place; above++) {
        const double *other = pp_starts_ranked(trials, above)->moments;
        const double apart = pp_squared_distance(PP_MEAN(record), PP_MEAN(other), dim);
        if (fabs(log(record[0] / other[0])) < REPEAT_LOG_WEIGHT &&
            apart <= REPEAT_SQUARED_DISTANCE * pp_trace(dim, PP_COVARIANCE(other, dim))) {
            return true;
        }
    }
    return false;
}

/* The others give up some of their shares, but none so much that it would lose its support. */
static void add_with_feature(const pp_problem *problem, pp_starts *starts, const pp_fit *base,
                             const double *record)
{
    const size_t size = pp_record_size(starts->dim);
    const double least = problem->least_support / problem->points->total;
    pp_fit *added = pp_starts_add(starts, base);
    for (size_t k = 0; k < base->count; k++) {
        double *share = &added->moments[k * size];
        *share = pp_max(*share * (1 - record[0]), pp_min(*share, least));
    }
    memcpy(added->moments + added->count++ * size, record, size * sizeof *record);
}

/* Fits trials of a free shape, to each of which the whole of the base is clutter. Writes the
 * problem of such a trial, and the alpha that the base would make it share, or 0. Returns false if
 * there are no trials. */
static bool run_free_trials(pp_births *births, const pp_fit *base, pp_em *em, pp_starts *trials,
                            pp_problem *alone, double *shared_alpha)
{
    *alone = *births->problem;
    alone->constraints.no_clutter = false;
    if (births->scale_count == 0 || !pp_em_maximise(em, &alone->constraints, base)) {
        return false;
    }
    const pp_gaussians gaussians = pp_em_gaussians(em);
    *shared_alpha =
        base->count > 0 && gaussians.shaped > 0 ? base->alpha : alone->constraints.alpha;
    pp_em_log_ratios(em, trials->job, alone->points, NULL, births->log_ratios);
    trials->count = 0;
    for (size_t i = 0; i < births->scale_count; i++) {
        sum_runs(births, i);
        add_runs(births, &births->scales[i], trials->most / births->scale_count, trials);
    }
    alone->offsets = births->log_ratios;
    alone->constraints.log_volume = -gaussians.log_clutter;
    alone->constraints.alpha = 0;
    pp_starts_improve(trials, alone, trials->count, FREE_CYCLES, true);
    return true;
}

void pp_births_propose(pp_births *births, const pp_fit *base, size_t wanted, pp_starts *trials,
                       pp_starts *starts)
{
    pp_problem alone;
    double shared_alpha = 0;
    if (wanted == 0 ||
        !run_free_trials(births, base, starts->ems[0], trials, &alone, &shared_alpha)) {
        return;
    }
    /* A trial has found its direction, and is now judged with the shape that it would share. */
    alone.constraints.alpha = shared_alpha;
    pp_starts_improve(trials, &alone, trials->count, SHAPED_CYCLES, true);
    for (size_t place = 0; place < trials->count && wanted > 0; place++) {
        const pp_fit *trial = pp_starts_ranked(trials, place);
        if (trial->stop != PP_STOP_UNFITTED && !is_repeat(trials, place)) {
            add_with_feature(births->problem, starts, base, trial->moments);
            wanted--;
        }
    }
}

pp_free_birth pp_births_try_free_shape(pp_births *births, const pp_fit *base, pp_em *em,
                                       pp_starts *trials)
{
    pp_problem alone;
    double shared_alpha = 0;
    if (!run_free_trials(births, base, em, trials, &alone, &shared_alpha) || trials->count == 0) {
        return (pp_free_birth){0};
    }
    pp_starts_improve(trials, &alone, trials->count, SETTLING_CYCLES, false);
    const pp_fit *best = pp_starts_ranked(trials, 0);
    if (!pp_fit_is_sound(best)) {
        return (pp_free_birth){0};
    }
    pp_fit none = {.moments = births->record};
    pp_em_run(em, trials->job, &alone, 0, &none);
    return (pp_free_birth){best->log_likelihood - none.log_likelihood, best->alpha};
}
