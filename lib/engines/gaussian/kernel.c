#include "engines/gaussian/kernel.h"

#include "engines/gaussian/moments.h"
#include "numeric/vector.h"

#include <math.h>

/* Densities are taken relative to the clutter's, so a point's total is at least 1. */

/* A feature below e^-22 = 3e-10 throughout a block is left out of it. Nearly all the block's points
 * are then far below that, and so below the default tolerance of EM. */
#define LOG_NEGLIGIBLE (-22.0)
/* Exponents are cut off here, where they no longer change a total, to avoid slow subnormal numbers.
 */
#define LOG_NOTHING (-100.0)
/* This is below the exponent of any point, and above that of a spare place. */
#define LOG_NO_CLUTTER (-1e290)
/* The totals of GROUP vectors are multiplied, so that they share one logarithm. Up to this peak the
 * product cannot overflow: 8 (80 + log 201) is below 709, the log of the largest double. */
#define HIGHEST_PLAIN_PEAK 80.0
#define GROUP ((size_t)8)

#define STRIP ((size_t)4) /* vectors in flight, to hide the latency of a multiply-add */

PP_ALWAYS_INLINE void deviate(size_t dim, const double *term, const double *points,
                              pp_vec *deviations)
{
    for (size_t j = 0; j < dim; j++) {
        for (size_t s = 0; s < STRIP; s++) {
            deviations[j * STRIP + s] =
                pp_vec_load(points + j * PP_BLOCK + s * PP_LANES) - PP_MEAN(term)[j];
        }
    }
}

/* The log of a feature's density over the clutter's, for a strip of points. */
PP_ALWAYS_INLINE void find_exponents(size_t dim, const double *term, const pp_vec *deviations,
                                     const double *offsets, pp_vec exponents[STRIP])
{
    for (size_t s = 0; s < STRIP; s++) {
        exponents[s] = term[0] - pp_vec_load(offsets + s * PP_LANES);
    }
    for (size_t i = 0; i < dim; i++) {
        const double *row = PP_COVARIANCE(term, dim) + i * dim;
        pp_vec whitened[STRIP];
        for (size_t s = 0; s < STRIP; s++) {
            whitened[s] = row[0] * deviations[s];
        }
        for (size_t j = 1; j < dim; j++) {
            for (size_t s = 0; s < STRIP; s++) {
                whitened[s] += row[j] * deviations[j * STRIP + s];
            }
        }
        for (size_t s = 0; s < STRIP; s++) {
            exponents[s] -= whitened[s] * whitened[s];
        }
    }
}

/* The same for an upper-triangular W. Two rows go together, which halves the loads and keeps eight
 * sums in flight. */
PP_ALWAYS_INLINE void find_exponents_in_many(size_t dim, const double *term,
                                             const pp_vec *deviations, const double *offsets,
                                             pp_vec exponents[STRIP])
{
    for (size_t s = 0; s < STRIP; s++) {
        exponents[s] = term[0] - pp_vec_load(offsets + s * PP_LANES);
    }
    for (size_t i = 0; i < dim; i += 2) {
        const double *upper = PP_COVARIANCE(term, dim) + i * dim;
        const double *lower = i + 1 < dim ? upper + dim : upper;
        pp_vec whitened[2][STRIP] = {{{0}}};
        for (size_t j = i; j < dim; j++) {
            for (size_t s = 0; s < STRIP; s++) {
                whitened[0][s] += upper[j] * deviations[j * STRIP + s];
                whitened[1][s] += lower[j] * deviations[j * STRIP + s];
            }
        }
        for (size_t s = 0; s < STRIP; s++) {
            exponents[s] -= whitened[0][s] * whitened[0][s] +
                            (double)(i + 1 < dim) * whitened[1][s] * whitened[1][s];
        }
    }
}

/* One block and the features that reach it. */
typedef struct {
    const double *points, *offsets, *terms;
    const size_t *active;
    size_t count;
    double *shares; /* PP_BLOCK for each active feature */
} block_view;

