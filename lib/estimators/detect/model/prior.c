#include "estimators/detect/model/prior.h"

#include "numeric/order.h"

#include <math.h>

/* The vague prior is uniform over ranges of these widths, in natural logs: sizes within a factor of
 * 50, counts within one of 20, and ratios of length to width up to 50. */
#define SIZE_RANGE 4.0
#define COUNT_RANGE 3.0
#define RATIO_RANGE 4.0

/* The learnt prior gets the share K / (K + PIECES_TO_LEARN) of MOST_LEARNT, from K pieces. */
#define PIECES_TO_LEARN 4.0
#define MOST_LEARNT 0.8
#define LEAST_PIECES_TO_LEARN 3
#define LEAST_SPREAD 0.15
#define SD_PER_MAD 1.4826

/* With K features the bar for reporting one more is 1 / (error_rate K). The search keeps a piece
 * that would pass at this rate, so that its outcome does not depend on the user's. */
#define SEARCH_ERROR_RATE 0.2
#define MOST_REBATE 3.0

enum { SIZE, COUNT };

static double quantity_of(const pp_piece *piece, size_t which)
{
    if (which == COUNT) {
        return log(piece->count);
    }
    double product = 1;
    for (size_t j = 0; j < piece->dim; j++) {
        product *= piece->sds[j];
    }
    return log(product) / (double)piece->dim;
}

pp_piece_prior pp_learn_prior(const pp_piece *pieces, size_t count, double *scratch)
{
    pp_piece_prior prior = {0};
    if (count < LEAST_PIECES_TO_LEARN) {
        return prior;
    }
    prior.share = MOST_LEARNT * (double)count / ((double)count + PIECES_TO_LEARN);
    prior.rebate = pp_clamp(log(SEARCH_ERROR_RATE * (double)count), 0, MOST_REBATE);
    for (size_t which = SIZE; which <= COUNT; which++) {
        for (size_t k = 0; k < count; k++) {
            scratch[k] = quantity_of(&pieces[k], which);
        }
        prior.centres[which] = pp_select(scratch, count, count / 2).value;
        for (size_t k = 0; k < count; k++) {
            scratch[k] = fabs(scratch[k] - prior.centres[which]);
        }
        const double spread = SD_PER_MAD * pp_select(scratch, count, count / 2).value;
        prior.spreads[which] = pp_max(spread, LEAST_SPREAD);
    }
    return prior;
}

/* The cost of a parameter with this standard error, under a uniform prior over `range`. */
static double uniform_cost(double range, double error)
{
    return log(pp_max(1, range / (PP_ROOT_TWO_PI * error)));
}

static double size_and_count_cost(const pp_piece_prior *prior, const pp_piece *piece)
{
    const double errors[2] = {1 / sqrt(2 * (double)piece->dim * piece->count),
                              1 / sqrt(piece->count)};
    const double vague =
        exp(-uniform_cost(SIZE_RANGE, errors[SIZE]) - uniform_cost(COUNT_RANGE, errors[COUNT]));
    double learnt = prior->share;
    for (size_t which = SIZE; which <= COUNT && learnt > 0; which++) {
        const double spread = pp_max(prior->spreads[which], errors[which]);
        const double score = (quantity_of(piece, which) - prior->centres[which]) / spread;
        learnt *= errors[which] / spread * exp(-score * score / 2);
    }
    return -log((1 - prior->share) * vague + learnt);
}

/* The ratios of the axes, and the angle in each plane of two axes. */
static double shape_cost(const pp_piece *piece)
{
    const double error = 1 / sqrt(piece->count);
    double cost = (double)(piece->dim - 1) * uniform_cost(RATIO_RANGE, error);
    for (size_t i = 0; i < piece->dim; i++) {
        for (size_t j = i + 1; j < piece->dim; j++) {
            const double ratio = piece->sds[i] / piece->sds[j];
            cost += uniform_cost(PP_PI * (ratio - 1 / ratio), error);
        }
    }
    return cost;
}

double pp_piece_cost(const pp_piece_prior *prior, const pp_piece *piece)
{
    if (piece->band) {
        return piece->band_cost;
    }
    double errors = 1; /* the volume within which the mean is known; the window's is 1 */
    double tops = 0;
    for (size_t j = 0; j < piece->dim; j++) {
        errors *= PP_ROOT_TWO_PI * piece->sds[j] / sqrt(piece->count);
        tops += PP_FLATNESS_COST * log(1 + piece->flatness[j]);
    }
    const double position = -log(pp_min(errors, 1));
    return position + size_and_count_cost(prior, piece) + piece->elongation * shape_cost(piece) +
           tops;
}
