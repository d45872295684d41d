/* Along each axis a point's log density is -e^2 / 2 - log(2 h + sqrt(2 pi) s), where h is half the
 * top's width, s the shoulders' standard deviation, and e = max(|t| - h, 0) / s. With
 * q = s / (2 h + sqrt(2 pi) s) and p = sqrt(2 pi) q, the share of points on the shoulders, the
 * moments are E e = 2 q, E e^2 = p, E e^3 = 4 q and E e^4 = 3 p. The scores and the information
 * below follow from those. */
#include "estimators/detect/model/flatten.h"

#include "estimators/detect/model/prior.h"

#include <math.h>
#include <string.h>

/* Fewer points cannot tell a flat top from a round one. */
#define LEAST_COUNT 25.0
/* A sharper edge would hardly move under EM, since no point beyond it would pull. */
#define MOST_FLATNESS 12.0
/* The information holds only near the present values, so a step changes log s by at most this, and
 * moves the top's edge by at most twice as many shoulders. */
#define MOST_STEP 0.35

static double shoulder_share(double flatness)
{
    return PP_ROOT_TWO_PI / (2 * flatness + PP_ROOT_TWO_PI);
}

/* The step in h / s and in log s, for s as it now is. */
typedef struct {
    double top, log_shoulder;
} profile_step;

static profile_step step_of_profile(const pp_piece *piece, const pp_shoulder_sums *sums,
                                    size_t axis)
{
    const double flatness = piece->flatness[axis];
    const double p = shoulder_share(flatness);
    const double q = p / PP_ROOT_TWO_PI;
    const double cost_slope = PP_FLATNESS_COST / (1 + flatness) / sums->count;
    const double top_score = sums->absolute[axis] / sums->count - 2 * q - cost_slope;
    const double shoulder_score = sums->squares[axis] / sums->count - p + flatness * cost_slope;
    const double top_top = p - 4 * q * q;
    const double mixed = 4 * q - 2 * q * p;
    const double shoulder_shoulder = 3 * p - p * p;
    const double determinant = top_top * shoulder_shoulder - mixed * mixed;
    profile_step step = {.top = (shoulder_shoulder * top_score - mixed * shoulder_score) /
                                determinant};
    step.top = pp_clamp(step.top, -pp_min(flatness, 2 * MOST_STEP), 2 * MOST_STEP);
    step.log_shoulder = (shoulder_score - mixed * step.top) / shoulder_shoulder;
    const double least = log(pp_max(flatness + step.top, 1) / MOST_FLATNESS);
    const double allowed = pp_clamp(step.log_shoulder, pp_max(least, -MOST_STEP), MOST_STEP);
    if (allowed != step.log_shoulder) {
        step.log_shoulder = allowed;
        step.top = pp_clamp((top_score - mixed * allowed) / top_top, -flatness, 2 * MOST_STEP);
    }
    return step;
}

bool pp_piece_wants_flat_top(const pp_piece *piece, const pp_shoulder_sums *sums)
{
    for (size_t axis = 0; axis < piece->dim && sums->count >= LEAST_COUNT; axis++) {
        if (piece->flatness[axis] > 0 || step_of_profile(piece, sums, axis).top > 0) {
            return true;
        }
    }
    return false;
}

/* The angle by which to turn axis i towards axis j. */
static double step_of_angle(const pp_piece *piece, const pp_shoulder_sums *sums, size_t i, size_t j)
{
    const double i_over_j = piece->shoulders[i] / piece->shoulders[j];
    const double score = sums->products[j][i] * i_over_j - sums->products[i][j] / i_over_j;
    const double i_lever = piece->sds[j] / piece->shoulders[i];
    const double j_lever = piece->sds[i] / piece->shoulders[j];
    const double information = shoulder_share(piece->flatness[i]) * i_lever * i_lever +
                               shoulder_share(piece->flatness[j]) * j_lever * j_lever;
    /* The information is 2 less than that, which is 0 for a round piece. */
    const double most = 1 / sqrt(information);
    return pp_clamp(score / sums->count / (information - 1), -most, most);
}

static void sort_axes(pp_piece *piece)
{
    for (size_t i = 0; i < piece->dim; i++) {
        for (size_t j = i + 1; j < piece->dim; j++) {
            const pp_piece old = *piece;
            if (old.sds[j] > old.sds[i]) {
                pp_piece_turn(piece, i, j, PP_PI / 2);
                piece->sds[i] = old.sds[j];
                piece->sds[j] = old.sds[i];
                piece->flatness[i] = old.flatness[j];
                piece->flatness[j] = old.flatness[i];
            }
        }
    }
}

void pp_piece_fit_flat_top(pp_piece *piece, const pp_shoulder_sums *sums)
{
    const pp_piece old = *piece;
    for (size_t i = 0; i < old.dim; i++) {
        const double shift = sums->signed_[i] / sums->count / shoulder_share(old.flatness[i]);
        for (size_t k = 0; k < old.dim; k++) {
            piece->mean[k] += pp_clamp(shift, -1, 1) * old.shoulders[i] * old.axes[i][k];
        }
        const profile_step step = step_of_profile(&old, sums, i);
        const double growth = exp(step.log_shoulder);
        piece->flatness[i] = pp_min((old.flatness[i] + step.top) / growth, 2 * MOST_FLATNESS);
        piece->sds[i] = pp_max(old.shoulders[i] * growth * pp_profile_sd(piece->flatness[i]),
                               pp_least_sd(old.sds[0]));
        for (size_t j = i + 1; j < old.dim; j++) {
            pp_piece_turn(piece, i, j, step_of_angle(&old, sums, i, j));
        }
    }
    piece->count = sums->count;
    sort_axes(piece);
    pp_piece_set_peak(piece);
}