/* Fills `shares` with the exponents, or with their exponentials. */
PP_ALWAYS_INLINE void evaluate(size_t dim, const block_view *view, pp_vec *deviations,
                               bool exponentiate)
{
    for (size_t a = 0; a < view->count; a++) {
        const double *term = view->terms + view->active[a] * pp_record_size(dim);
        for (size_t at = 0; at < PP_BLOCK; at += STRIP * PP_LANES) {
            pp_vec exponents[STRIP];
            deviate(dim, term, view->points + at, deviations);
            if (dim > PP_MOST_FUSED_DIM) {
                find_exponents_in_many(dim, term, deviations, view->offsets + at, exponents);
            } else {
                find_exponents(dim, term, deviations, view->offsets + at, exponents);
            }
            for (size_t s = 0; s < STRIP; s++) {
                const pp_vec value =
                    exponentiate ? pp_vec_exp(pp_vec_max(exponents[s], pp_vec_all(LOG_NOTHING)))
                                 : exponents[s];
                pp_vec_store(view->shares + a * PP_BLOCK + at + s * PP_LANES, value);
            }
        }
    }
}

PP_ALWAYS_INLINE void scale_shares(const block_view *view, size_t at, pp_vec factor)
{
    for (size_t a = 0; a < view->count; a++) {
        double *share = view->shares + a * PP_BLOCK + at;
        pp_vec_store(share, pp_vec_load(share) * factor);
    }
}

/* Turns densities into probabilities, and returns the sum of the logs of their totals. */
PP_ALWAYS_INLINE pp_vec normalise_densities(const block_view *view)
{
    pp_vec sum = {0};
    for (size_t first = 0; first < PP_BLOCK; first += GROUP * PP_LANES) {
        pp_vec totals[GROUP];
        for (size_t v = 0; v < GROUP; v++) {
            totals[v] = pp_vec_all(1);
        }
        for (size_t a = 0; a < view->count; a++) {
            for (size_t v = 0; v < GROUP; v++) {
                totals[v] += pp_vec_load(view->shares + a * PP_BLOCK + first + v * PP_LANES);
            }
        }
        pp_vec product = pp_vec_all(1);
        for (size_t v = 0; v < GROUP; v += 2) {
            const pp_vec pair = totals[v] * totals[v + 1];
            const pp_vec inverse = 1 / pair; /* one division serves both */
            scale_shares(view, first + v * PP_LANES, inverse * totals[v + 1]);
            scale_shares(view, first + (v + 1) * PP_LANES, inverse * totals[v]);
            product *= pair;
        }
        sum += pp_vec_log(product);
    }
    return sum;
}

PP_ALWAYS_INLINE pp_vec exp_or_zero(pp_vec x)
{
    const pp_vec least = pp_vec_all(LOG_NOTHING);
    return pp_vec_select((pp_bits)(x > least), pp_vec_exp(pp_vec_max(x, least)), (pp_vec){0});
}

/* Turns exponents of any size into probabilities, by taking out each point's largest. */
PP_ALWAYS_INLINE void normalise_exponents(const block_view *view, bool no_clutter,
                                          double *log_ratios)
{
    const pp_vec clutter = pp_vec_all(no_clutter ? LOG_NO_CLUTTER : 0);
    for (size_t at = 0; at < PP_BLOCK; at += PP_LANES) {
        pp_vec largest = clutter;
        for (size_t a = 0; a < view->count; a++) {
            largest = pp_vec_max(largest, pp_vec_load(view->shares + a * PP_BLOCK + at));
        }
        pp_vec total = exp_or_zero(clutter - largest);
        for (size_t a = 0; a < view->count; a++) {
            double *share = view->shares + a * PP_BLOCK + at;
            const pp_vec density = exp_or_zero(pp_vec_load(share) - largest);
            pp_vec_store(share, density);
            total += density;
        }
        scale_shares(view, at, 1 / total);
        const pp_bits spare = (pp_bits)(pp_vec_load(view->offsets + at) >= pp_vec_all(PP_ABSENT));
        pp_vec_store(log_ratios + at,
                     pp_vec_select(spare, (pp_vec){0}, largest + pp_vec_log(total)));
    }
}

