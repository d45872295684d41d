#include "numeric/mixing.h"

#include "numeric/order.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

/* Tied values share their mean rank. */
static void replace_by_ranks(double *values, size_t count, double *sorted)
{
    pp_sort_reals(memcpy(sorted, values, count * sizeof *values), count);
    for (size_t i = 0; i < count; i++) {
        values[i] = (double)(pp_count_below(sorted, count, values[i]) +
                             pp_count_below(sorted, count, nextafter(values[i], INFINITY)));
    }
}

/* The halves of each chain. Of an odd number of draws the middle one is passed over. */
typedef struct {
    double *values;
    size_t count, length, chain_length;
} halves;

static double *half_at(const halves *self, size_t index)
{
    return self->values + index / 2 * self->chain_length +
           index % 2 * (self->chain_length - self->length);
}

/* Subtracts each half's mean, and returns the variance of those means. */
static double centre(const halves *self)
{
    double grand = 0;
    double squares = 0;
    for (size_t h = 0; h < self->count; h++) {
        double *half = half_at(self, h);
        double sum = 0;
        for (size_t i = 0; i < self->length; i++) {
            sum += half[i];
        }
        const double mean = sum / (double)self->length;
        for (size_t i = 0; i < self->length; i++) {
            half[i] -= mean;
        }
        const double step = mean - grand; /* Welford's update */
        grand += step / (double)(h + 1);
        squares += step * (mean - grand);
    }
    return squares / (double)(self->count - 1);
}

static double autocovariance(const halves *self, size_t lag)
{
    double sum = 0;
    for (size_t h = 0; h < self->count; h++) {
        sum += pp_dot(half_at(self, h), half_at(self, h) + lag, self->length - lag);
    }
    return sum / (double)(self->count * (self->length - 1));
}

/* R-hat^2 is the variance of all draws over that within a half. The autocorrelations are summed in
 * pairs for as long as those are positive, and are kept from rising (Geyer's initial sequence). */
pp_mixing pp_measure_mixing(double *values, size_t chains, size_t length, double *work)
{
    replace_by_ranks(values, chains * length, work);
    const halves split = {values, 2 * chains, length / 2, length};
    const double draws = (double)(split.count * split.length);
    const double between = centre(&split);
    const double within = autocovariance(&split, 0);
    const double total = within * (double)(split.length - 1) / (double)split.length + between;
    if (within == 0) {
        if (between == 0) {
            return (pp_mixing){1, draws};
        }
        return (pp_mixing){PP_WORST_R_HAT, (double)chains};
    }
    double time = -1;
    double pair = 2;
    for (size_t lag = 0; lag + 1 < split.length && pair > 0; lag += 2) {
        pair = pp_clamp(
            2 - (2 * within - autocovariance(&split, lag) - autocovariance(&split, lag + 1)) /
                    total,
            0, pair);
        time += 2 * pair;
    }
    return (pp_mixing){pp_min(sqrt(total / within), PP_WORST_R_HAT), draws / pp_max(time, 1)};
}
