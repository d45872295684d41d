#include "estimators/dcm/cem.h"

#include "engines/gaussian_search/gaussian_search.h"
#include "numeric/order.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

#define MOST_CLASSES (PP_MOST_FEATURES + 1)

/* When the M step uses probabilities, the votes are skipped only where one class would keep these
 * odds against any votes. The probability is then right to about 1e-4. */
#define DECISIVE_ODDS 1e4
/* A point with less weight than this changes no moment noticeably, and is skipped for speed. */
#define NEGLIGIBLE_SHARE 1e-9

enum {
    BLOCKS_PER_TASK = 16, /* 1,024 points are worth handing to a thread */
    LONGEST_CYCLE = 16,   /* that is recognised; a longer one runs on to max_iterations */
};

/* One E step and C step over all points. */
typedef struct {
    const pp_cem *cem;
    bool by_votes;
    double *probabilities; /* NULL except on the last sweep */
    int64_t *features;
    bool no_clutter;
} sweep;

/* The densities of the classes at a point, in any unit. The engine has given the features' shares
 * of their sum. */
static void read_densities(bool no_clutter, size_t classes, const double *shares, double log_ratio,
                           double *values)
{
    values[0] = no_clutter ? 0 : exp(-log_ratio);
    for (size_t c = 1; c < classes; c++) {
        values[c] = shares[(c - 1) * PP_BLOCK];
    }
}

static size_t greatest_from(const double *values, size_t first, size_t classes)
{
    size_t best = first;
    for (size_t c = first + 1; c < classes; c++) {
        best = values[c] > values[best] ? c : best;
    }
    return best;
}

/* Whether the densest class wins even if it has no vote and another has all. */
static bool is_settled(const double *densities, size_t classes, double neighbours)
{
    const size_t best = greatest_from(densities, 0, classes);
    bool settled = true;
    for (size_t c = 0; c < classes; c++) {
        settled &= c == best || densities[c] * (1 + neighbours) < densities[best];
    }
    return settled;
}

/* The proportions of plain classification EM, which are the same at every point. */
static void overall_proportions(const sweep *self, double *proportions)
{
    const pp_fit *fit = &self->cem->fit;
    const size_t dim = self->cem->em_data->whole.dim;
    proportions[0] = self->no_clutter ? 0 : pp_clutter_share(dim, fit->count, fit->moments);
    for (size_t k = 0; k < fit->count; k++) {
        proportions[k + 1] = fit->moments[k * pp_record_size(dim)];
    }
}

/* The paper's equation 15: each class has one vote, and one more for each neighbour in it. */
static void voted_proportions(const sweep *self, pp_candidate_nodes *candidates, size_t position,
                              size_t classes, double *proportions)
{
    proportions[0] = self->no_clutter ? 0 : 1;
    for (size_t c = 1; c < classes; c++) {
        proportions[c] = 1;
    }
    pp_label_counts_near(&self->cem->label_counts, candidates, position, proportions);
    double total = 0;
    for (size_t c = 0; c < classes; c++) {
        total += proportions[c];
    }
    self->cem->neighbours[position] = (float)total;
    for (size_t c = 0; c < classes; c++) {
        proportions[c] /= total;
    }
}

/* Returns the point's term of the completed log-likelihood, on the last sweep. */
static double classify(const sweep *self, pp_candidate_nodes *candidates, size_t position,
                       const double *shares, double log_ratio)
{
    const pp_cem *cem = self->cem;
    const size_t classes = cem->fit.count + 1;
    double values[MOST_CLASSES];
    read_densities(self->no_clutter, classes, shares, log_ratio, values);
    if (!self->by_votes || self->probabilities ||
        !is_settled(values, classes, cem->neighbours[position] * (cem->soft ? DECISIVE_ODDS : 1))) {
        double proportions[MOST_CLASSES];
        if (self->by_votes) {
            voted_proportions(self, candidates, position, classes, proportions);
        } else {
            overall_proportions(self, proportions);
        }
        for (size_t c = 0; c < classes; c++) {
            values[c] *= proportions[c];
        }
    }
    const size_t label = greatest_from(values, 0, classes);
    cem->next_labels[position] = (uint8_t)label;
    if (classes == 1) {
        return 0;
    }
    double features = 0;
    for (size_t c = 1; c < classes; c++) {
        features += values[c];
    }
    const double probability = features / (features + values[0]);
    cem->likeliest[position] = (uint8_t)greatest_from(values, 1, classes);
    cem->shares[position] = cem->soft ? probability : label > 0;
    if (!self->probabilities) {
        return 0;
    }
    const size_t point = cem->em_data->tree.rows[position];
    self->probabilities[point] = probability;
    self->features[point] = cem->likeliest[position];
    return label > 0 ? log(values[label]) + log_ratio + cem->log_clutter_density : 0;
}

