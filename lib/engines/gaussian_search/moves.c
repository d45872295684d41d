#include "engines/gaussian_search/moves.h"

#include "engines/gaussian_search/limits.h"
#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

typedef enum { END_TO_END, CORE_AND_HALO, SIDE_BY_SIDE, SPLIT_KINDS } split_kind;

/* The two halves of a Gaussian, cut across `axis`: each half's mean moves by sqrt(2 / pi) standard
 * deviations, and its variance falls by the square of that. */
static void cut(size_t dim, const double *axis, double variance, double *first, double *second)
{
    const double shift = sqrt(2 / PP_PI * pp_max(variance, 0));
    for (size_t j = 0; j < dim; j++) {
        PP_MEAN(first)[j] -= shift * axis[j];
        PP_MEAN(second)[j] += shift * axis[j];
    }
    pp_add_outer_product(dim, -shift * shift, axis, PP_COVARIANCE(first, dim));
    pp_add_outer_product(dim, -shift * shift, axis, PP_COVARIANCE(second, dim));
}

/* A core of half the width, inside a wider halo. The two factors average 1, so the pair keeps the
 * covariance of the feature that it replaces. */
static void nest(size_t dim, double *core, double *halo)
{
    for (size_t i = 0; i < dim * dim; i++) {
        PP_COVARIANCE(core, dim)[i] *= 0.25;
        PP_COVARIANCE(halo, dim)[i] *= 1.75;
    }
}

static void add_split(const pp_fit *base, size_t k, split_kind kind, double *work,
                      pp_starts *starts)
{
    const size_t dim = starts->dim;
    const size_t size = pp_record_size(dim);
    double *variances = work + pp_eigen_work_size(dim);
    double *axes = variances + dim;
    if ((dim == 1 && kind == SIDE_BY_SIDE) ||
        !pp_eigen(dim, PP_COVARIANCE(base->moments + k * size, dim), variances, axes, work)) {
        return;
    }
    pp_fit *added = pp_starts_add(starts, base);
    double *first = added->moments + k * size;
    first[0] /= 2;
    double *second = memcpy(added->moments + added->count++ * size, first, size * sizeof *first);
    if (kind == CORE_AND_HALO) {
        nest(dim, first, second);
    } else {
        const size_t axis = kind == SIDE_BY_SIDE;
        cut(dim, axes + axis * dim, variances[axis], first, second);
    }
}

static void rank_by_weight(const pp_fit *fit, size_t dim, pp_ranked *ranked)
{
    for (size_t k = 0; k < fit->count; k++) {
        ranked[k] = (pp_ranked){fit->moments[k * pp_record_size(dim)], k};
    }
    pp_sort_ranked(ranked, fit->count);
}

void pp_propose_splits(const pp_fit *base, size_t wanted, double *work, pp_starts *starts)
{
    pp_ranked heaviest[PP_MOST_FEATURES + 1];
    rank_by_weight(base, starts->dim, heaviest);
    for (size_t i = 0; i < wanted && i < base->count * SPLIT_KINDS; i++) {
        add_split(base, heaviest[i / SPLIT_KINDS].index, (split_kind)(i % SPLIT_KINDS), work,
                  starts);
    }
}

/* Adds `base` without feature k, whose points go to feature `partner`, or to the clutter if that
 * is k. */
static void add_without(const pp_fit *base, size_t k, size_t partner, pp_starts *starts)
{
    const size_t size = pp_record_size(starts->dim);
    pp_fit *added = pp_starts_add(starts, base);
    double *lost = added->moments + k * size;
    if (partner != k) {
        pp_moments_merge(starts->dim, lost, added->moments + partner * size,
                         added->moments + partner * size);
    }
    memmove(lost, added->moments + --added->count * size, size * sizeof *lost);
}

/* The feature that k is cheapest to merge with. The score is minus the rise in the criterion. */
static pp_ranked find_partner(const pp_fit *base, const pp_criterion *criterion, size_t k)
{
    const size_t size = pp_record_size(criterion->dim);
    const double *record = base->moments + k * size;
    pp_ranked best = {-INFINITY, k};
    for (size_t partner = 0; partner < base->count; partner++) {
        const double *other = base->moments + partner * size;
        const double score = pp_criterion_of(criterion, record) +
                             pp_criterion_of(criterion, other) -
                             pp_criterion_of_union(criterion, record, other);
        if (partner != k && score > best.score) {
            best = (pp_ranked){score, partner};
        }
    }
    return best;
}

void pp_propose_losses(const pp_fit *base, size_t wanted, double least_variance, double *work,
                       pp_starts *starts)
{
    pp_criterion criterion = {.dim = starts->dim, .alpha = base->alpha, .ridge = least_variance};
    criterion.work = work;
    size_t partners[PP_MOST_FEATURES + 1];
    pp_ranked ranked[PP_MOST_FEATURES + 1];
    size_t pairs = 0;
    for (size_t k = 0; k < base->count; k++) {
        const pp_ranked partner = find_partner(base, &criterion, k);
        partners[k] = partner.index;
        if (partner.index > k || partners[partner.index] != k) {
            ranked[pairs++] = (pp_ranked){partner.score, k};
        }
    }
    pairs = pp_keep_highest(ranked, pairs, wanted / 2);
    for (size_t i = 0; i < pairs; i++) {
        add_without(base, ranked[i].index, partners[ranked[i].index], starts);
    }
    rank_by_weight(base, starts->dim, ranked);
    for (size_t i = 0; i < wanted - pairs && i < base->count; i++) {
        const size_t k = ranked[base->count - 1 - i].index;
        add_without(base, k, k, starts);
    }
}
