#include "estimators/mixture/chains.h"

#include "engines/gaussian_search/gaussian_search.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

/* Two features are joined if they look like pieces of one fault. */

/* A feature less than twice as long as it is wide has no clear ends. */
#define LEAST_ELONGATION 2.0
/* A much wider feature is more likely a halo or a cluster than the next piece. */
#define MOST_WIDTH_RATIO 4.0
/* The ends of a bar are only estimates, so a gap is allowed: this share of the shorter length, plus
 * the mean of the two widths. */
#define GAP_SHARE 0.25
/* Features that meet at less than 30 degrees lie side by side, and neither continues the other. */
#define SHARPEST_COSINE 0.87

#define NONE SIZE_MAX

/* End e belongs to feature e / 2, whose other end is e ^ 1. */
typedef struct {
    size_t count, dim;
    const double *ends, *lengths, *widths;
    size_t partners[2 * PP_MOST_FEATURES];
} linkage;

static const double *end_at(const linkage *self, size_t end)
{
    return self->ends + end * self->dim;
}

/* Coordinate j of the unit vector from an end into its feature. */
static double inward(const linkage *self, size_t end, size_t j)
{
    return (end_at(self, end ^ 1)[j] - end_at(self, end)[j]) / self->lengths[end / 2];
}

static double cosine_at(const linkage *self, size_t a, size_t b)
{
    double sum = 0;
    for (size_t j = 0; j < self->dim; j++) {
        sum += inward(self, a, j) * inward(self, b, j);
    }
    return sum;
}

static double allowed_gap(const linkage *self, size_t a, size_t b)
{
    return GAP_SHARE * pp_min(self->lengths[a / 2], self->lengths[b / 2]) +
           (self->widths[a / 2] + self->widths[b / 2]) / 2;
}

/* The gap between two ends over what is allowed, or infinity if they cannot join. */
static double relative_gap(const linkage *self, size_t a, size_t b)
{
    const double widths[2] = {self->widths[a / 2], self->widths[b / 2]};
    const bool alike =
        pp_max(widths[0], widths[1]) <= MOST_WIDTH_RATIO * pp_min(widths[0], widths[1]);
    const bool elongated = self->lengths[a / 2] > LEAST_ELONGATION * widths[0] &&
                           self->lengths[b / 2] > LEAST_ELONGATION * widths[1];
    if (alike && elongated && cosine_at(self, a, b) < SHARPEST_COSINE) {
        return sqrt(pp_squared_distance(end_at(self, a), end_at(self, b), self->dim)) /
               allowed_gap(self, a, b);
    }
    return INFINITY;
}

/* The free end at which the chain stops, going in by this one. */
static size_t far_end(const linkage *self, size_t end)
{
    while (self->partners[end ^ 1] != NONE) {
        end = self->partners[end ^ 1];
    }
    return end ^ 1;
}

/* Joins the closest two free ends that do not close a loop. Returns false if there are none. */
static bool join_closest(linkage *self)
{
    size_t best[2] = {NONE, NONE};
    double least = 1;
    for (size_t a = 0; a < 2 * self->count; a++) {
        const size_t own = self->partners[a] == NONE ? far_end(self, a) : NONE;
        for (size_t b = 0; b < a && own != NONE; b++) {
            if (self->partners[b] == NONE && b != own && relative_gap(self, a, b) < least) {
                least = relative_gap(self, a, b);
                best[0] = a;
                best[1] = b;
            }
        }
    }
    if (best[0] != NONE) {
        self->partners[best[0]] = best[1];
        self->partners[best[1]] = best[0];
    }
    return best[0] != NONE;
}

/* The joint is where the two axes come nearest, if that is near both ends, and otherwise midway
 * between the ends. */
static void find_joint(const linkage *self, size_t a, size_t b, double *joint)
{
    const double cosine = cosine_at(self, a, b);
    double along[2] = {0, 0};
    for (size_t j = 0; j < self->dim; j++) {
        along[0] += (end_at(self, b)[j] - end_at(self, a)[j]) * inward(self, a, j);
        along[1] += (end_at(self, a)[j] - end_at(self, b)[j]) * inward(self, b, j);
    }
    /* The floor avoids a division by 0 for parallel axes. */
    const double sine_squared = pp_max(1 - cosine * cosine, 1e-9);
    const double steps[2] = {(along[0] + cosine * along[1]) / sine_squared,
                             (along[1] + cosine * along[0]) / sine_squared};
    const double used = pp_max(fabs(steps[0]), fabs(steps[1])) <= allowed_gap(self, a, b);
    for (size_t j = 0; j < self->dim; j++) {
        joint[j] = (end_at(self, a)[j] + end_at(self, b)[j] +
                    used * (steps[0] * inward(self, a, j) + steps[1] * inward(self, b, j))) /
                   2;
    }
}

/* Walks from a free end. Returns the place after its last vertex. */
static double *report_chain(const linkage *self, size_t end, size_t chain, double *vertex,
                            pp_result *result)
{
    const size_t size = self->dim * sizeof *vertex;
    memcpy(vertex, end_at(self, end), size);
    pp_result_ints(result, "chain_sizes")[chain] = 1;
    for (; end != NONE; end = self->partners[end ^ 1], vertex += self->dim) {
        double *next = memcpy(vertex + self->dim, end_at(self, end ^ 1), size);
        if (self->partners[end ^ 1] != NONE) {
            find_joint(self, end ^ 1, self->partners[end ^ 1], next);
        }
        pp_result_ints(result, "chains")[end / 2] = (int64_t)chain + 1;
        pp_result_ints(result, "chain_sizes")[chain]++;
        pp_result_reals(result, "chain_lengths")[chain] +=
            sqrt(pp_squared_distance(vertex, next, self->dim));
    }
    return vertex + self->dim;
}

pp_status pp_report_chains(pp_result *result, size_t n, pp_error *err)
{
    linkage self = {(size_t)*pp_result_ints(result, "n_features"),
                    result->dim,
                    pp_result_reals(result, "segments"),
                    pp_result_reals(result, "lengths"),
                    pp_result_reals(result, "widths"),
                    {0}};
    for (size_t end = 0; end < PP_COUNT_OF(self.partners); end++) {
        self.partners[end] = NONE;
    }
    size_t count = self.count;
    while (self.dim > 1 && join_closest(&self)) {
        count--;
    }
    PP_TRY(pp_result_extend(
        result, (pp_extent[]){{"chains", count}, {"vertices", self.count + count}, {0}}, err));
    *pp_result_ints(result, "n_chains") = (int64_t)count;
    const int64_t *chains = pp_result_ints(result, "chains");
    double *vertex = pp_result_reals(result, "chain_points");
    for (size_t k = 0, chain = 0; k < self.count; k++) {
        if (chains[k] == 0) {
            vertex = report_chain(&self, far_end(&self, 2 * k + 1), chain++, vertex, result);
        }
    }
    const int64_t *labels = pp_result_ints(result, "label");
    int64_t *chain_of = pp_result_ints(result, "chain");
    for (size_t i = 0; i < n; i++) {
        chain_of[i] = labels[i] > 0 ? chains[labels[i] - 1] : 0;
    }
    return PP_OK;
}
