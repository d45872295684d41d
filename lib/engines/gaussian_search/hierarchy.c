#include "engines/gaussian_search/hierarchy.h"

#include "engines/neighbour_rates/neighbour_rates.h"
#include "numeric/linalg.h"
#include "runtime/random.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

/* The shape assumed while merging, unless one is given. EM soon forgets it. */
#define FIRST_ALPHA 0.1
/* The share of dense points is kept this far from 0 and 1, so that both the features and the
 * clutter start with some weight. */
#define LEAST_SHARE 0.01

/* Merging costs picks^2 dim^2. Above 8 dimensions the picks therefore fall so as to hold about
 * PICKED_COORDINATES numbers, until too few would be left to form several groups. */
enum { MOST_PICKS = 256, FEWEST_PICKS = 64, PICKED_COORDINATES = 8 * MOST_PICKS };

typedef struct {
    pp_criterion criterion;
    size_t picked, live; /* groups at first and now; the live ones come first */
    double dense_share;
    double *groups;   /* records, with counts as weights */
    double *own;      /* each group's term of the criterion */
    double *rises;    /* picked x picked: the rise in the criterion if two were merged */
    size_t *partners; /* for each group the one with the least rise */
} merger;

static double *group_at(const merger *self, size_t index)
{
    return self->groups + index * pp_record_size(self->criterion.dim);
}

static double *rise_at(const merger *self, size_t a, size_t b)
{
    return self->rises + a * self->picked + b;
}

static void measure_rise(const merger *self, size_t a, size_t b)
{
    *rise_at(self, a, b) = *rise_at(self, b, a) =
        pp_criterion_of_union(&self->criterion, group_at(self, a), group_at(self, b)) -
        self->own[a] - self->own[b];
}

static void find_partner(const merger *self, size_t a)
{
    size_t best = a == 0;
    for (size_t b = best + 1; b < self->live; b++) {
        if (b != a && *rise_at(self, a, b) < *rise_at(self, a, best)) {
            best = b;
        }
    }
    self->partners[a] = best;
}

/* Moves the last live group into the place of `gone`. */
static void fill_gap(merger *self, size_t gone)
{
    const size_t last = --self->live;
    memmove(group_at(self, gone), group_at(self, last),
            pp_record_size(self->criterion.dim) * sizeof(double));
    self->own[gone] = self->own[last];
    self->partners[gone] = self->partners[last];
    for (size_t a = 0; a < self->live; a++) {
        *rise_at(self, a, gone) = *rise_at(self, gone, a) = *rise_at(self, a, last);
        self->partners[a] = self->partners[a] == last ? gone : self->partners[a];
    }
}

static void merge_cheapest(merger *self)
{
    size_t best = 0;
    for (size_t a = 1; a < self->live; a++) {
        if (*rise_at(self, a, self->partners[a]) < *rise_at(self, best, self->partners[best])) {
            best = a;
        }
    }
    const size_t kept = pp_min_size(best, self->partners[best]);
    const size_t gone = pp_max_size(best, self->partners[best]);
    pp_moments_merge(self->criterion.dim, group_at(self, kept), group_at(self, gone),
                     group_at(self, kept));
    self->own[kept] = pp_criterion_of(&self->criterion, group_at(self, kept));
    for (size_t a = 0; a < self->live; a++) {
        self->partners[a] = self->partners[a] == gone ? kept : self->partners[a];
    }
    fill_gap(self, gone);
    for (size_t a = 0; a < self->live; a++) {
        if (a == kept) {
            continue;
        }
        measure_rise(self, a, kept);
        if (self->partners[a] == kept) {
            find_partner(self, a);
        } else if (*rise_at(self, a, kept) < *rise_at(self, a, self->partners[a])) {
            self->partners[a] = kept;
        }
    }
    find_partner(self, kept);
}

/* Each point starts as a group. It is moved at random within the resolution, which breaks the ties
 * of a lattice in a way that does not depend on the units. */
static void seed_groups(merger *self, const pp_kdtree *tree, const uint32_t *positions,
                        double resolution, uint64_t seed)
{
    const size_t dim = tree->dim;
    pp_random random = pp_random_stream(seed, PP_RANDOM_DITHER, 0);
    double *all = group_at(self, self->picked);
    for (size_t a = 0; a < self->picked; a++) {
        double *group = group_at(self, a);
        group[0] = 1;
        pp_kdtree_point(tree, positions[a], PP_MEAN(group));
        for (size_t j = 0; j < dim; j++) {
            PP_MEAN(group)[j] += resolution * (pp_random_uniform(&random) - 0.5);
        }
        pp_moments_merge(dim, group, all, all);
    }
    /* This is about the squared spacing of the points. */
    const double spacing =
        pp_trace(dim, PP_COVARIANCE(all, dim)) / pow((double)self->picked, 2 / (double)dim);
    self->criterion.ridge = (spacing + resolution * resolution) / self->criterion.alpha;
    self->live = self->picked;
    for (size_t a = 0; a < self->live; a++) {
        self->own[a] = pp_criterion_of(&self->criterion, group_at(self, a));
        for (size_t b = 0; b < a; b++) {
            measure_rise(self, a, b);
        }
    }
    for (size_t a = 0; a < self->live; a++) {
        find_partner(self, a);
    }
}

