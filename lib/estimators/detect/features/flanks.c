#include "estimators/detect/features/flanks.h"

#include <math.h>

/* A flank lies between these distances from a piece's mean along one of its thin axes, and within
 * the first of them along the others, in standard deviations. */
#define FLANK_FROM 1.5
#define FLANK_TO 4.5
#define FLANK_PROBES ((size_t)4) /* along each axis, to find how much of it is in the window */
/* An axis is thin unless it is this many times as long as the thinnest. */
#define LONG_AXIS 2.5
/* A flank's count is lowered by this many standard errors, since the highest of several is taken.
 */
#define FLANK_ERRORS 1.0

static double flank_volume(const pp_frame *frame, const pp_piece *piece, size_t axis, double sign)
{
    const size_t probes = FLANK_PROBES * FLANK_PROBES * (piece->dim == 2 ? 1 : FLANK_PROBES);
    double volume = 0;
    for (size_t probe = 0; probe < probes; probe++) {
        double scores[PP_SPACE] = {0};
        double point[PP_SPACE] = {0};
        double part = 1 / (double)probes;
        for (size_t j = 0, rest = probe; j < piece->dim; j++, rest /= FLANK_PROBES) {
            const double along = ((double)(rest % FLANK_PROBES) + 0.5) / (double)FLANK_PROBES;
            const double from = j == axis ? FLANK_FROM : -FLANK_FROM;
            const double to = j == axis ? FLANK_TO : FLANK_FROM;
            scores[j] = sign * (from + along * (to - from));
            part *= (to - from) * piece->sds[j];
        }
        pp_piece_place(piece, scores, point);
        volume += pp_frame_contains(frame, point) ? part : 0;
    }
    return volume;
}

/* Adds the weight to the count of the flank that holds the point, if one does. */
static void add_to_flank(const pp_piece *piece, const double *point, double weight,
                         double counts[PP_SPACE][2])
{
    double *count = NULL;
    for (size_t axis = 0; axis < piece->dim; axis++) {
        const double score = pp_piece_score(piece, axis, point);
        if (fabs(score) > FLANK_FROM) {
            if (count || fabs(score) > FLANK_TO) {
                return;
            }
            count = &counts[axis][score > 0];
        }
    }
    if (count) {
        *count += weight;
    }
}

static void count_flanks(const pp_intensity_fit *fit, const double *clutter_at,
                         const pp_piece *piece, size_t worker, double counts[PP_SPACE][2])
{
    const pp_leaves leaves = pp_leaves_within(&fit->sites, piece, FLANK_TO + 0.5, worker);
    for (size_t leaf = 0; leaf < leaves.count; leaf++) {
        for (size_t at = leaves.firsts[leaf]; at < pp_leaf_end(&leaves, leaf); at++) {
            double point[PP_SPACE] = {0};
            pp_kdtree_point(leaves.tree, at, point);
            add_to_flank(piece, point, fit->weights[at] * clutter_at[at] / fit->total_at[at],
                         counts);
        }
    }
}

static bool has_flanks(const pp_piece *piece, size_t axis)
{
    return piece->band ? axis == 1 : piece->sds[axis] < LONG_AXIS * pp_piece_thickness(piece);
}

double pp_densest_flank(const pp_intensity_fit *fit, const double *clutter_at,
                        const pp_piece *pieces, size_t count, size_t worker)
{
    double counts[PP_SPACE][2] = {{0}};
    for (size_t k = 0; k < count; k++) {
        count_flanks(fit, clutter_at, &pieces[k], worker, counts);
    }
    double densest = 0;
    for (size_t axis = 0; axis < fit->dim; axis++) {
        for (size_t side = 0; side < 2 && has_flanks(pieces, axis); side++) {
            /* The square root of a Poisson count has a standard error of 1/2. */
            const double root = sqrt(counts[axis][side]) - FLANK_ERRORS / 2;
            double volume = 0;
            for (size_t k = 0; k < count; k++) {
                volume += flank_volume(&fit->grid.frame, &pieces[k], axis, side ? 1 : -1);
            }
            if (root > 0 && volume > 0) {
                densest = pp_max(densest, root * root / volume);
            }
        }
    }
    return densest;
}
