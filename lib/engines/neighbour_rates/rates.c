/* A mixture of two Poisson rates, fitted to kth-neighbour volumes. */
#include "engines/neighbour_rates/neighbour_rates.h"

#include "numeric/special.h"
#include "runtime/arena.h"
#include "runtime/error.h"
#include "runtime/scalar.h"

#include <math.h>

/* Bins to a unit of log volume. The volumes in a bin then differ by under 1 %, which is well below
 * their own scatter of 1 / sqrt(k). */
#define BINS_PER_UNIT 128.0
/* A log volume further below that of the mean is raised to this. It bounds the number of bins, and
 * keeps the rates finite. */
#define WIDEST_LOG_RATIO 250.0
/* EM stops at this change in the share and the log rates, far below their sampling error. */
#define TOLERANCE 1e-8
/* A class with a smaller share holds far less than one point, and is taken to be empty. */
#define LEAST_SHARE 1e-12

/* A few iterations rank the starts. The limit is for rates that are nearly equal, where EM crawls.
 */
enum { TRIAL_ITERATIONS = 12, MOST_ITERATIONS = 1000 };

typedef struct {
    double share;  /* of all points */
    double volume; /* their mean, in units of the mean of all */
} bin;

typedef struct {
    bin *bins; /* not empty, by rising volume */
    size_t count;
    double k, log_unit;
} histogram;

typedef struct {
    double share, dense_rate, sparse_rate;
} estimate;

static double log_mean_exp(const double *values, size_t count, double *least, double *greatest)
{
    *least = *greatest = values[0];
    for (size_t i = 1; i < count; i++) {
        *least = pp_min(*least, values[i]);
        *greatest = pp_max(*greatest, values[i]);
    }
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += exp(values[i] - *greatest);
    }
    return *greatest + log(sum / (double)count);
}

static bool fill_histogram(pp_arena *memory, const double *log_volumes, size_t count, histogram *h)
{
    double least = 0;
    double greatest = 0;
    h->log_unit = log_mean_exp(log_volumes, count, &least, &greatest);
    least = pp_max(least, h->log_unit - WIDEST_LOG_RATIO);
    /* Rounding to the nearest bin keeps the tied volumes of a lattice off the bins' edges. */
    const size_t slots = (size_t)((greatest - least) * BINS_PER_UNIT + 0.5) + 1;
    h->bins = PP_NEW(memory, bin, slots);
    if (!h->bins) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const double log_volume = pp_max(log_volumes[i], least);
        bin *slot = &h->bins[(size_t)((log_volume - least) * BINS_PER_UNIT + 0.5)];
        slot->share++;
        slot->volume += exp(log_volume - h->log_unit);
    }
    for (size_t i = 0; i < slots; i++) {
        const bin slot = h->bins[i];
        if (slot.share > 0) {
            h->bins[h->count++] = (bin){slot.share / (double)count, slot.volume / slot.share};
        }
    }
    return true;
}

/* The log odds of the denser class are this, less (dense rate - sparse rate) * volume. */
static double log_odds_at_zero(const histogram *h, estimate e)
{
    return log(e.share / (1 - e.share)) + h->k * log(e.dense_rate / e.sparse_rate);
}

/* The M step, from each class's share of the points and of their total volume. */
static estimate maximise(const histogram *h, bin dense, bin sparse)
{
    if (dense.share < LEAST_SHARE || sparse.share < LEAST_SHARE) {
        return (estimate){0.5, h->k, h->k};
    }
    return (estimate){dense.share / (dense.share + sparse.share), h->k * dense.share / dense.volume,
                      h->k * sparse.share / sparse.volume};
}

static void add_to_class(bin *total, bin part, double membership)
{
    total->share += membership * part.share;
    total->volume += membership * part.share * part.volume;
}