/* Dasgupta and Raftery's equation 3, halved, with the weights n_k restored to its first term. */
static double classification_log_likelihood(const merger *self, double points, double log_volume)
{
    const double dim = (double)self->criterion.dim;
    const double clutter = points - (double)self->picked;
    const double constant =
        dim * (log(2 * PP_PI / dim) + 1) + (dim - 1) * log(self->criterion.alpha);
    double sum =
        clutter * (log(clutter / points) - log_volume) - (double)self->picked * constant / 2;
    for (size_t a = 0; a < self->live; a++) {
        sum += group_at(self, a)[0] * log(group_at(self, a)[0] / points) - dim * self->own[a] / 2;
    }
    return sum;
}

static void keep_level(const merger *self, double log_volume, pp_hierarchy *hierarchy)
{
    const size_t dim = self->criterion.dim;
    const size_t size = pp_record_size(dim);
    pp_fit *start = &hierarchy->starts[self->live];
    start->count = self->live;
    memcpy(start->moments, self->groups, self->live * size * sizeof(double));
    for (double *record = start->moments; record < start->moments + self->live * size;
         record += size) {
        double *covariance = PP_COVARIANCE(record, dim);
        for (size_t j = 0; j < dim; j++) {
            covariance[j * dim + j] +=
                self->criterion.ridge * self->criterion.alpha / (record[0] * (double)dim);
        }
        record[0] /= hierarchy->points;
    }
    hierarchy->log_likelihoods[self->live] =
        classification_log_likelihood(self, hierarchy->points, log_volume);
}

static void reserve(pp_arena *memory, pp_arena *scratch, merger *self, pp_hierarchy *hierarchy)
{
    const size_t size = pp_record_size(self->criterion.dim);
    self->criterion.work = PP_NEW(scratch, double, pp_criterion_work_size(self->criterion.dim));
    self->groups = PP_NEW(scratch, double, (self->picked + 1) * size);
    self->own = PP_NEW(scratch, double, self->picked);
    self->rises = PP_NEW(scratch, double, self->picked * self->picked);
    self->partners = PP_NEW(scratch, size_t, self->picked);
    hierarchy->log_likelihoods = PP_NEW(memory, double, hierarchy->levels + 1);
    hierarchy->starts = PP_NEW(memory, pp_fit, hierarchy->levels + 1);
    for (size_t count = 0; count <= hierarchy->levels && !memory->failed; count++) {
        hierarchy->starts[count].moments = PP_NEW(memory, double, count *size);
    }
}

static pp_status build(const pp_job *job, pp_arena *memory, pp_arena *scratch,
                       const pp_kdtree *tree, const pp_constraints *constraints,
                       pp_hierarchy *hierarchy)
{
    uint32_t positions[MOST_PICKS];
    const double resolution = 2 * sqrt(constraints->least_variance);
    merger self = {
        .criterion = {.dim = tree->dim,
                      .alpha = constraints->alpha > 0 ? constraints->alpha : FIRST_ALPHA},
        .picked =
            pp_min_size(MOST_PICKS, pp_max_size(PICKED_COORDINATES / tree->dim, FEWEST_PICKS))};
    PP_TRY(pp_pick_dense(job, tree, resolution, positions, &self.picked, &self.dense_share));
    hierarchy->levels = pp_min_size(hierarchy->levels, self.picked);
    hierarchy->points =
        pp_max((double)self.picked, 1) / pp_clamp(self.dense_share, LEAST_SHARE, 1 - LEAST_SHARE);
    reserve(memory, scratch, &self, hierarchy);
    if (memory->failed || scratch->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    hierarchy->log_likelihoods[0] = -hierarchy->points * constraints->log_volume;
    if (hierarchy->levels == 0) {
        return PP_OK;
    }
    seed_groups(&self, tree, positions, resolution, job->seed);
    for (; self.live > 1; merge_cheapest(&self)) {
        PP_TRY(pp_job_check(job));
        if (self.live <= hierarchy->levels) {
            keep_level(&self, constraints->log_volume, hierarchy);
        }
    }
    keep_level(&self, constraints->log_volume, hierarchy);
    return PP_OK;
}

pp_status pp_hierarchy_build(const pp_job *job, pp_arena *memory, const pp_kdtree *tree,
                             const pp_constraints *constraints, size_t capacity,
                             pp_hierarchy *hierarchy)
{
    pp_arena scratch = {0};
    hierarchy->levels = capacity;
    const pp_status status = build(job, memory, &scratch, tree, constraints, hierarchy);
    pp_arena_release(&scratch);
    return status;
}
