/* The layers are divided into blocks of constant rate. The division with the best penalised
 * likelihood is found by dynamic programming (Scargle et al. 2013). */
#include "estimators/detect/model/layers.h"

#include <math.h>

/* What a block must add to the log-likelihood. Even clutter then has one block in most patterns. */
#define BLOCK_COST 4.0
/* Each block gets this many points more, so that no depth has an intensity of 0. */
#define PRIOR_POINTS 0.5

/* Writes the first layer of the last block, in the best division of the layers up to each. */
static void divide(const double *counts, const double *expected, size_t *firsts)
{
    double scores[PP_LAYERS + 1] = {0};
    for (size_t last = 0; last < PP_LAYERS; last++) {
        double count = PRIOR_POINTS;
        double volume = 0;
        scores[last + 1] = -INFINITY;
        for (size_t first = last + 1; first-- > 0;) {
            count += counts[first];
            volume += expected[first];
            const double score =
                scores[first] + (count - PRIOR_POINTS) * log(count / volume) - BLOCK_COST;
            if (score > scores[last + 1]) {
                scores[last + 1] = score;
                firsts[last] = first;
            }
        }
    }
}

void pp_fit_layers(const double *counts, const double *expected, double *factors)
{
    size_t firsts[PP_LAYERS] = {0};
    divide(counts, expected, firsts);
    double mean = 0;
    for (size_t end = PP_LAYERS; end > 0; end = firsts[end - 1]) {
        double count = PRIOR_POINTS;
        double volume = 0;
        for (size_t layer = firsts[end - 1]; layer < end; layer++) {
            count += counts[layer];
            volume += expected[layer];
        }
        for (size_t layer = firsts[end - 1]; layer < end; layer++) {
            factors[layer] = count / volume;
            mean += factors[layer] / (double)PP_LAYERS;
        }
    }
    for (size_t layer = 0; layer < PP_LAYERS; layer++) {
        factors[layer] /= mean;
    }
}