static void classify_blocks(void *context, size_t task, size_t worker)
{
    pp_candidate_nodes candidates = {0};
    const sweep *self = context;
    const pp_cem *cem = self->cem;
    const pp_point_blocks *points = &cem->em_data->whole;
    const size_t end = pp_min_size((task + 1) * BLOCKS_PER_TASK, points->blocks);
    double sum = 0;
    for (size_t block = task * BLOCKS_PER_TASK; block < end && !pp_job_is_cancelled(cem->job);
         block++) {
        double log_ratios[PP_BLOCK];
        const double *shares = pp_em_explain(cem->em, points, NULL, block, worker, log_ratios);
        for (size_t i = 0; i < pp_min_size(PP_BLOCK, points->n - block * PP_BLOCK); i++) {
            sum += classify(self, &candidates, block * PP_BLOCK + i, shares + i, log_ratios[i]);
        }
    }
    cem->task_sums[task] = sum;
}

/* The engine is given each feature with a share of 1, beside clutter of density alpha. */
static pp_status run_sweep(pp_cem *cem, sweep work)
{
    if (!pp_em_maximise(cem->em, &cem->problem.constraints, &cem->fit)) {
        return PP_FAIL(cem->job->err, PP_BAD_DATA,
                       "a cluster has no points or no valid covariance: give another start");
    }
    pp_em_drop_shares(cem->em, cem->log_clutter_density);
    work.no_clutter = pp_em_gaussians(cem->em).no_clutter;
    if (work.by_votes) {
        cem->label_counts.labels = cem->labels;
        cem->label_counts.classes = cem->fit.count + 1;
        pp_label_counts_update(&cem->label_counts);
    }
    pp_pool_run(cem->job->pool, pp_groups_for(cem->em_data->whole.blocks, BLOCKS_PER_TASK),
                classify_blocks, &work);
    return pp_job_check(cem->job);
}

/* Writes the moments of the classes under the next labels: the paper's equations 22 and 23. */
static void measure_classes(const pp_cem *cem, double *moments)
{
    const pp_kdtree *tree = &cem->em_data->tree;
    const size_t size = pp_record_size(tree->dim);
    memset(moments, 0, cem->fit.count * size * sizeof *moments);
    for (size_t i = 0; i < tree->n && cem->fit.count > 0; i++) {
        if (cem->shares[i] > NEGLIGIBLE_SHARE) {
            const size_t at = (cem->likeliest[i] - 1U) * size;
            double point[PP_MAX_DIM];
            pp_kdtree_point(tree, i, point);
            pp_sums_add(tree->dim, PP_MEAN(cem->fit.moments + at), point, cem->shares[i],
                        moments + at);
        }
    }
    for (size_t at = 0; at < cem->fit.count * size; at += size) {
        pp_moments_from_sums(tree->dim, PP_MEAN(cem->fit.moments + at), moments + at);
    }
}

/* The M step. It drops the clusters below the least support, and renumbers the rest by size. Their
 * points are clutter, or with no clutter go to the largest, until the next sweep. Returns how many
 * labels changed. */
static size_t adopt_labels(pp_cem *cem)
{
    const size_t n = cem->em_data->tree.n;
    const size_t size = pp_record_size(cem->em_data->tree.dim);
    const bool no_clutter = cem->problem.constraints.no_clutter;
    double *moments = cem->next_moments;
    measure_classes(cem, moments);
    pp_ranked largest[PP_MOST_FEATURES];
    for (size_t k = 0; k < cem->fit.count; k++) {
        largest[k] = (pp_ranked){moments[k * size], k};
    }
    pp_sort_ranked(largest, cem->fit.count);
    uint8_t numbers[MOST_CLASSES] = {0};
    size_t kept = 0;
    for (size_t k = 0; k < cem->fit.count; k++) {
        const bool stays = largest[k].score >= cem->problem.least_support || (no_clutter && k == 0);
        numbers[largest[k].index + 1] = (uint8_t)(stays ? ++kept : no_clutter);
        memcpy(cem->fit.moments + k * size, moments + largest[k].index * size,
               size * sizeof *moments);
        cem->fit.moments[k * size] /= (double)n;
    }
    size_t changes = kept < cem->fit.count ? n : 0;
    cem->emptied += cem->fit.count - kept;
    cem->fit.count = kept;
    for (size_t i = 0; i < n; i++) {
        changes += cem->next_labels[i] != cem->labels[i];
        cem->labels[i] = numbers[cem->next_labels[i]];
    }
    return changes;
}

