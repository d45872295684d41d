#include "estimators/detect/search/local.h"

#include "engines/gaussian/gaussian.h"

#include <math.h>
#include <string.h>

/* A larger sample would only let the search split a large feature into finer pieces. */
#define MOST_POINTS ((size_t)4096)
/* A sample's gain is scaled up to all the points, but by no more than this, since its noise would
 * then outweigh any cost. In a fit that refines another it is not scaled at all. */
#define MOST_SCALING 4.0
/* EM stops when a step gains less than this in log-likelihood, which is small beside any cost. */
#define TOLERANCE 0.05

struct pp_local {
    const pp_intensity_fit *fit;
    uint32_t *positions;
    pp_em *em;
    pp_point_blocks blocks;
    size_t count;
    double *coords, *weights;
    double *offsets;       /* the log of each point's background, less the least of them */
    double log_background; /* that least one */
    double stride;         /* the points that each stands for */
};

pp_local *pp_local_create(pp_arena *memory, const pp_intensity_fit *fit)
{
    pp_local *local = PP_NEW(memory, pp_local, 1);
    if (!local) {
        return NULL;
    }
    const size_t room = pp_min_size(MOST_POINTS, fit->sites.tree.stride) + PP_BLOCK;
    local->fit = fit;
    local->positions = PP_NEW(memory, uint32_t, room);
    local->em = pp_em_create(memory, PP_MOVE_PIECES, fit->dim, 1);
    pp_point_blocks_reserve(memory, room, fit->dim, &local->blocks);
    local->coords = PP_NEW(memory, double, room * fit->dim);
    local->weights = PP_NEW(memory, double, room);
    local->offsets = PP_NEW(memory, double, room);
    return local;
}

static void take_point(pp_local *local, const pp_piece *region, const pp_move *move, size_t at)
{
    const pp_intensity_fit *fit = local->fit;
    double *point = local->coords + local->count * fit->dim;
    pp_kdtree_point(&fit->sites.tree, at, point);
    if (pp_piece_distance(region, point) > PP_PIECE_REACH * PP_PIECE_REACH) {
        return;
    }
    double background = fit->total_at[at];
    for (size_t k = 0; k < move->removed_count; k++) {
        background -= pp_piece_intensity(&pp_fit_pieces(fit)[move->removed[k]], point);
    }
    local->offsets[local->count] = log(pp_max(background, fit->trend_at[at]));
    local->log_background = pp_min(local->log_background, local->offsets[local->count]);
    local->weights[local->count++] = fit->weights[at];
}

static void lay_out(pp_local *local)
{
    pp_point_blocks *blocks = &local->blocks;
    pp_point_blocks_fill(blocks, (pp_points){local->coords, local->count, local->fit->dim});
    blocks->weights = local->fit->weighted ? local->weights : NULL;
    blocks->total = 0;
    for (size_t i = 0; i < local->count; i++) {
        local->offsets[i] -= local->log_background;
        blocks->total += local->weights[i];
    }
    for (size_t i = local->count; i < blocks->blocks * PP_BLOCK; i++) {
        local->offsets[i] = PP_ABSENT;
        local->weights[i] = 0;
    }
}

void pp_local_gather(pp_local *local, const pp_piece *region, const pp_move *move)
{
    size_t stride = 0;
    const size_t sampled = pp_sample_within(&local->fit->sites, region, PP_PIECE_REACH, MOST_POINTS,
                                            local->positions, &stride);
    local->count = 0;
    local->stride = (double)stride;
    local->log_background = INFINITY;
    for (size_t i = 0; i < sampled; i++) {
        take_point(local, region, move, local->positions[i]);
    }
    if (local->count > 0) {
        lay_out(local);
    }
}

/* The E step. Writes the pieces' moments, and returns their gain in log-likelihood. */
static double expect(pp_local *local, const pp_move *move, double *moments)
{
    const size_t dim = local->fit->dim;
    double counts[PP_MOVE_PIECES];
    double means[PP_MOVE_PIECES * PP_SPACE];
    double variances[PP_MOVE_PIECES * PP_SPACE];
    double axes[PP_MOVE_PIECES * PP_SPACE * PP_SPACE];
    double expected = 0;
    for (size_t k = 0; k < move->added_count; k++) {
        const pp_piece *piece = &move->added[k];
        expected += counts[k] = piece->count;
        for (size_t i = 0; i < dim; i++) {
            means[k * dim + i] = piece->mean[i];
            variances[k * dim + i] = piece->sds[i] * piece->sds[i];
            memcpy(axes + (k * dim + i) * dim, piece->axes[i], dim * sizeof *axes);
        }
    }
    const pp_gaussians gaussians = {.dim = dim,
                                    .count = move->added_count,
                                    .axes = axes,
                                    .variances = variances,
                                    .log_clutter = local->log_background};
    pp_em_load(local->em, &gaussians, counts, means);
    const double total = local->blocks.total;
    const double sum =
        pp_em_expect(local->em, &(pp_job){0}, &local->blocks, local->offsets, moments);
    for (size_t k = 0; k < move->added_count; k++) {
        moments[k * pp_record_size(dim)] *= total * local->stride;
    }
    const double factor = pp_min(local->stride, local->fit->frozen_at ? 1 : MOST_SCALING);
    return factor * (sum - total * local->log_background - expected / local->stride);
}

double pp_local_refit(pp_local *local, size_t steps, pp_move *move)
{
    const pp_intensity_fit *fit = local->fit;
    if (local->count == 0) {
        return -INFINITY;
    }
    double moments[PP_MOVE_PIECES * PP_MOMENTS];
    double gain = expect(local, move, moments);
    for (size_t step = 0; step < steps; step++) {
        for (size_t k = 0; k < move->added_count; k++) {
            if (!pp_piece_from_moments(&move->added[k], moments + k * pp_record_size(fit->dim))) {
                return -INFINITY;
            }
        }
        const double before = gain;
        gain = expect(local, move, moments);
        if (fabs(gain - before) < TOLERANCE) {
            break;
        }
    }
    for (size_t k = 0; k < move->added_count; k++) {
        gain -= pp_piece_cost(&fit->prior, &move->added[k]) - fit->prior.rebate;
    }
    return move->removed_count == 0 ? gain + PP_EVIDENCE_ALLOWANCE : gain;
}