/* Multiplies the shares by the weights, if there are any, and returns the weighted sum of the logs.
 */
PP_ALWAYS_INLINE pp_vec weigh(const block_view *view, const double *weights,
                              const double *log_ratios)
{
    pp_vec sum = {0};
    for (size_t at = 0; at < PP_BLOCK; at += PP_LANES) {
        const pp_vec weight = weights ? pp_vec_load(weights + at) : pp_vec_all(1);
        if (weights) {
            scale_shares(view, at, weight);
        }
        sum += weight * pp_vec_load(log_ratios + at);
    }
    return sum;
}

PP_ALWAYS_INLINE void add_to_lanes(double *lanes, size_t index, pp_vec value)
{
    pp_vec_store(lanes + index * PP_LANES, pp_vec_load(lanes + index * PP_LANES) + value);
}

PP_ALWAYS_INLINE void accumulate_strip(size_t dim, const double *shares, const pp_vec *deviations,
                                       double *lanes)
{
    pp_vec share[STRIP];
    for (size_t s = 0; s < STRIP; s++) {
        share[s] = pp_vec_load(shares + s * PP_LANES);
    }
    add_to_lanes(lanes, 0, (share[0] + share[1]) + (share[2] + share[3]));
    for (size_t i = 0; i < dim; i++) {
        pp_vec w[STRIP];
        for (size_t s = 0; s < STRIP; s++) {
            w[s] = share[s] * deviations[i * STRIP + s];
        }
        add_to_lanes(lanes, 1 + i, (w[0] + w[1]) + (w[2] + w[3]));
        for (size_t j = 0; j <= i; j++) {
            const pp_vec *x = deviations + j * STRIP;
            add_to_lanes(lanes, 1 + dim + i * dim + j,
                         w[0] * x[0] + w[1] * x[1] + w[2] * x[2] + w[3] * x[3]);
        }
    }
}

PP_ALWAYS_INLINE void accumulate(size_t dim, const block_view *view, pp_vec *deviations,
                                 double *lanes)
{
    for (size_t a = 0; a < view->count; a++) {
        const size_t record = view->active[a] * pp_record_size(dim);
        for (size_t at = 0; at < PP_BLOCK; at += STRIP * PP_LANES) {
            deviate(dim, view->terms + record, view->points + at, deviations);
            accumulate_strip(dim, view->shares + a * PP_BLOCK + at, deviations,
                             lanes + record * PP_LANES);
        }
    }
}

/* For each block of a span, an upper bound on a feature's exponent: along each of its axes, the
 * gap between its mean and the block's box. */
PP_ALWAYS_INLINE void bound_span(size_t dim, const double *term, const double *boxes,
                                 double *bounds)
{
    for (size_t at = 0; at < PP_SPAN; at += PP_LANES) {
        pp_vec bound = pp_vec_all(term[0]);
        for (size_t i = 0; i < dim; i++) {
            pp_vec centre = {0};
            pp_vec reach = {0};
            for (size_t j = 0; j < dim; j++) {
                const double entry = PP_COVARIANCE(term, dim)[i * dim + j];
                centre += entry * (pp_vec_load(boxes + j * PP_SPAN + at) - PP_MEAN(term)[j]);
                reach += fabs(entry) * pp_vec_load(boxes + (dim + j) * PP_SPAN + at);
            }
            const pp_vec gap = pp_vec_max(pp_vec_max(centre, -centre) - reach, (pp_vec){0});
            bound -= gap * gap;
        }
        pp_vec_store(bounds + at, bound);
    }
}