pp_status pp_cem_begin(pp_arena *memory, const pp_fit *start, const uint8_t *given, pp_cem *cem)
{
    const pp_kdtree *tree = &cem->em_data->tree;
    const size_t classes = cem->by_votes ? start->count + 1 : 0;
    cem->fit.moments = PP_NEW(memory, double, start->count *pp_record_size(tree->dim));
    cem->next_moments = PP_NEW(memory, double, start->count *pp_record_size(tree->dim));
    cem->labels = PP_NEW(memory, uint8_t, tree->n);
    cem->next_labels = PP_NEW(memory, uint8_t, tree->n);
    cem->likeliest = PP_NEW(memory, uint8_t, tree->n);
    cem->shares = PP_NEW(memory, double, tree->n);
    cem->neighbours = PP_NEW(memory, float, tree->n);
    cem->task_sums =
        PP_NEW(memory, double, pp_groups_for(cem->em_data->whole.blocks, BLOCKS_PER_TASK));
    cem->label_counts = (pp_label_counts){
        tree, .by_node = PP_NEW(memory, uint32_t, pp_kdtree_nodes_for(tree->n) * classes)};
    cem->em = pp_em_create(memory, start->count, tree->dim, pp_pool_size(cem->job->pool));
    if (memory->failed) {
        return PP_FAIL_MEMORY(cem->job->err);
    }
    pp_fit_copy(tree->dim, start, &cem->fit);
    cem->fit.iterations = 0;
    /* An empty cluster gets a token share, so that it is dropped later like any other. */
    for (size_t k = 0; k < start->count; k++) {
        double *share = &cem->fit.moments[k * pp_record_size(tree->dim)];
        *share = pp_max(*share, 1e-300);
    }
    for (size_t i = 0; i < tree->n; i++) {
        cem->neighbours[i] = (float)(tree->n + MOST_CLASSES); /* a bound, until they are counted */
    }
    for (size_t i = 0; given && i < tree->n; i++) {
        cem->likeliest[i] = cem->next_labels[i] = given[tree->rows[i]];
        cem->shares[i] = cem->likeliest[i] > 0;
    }
    if (!given) {
        PP_TRY(run_sweep(cem, (sweep){.cem = cem}));
    }
    (void)adopt_labels(cem);
    return PP_OK;
}

/* The FNV-1a hash (Fowler, Noll and Vo) of the labels. If it repeats, they are in a cycle. */
static uint64_t fingerprint(const uint8_t *labels, size_t n)
{
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t i = 0; i < n; i++) {
        hash = (hash ^ labels[i]) * 0x100000001b3;
    }
    return hash;
}

pp_status pp_cem_run(pp_cem *cem, double radius)
{
    const size_t n = cem->em_data->tree.n;
    uint64_t history[LONGEST_CYCLE] = {0};
    cem->label_counts.radius = radius;
    cem->stop = PP_CEM_ITERATIONS;
    while (cem->stop == PP_CEM_ITERATIONS && cem->fit.iterations < cem->problem.most_iterations) {
        history[cem->fit.iterations++ % LONGEST_CYCLE] = fingerprint(cem->labels, n);
        PP_TRY(run_sweep(cem, (sweep){.cem = cem, .by_votes = cem->by_votes}));
        const size_t changes = adopt_labels(cem);
        const uint64_t now = fingerprint(cem->labels, n);
        for (size_t back = pp_min_size(cem->fit.iterations, LONGEST_CYCLE); back > 1; back--) {
            if (history[(cem->fit.iterations - back) % LONGEST_CYCLE] == now) {
                cem->cycle_length = back;
            }
        }
        if ((double)changes <= cem->problem.tolerance * (double)n) {
            cem->stop = PP_CEM_CONVERGED;
        } else if (cem->cycle_length > 0) {
            cem->stop = PP_CEM_CYCLE;
        } else if (pp_job_should_wrap_up(cem->job)) {
            cem->stop = PP_CEM_INTERRUPTED;
        }
        pp_job_progress(cem->job,
                        (double)cem->fit.iterations / (double)cem->problem.most_iterations);
    }
    return PP_OK;
}

pp_status pp_cem_finish(pp_cem *cem, double *probabilities, int64_t *features, double *mncl)
{
    sweep last = {.cem = cem, .by_votes = cem->by_votes};
    last.probabilities = probabilities;
    last.features = features;
    PP_TRY(run_sweep(cem, last));
    *mncl = 0;
    for (size_t i = 0; i < pp_groups_for(cem->em_data->whole.blocks, BLOCKS_PER_TASK); i++) {
        *mncl -= 2 * cem->task_sums[i] / (double)cem->em_data->whole.n;
    }
    return PP_OK;
}