/* Puts the points below a quantile of the volumes in the denser class. */
static estimate start_at(const histogram *h, double quantile)
{
    bin dense = {0};
    bin sparse = {0};
    for (size_t i = 0; i < h->count; i++) {
        const bool is_dense = dense.share < quantile && i + 1 < h->count;
        add_to_class(is_dense ? &dense : &sparse, h->bins[i], 1);
    }
    return maximise(h, dense, sparse);
}

/* Runs EM. Returns the number of iterations, which is below `most` if it converged. */
static size_t iterate(const histogram *h, estimate *e, size_t most)
{
    size_t iterations = 0;
    for (double change = INFINITY; change > TOLERANCE && iterations < most; iterations++) {
        const double at_zero = log_odds_at_zero(h, *e);
        const double slope = e->dense_rate - e->sparse_rate;
        bin dense = {0};
        bin sparse = {0};
        for (size_t i = 0; i < h->count; i++) {
            const double membership = pp_logistic(at_zero - slope * h->bins[i].volume);
            add_to_class(&dense, h->bins[i], membership);
            add_to_class(&sparse, h->bins[i], 1 - membership);
        }
        const estimate next = maximise(h, dense, sparse);
        change = fabs(next.share - e->share) + fabs(next.dense_rate / e->dense_rate - 1) +
                 fabs(next.sparse_rate / e->sparse_rate - 1);
        *e = next;
    }
    return iterations;
}

/* The gain in log-likelihood over the single rate, which in these units is k. */
static double gain_per_point(const histogram *h, estimate e)
{
    const double dense_base = log(e.share) + h->k * log(e.dense_rate / h->k);
    const double sparse_base = log1p(-e.share) + h->k * log(e.sparse_rate / h->k);
    double gain = h->k;
    for (size_t i = 0; i < h->count; i++) {
        const double dense = dense_base - e.dense_rate * h->bins[i].volume;
        const double sparse = sparse_base - e.sparse_rate * h->bins[i].volume;
        gain += h->bins[i].share * (pp_max(dense, sparse) + log1p(exp(-fabs(dense - sparse))));
    }
    return gain;
}

static estimate best_start(const histogram *h)
{
    /* The denser class starts as a half, a tenth or a hundredth of the points. The numbers are not
     * quite round, so that rounding cannot decide whether a count of points reaches them. */
    static const double quantiles[] = {0.50001, 0.10001, 0.01001};
    estimate best = {0.5, h->k, h->k};
    double best_gain = -INFINITY;
    for (size_t i = 0; i < PP_COUNT_OF(quantiles); i++) {
        estimate trial = start_at(h, quantiles[i]);
        iterate(h, &trial, TRIAL_ITERATIONS);
        const double gain = gain_per_point(h, trial);
        if (gain > best_gain + TOLERANCE) {
            best = trial;
            best_gain = gain;
        }
    }
    return best;
}

pp_status pp_rates_fit(const double *log_volumes, size_t count, size_t k, pp_rates *rates,
                       pp_error *err)
{
    pp_arena memory = {0};
    histogram h = {.k = (double)k};
    if (!fill_histogram(&memory, log_volumes, count, &h)) {
        return PP_FAIL_MEMORY(err);
    }
    estimate e = best_start(&h);
    const size_t iterations = iterate(&h, &e, MOST_ITERATIONS);
    *rates = (pp_rates){.k = k,
                        .share = e.share,
                        .log_dense_rate = log(e.dense_rate) - h.log_unit,
                        .log_sparse_rate = log(e.sparse_rate) - h.log_unit,
                        .log_single_rate = log(h.k) - h.log_unit,
                        .gain = pp_max(gain_per_point(&h, e), 0),
                        .converged = iterations < MOST_ITERATIONS};
    pp_arena_release(&memory);
    return PP_OK;
}

double pp_rates_probability(const pp_rates *rates, double log_volume)
{
    const double log_contrast = rates->log_dense_rate - rates->log_sparse_rate;
    const double excess = pp_exp_finite(rates->log_dense_rate + log_volume) * -expm1(-log_contrast);
    return pp_logistic(log(rates->share / (1 - rates->share)) + (double)rates->k * log_contrast -
                       excess);
}