PP_ALWAYS_INLINE block_view view_block(const pp_kernel_input *input, size_t block,
                                       const pp_kernel_scratch *scratch)
{
    const pp_point_blocks *points = input->points;
    const double *plain = block + 1 < points->blocks ? points->no_offsets : points->last_offsets;
    return (block_view){.points = pp_block_coords(points, block),
                        .offsets = input->offsets ? input->offsets + block * PP_BLOCK : plain,
                        .terms = input->density->terms,
                        .active = scratch->active,
                        .shares = scratch->shares};
}

PP_ALWAYS_INLINE pp_vec sum_block(size_t dim, const pp_kernel_input *input, size_t block,
                                  const pp_kernel_scratch *scratch, pp_vec *deviations)
{
    const pp_density *density = input->density;
    block_view view = view_block(input, block, scratch);
    for (size_t k = 0; k < density->count; k++) {
        scratch->active[view.count] = k;
        view.count += density->no_clutter || scratch->bounds[k * PP_SPAN + block % PP_SPAN] >
                                                 LOG_NEGLIGIBLE + input->log_cull_factor;
    }
    pp_vec sum = {0};
    if (view.count == 0) {
        return sum;
    }
    const double *weights = input->points->weights;
    if (density->highest_peak <= HIGHEST_PLAIN_PEAK && !density->no_clutter && !weights) {
        evaluate(dim, &view, deviations, true);
        sum = normalise_densities(&view);
    } else {
        double log_ratios[PP_BLOCK];
        evaluate(dim, &view, deviations, false);
        normalise_exponents(&view, density->no_clutter, log_ratios);
        sum = weigh(&view, weights ? weights + block * PP_BLOCK : NULL, log_ratios);
    }
    accumulate(dim, &view, deviations, scratch->lanes);
    return sum;
}

PP_ALWAYS_INLINE double sum_blocks(size_t dim, const pp_kernel_input *input, size_t begin,
                                   size_t end, const pp_kernel_scratch *scratch)
{
    pp_vec deviations[PP_MOST_FUSED_DIM * STRIP];
    pp_vec sum = {0};
    for (size_t block = begin; block < end; block++) {
        for (size_t k = 0; block % PP_SPAN == 0 && k < input->density->count; k++) {
            bound_span(dim, input->density->terms + k * pp_record_size(dim),
                       input->points->boxes + block * 2 * dim, scratch->bounds + k * PP_SPAN);
        }
        sum += sum_block(dim, input, block, scratch, deviations);
    }
    return pp_vec_sum(sum);
}

static double sum(const pp_kernel_input *input, size_t begin, size_t end,
                  const pp_kernel_scratch *scratch, double *sums)
{
    const size_t dim = input->points->dim;
    const size_t entries = input->density->count * pp_record_size(dim);
    memset(scratch->lanes, 0, entries * sizeof(pp_vec));
    /* A constant dimension lets the compiler unroll the loops over coordinates. */
    double total = 0;
    if (dim == 2) {
        total = sum_blocks(2, input, begin, end, scratch);
    } else if (dim == 3) {
        total = sum_blocks(3, input, begin, end, scratch);
    } else {
        total = sum_blocks(dim, input, begin, end, scratch);
    }
    for (size_t i = 0; i < entries; i++) {
        sums[i] = pp_vec_sum(pp_vec_load(scratch->lanes + i * PP_LANES));
    }
    return total;
}

static void explain(const pp_kernel_input *input, size_t block, const pp_kernel_scratch *scratch,
                    double *log_ratios)
{
    block_view view = view_block(input, block, scratch);
    for (; view.count < input->density->count; view.count++) {
        scratch->active[view.count] = view.count;
    }
    evaluate(input->points->dim, &view, (pp_vec *)(void *)scratch->deviations, false);
    normalise_exponents(&view, input->density->no_clutter, log_ratios);
}

const pp_mixture_kernels PP_FOR_THIS_ISA(pp_mixture_kernels) = {sum, explain};
