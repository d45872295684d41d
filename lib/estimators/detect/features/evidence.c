#include "estimators/detect/features/evidence.h"

#include <math.h>

/* The pieces are rescaled by up to so many steps of EM, until a step leaves this share. */
#define RESCALING_STEPS ((size_t)8)
#define SETTLED_SHARE 0.98

/* Sums over the points that the pieces reach. */
typedef struct {
    double log_ratio, count, log_contrast;
    double variance; /* of the count: each point's share of it, times its weight again */
} tally;

/* Their intensity is the change, times `factor`. */
static tally take_tally(const pp_change *change, double factor, double floor)
{
    const pp_intensity_fit *fit = change->fit;
    tally sums = {0};
    for (size_t leaf = 0; leaf < change->leaves.count; leaf++) {
        const size_t end = pp_leaf_end(&change->leaves, leaf);
        for (size_t at = change->leaves.firsts[leaf]; at < end; at++) {
            if (fit->scratch_at[at] > 0) {
                const double rest =
                    pp_max(fit->total_at[at] - fit->scratch_at[at], fit->trend_at[at]);
                const double odds = factor * fit->scratch_at[at] / pp_max(rest, floor);
                const double log_ratio = fit->weights[at] * log(1 + odds);
                sums.log_ratio += log_ratio;
                sums.count += fit->weights[at] * odds / (1 + odds);
                sums.variance += fit->weights[at] * fit->weights[at] * odds / (1 + odds);
                sums.log_contrast += log_ratio * odds / (1 + odds);
            }
        }
    }
    return sums;
}

pp_evidence pp_weigh_pieces(const pp_change *pieces, double floor)
{
    /* Over a raised background they hold fewer points. */
    double factor = 1;
    tally sums = take_tally(pieces, factor, floor);
    for (size_t step = 0;
         step < RESCALING_STEPS && sums.count < SETTLED_SHARE * factor * pieces->count; step++) {
        factor = sums.count / pieces->count;
        sums = take_tally(pieces, factor, floor);
    }
    /* A few heavy points are no more evidence than a few light ones. Any three lie in a plane. */
    const double dispersion = sums.variance > sums.count ? sums.variance / sums.count : 1;
    return (pp_evidence){.gain = (sums.log_ratio - factor * pieces->count) / dispersion,
                         .contrast = sums.count > 0 ? exp(sums.log_contrast / sums.count) : 1};
}
