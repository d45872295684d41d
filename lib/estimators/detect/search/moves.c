#include "estimators/detect/search/moves.h"

#include "engines/gaussian/gaussian.h"
#include "numeric/order.h"

#include <math.h>

enum {
    MOVES_PER_TASK = 2,
    STEPS = 12,       /* of EM on one sample of points */
    SPLIT_STEPS = 25, /* two overlapping pieces converge more slowly than one */
    MOST_REGROWTHS = 6,
};

/* A piece is gathered afresh while it lengthens by this factor, since it may have outgrown its
 * sample. */
#define GROWTH 1.15
/* A piece at least this many times as long as thick may be part of a longer line or sheet. */
#define THIN 3.0
/* A birth is given up if it falls this far short of its cost after its first fit. */
#define HOPELESS 8.0
/* A piece is tried again once its count has changed by this share. */
#define NOTABLE_CHANGE 0.1
/* Pieces further apart than this many of their joint standard deviations are not merged. */
#define MERGE_RADIUS 4.0
/* A move that leaves the number of pieces as it is must gain this much, lest it go on for ever. */
#define LEAST_GAIN 1.0

typedef struct {
    pp_mover *mover;
    const void *sources; /* from which the moves are worked out */
    pp_move *moves;
    pp_ranked *promises; /* what each move is expected to gain, net of its cost */
} proposals;

static double net_cost(const pp_intensity_fit *fit, const pp_piece *piece)
{
    return pp_piece_cost(&fit->prior, piece) - fit->prior.rebate;
}

/* A piece that stands alone in the clutter may be a feature by itself, and gets the allowance that
 * it will get when it is judged. One that only adds detail to others gets none. */
static double allowance(const pp_intensity_fit *fit, const pp_piece *piece, bool in_fit)
{
    pp_neighbour nearest;
    double point[PP_SPACE] = {0};
    pp_kdtree_nearest(&fit->sites.tree, piece->mean, 1, &nearest);
    pp_kdtree_point(&fit->sites.tree, nearest.position, point);
    const double own = in_fit ? pp_piece_intensity(piece, point) : 0;
    const double trend = fit->trend_at[nearest.position];
    return PP_EVIDENCE_ALLOWANCE * trend / pp_max(fit->total_at[nearest.position] - own, trend);
}

/* Among very many points, any small fault of the frozen pieces would pay for a new piece. */
static bool is_ripple(const pp_intensity_fit *fit, const pp_piece *piece)
{
    pp_neighbour nearest;
    pp_kdtree_nearest(&fit->sites.tree, piece->mean, 1, &nearest);
    return piece->peak < PP_LEAST_RISE * fit->total_at[nearest.position];
}

/* Makes the move if it pays, judged on all the points that it touches. */
static void commit(pp_mover *mover, const pp_move *move)
{
    pp_intensity_fit *fit = mover->fit;
    pp_piece *pieces = pp_fit_pieces(fit);
    for (size_t k = 0; k < move->removed_count; k++) {
        if (pieces[move->removed[k]].count == 0 || pieces[move->removed[k]].frozen) {
            return;
        }
    }
    if (fit->frozen_at && move->removed_count == 0 && is_ripple(fit, &move->added[0])) {
        return;
    }
    pp_change change = pp_change_begin(fit);
    double cost = move->added_count == move->removed_count ? LEAST_GAIN : 0;
    for (size_t k = 0; k < move->removed_count; k++) {
        pp_change_add(&change, &pieces[move->removed[k]], -1);
        cost -= net_cost(fit, &pieces[move->removed[k]]);
    }
    for (size_t k = 0; k < move->added_count; k++) {
        pp_change_add(&change, &move->added[k], 1);
        cost += net_cost(fit, &move->added[k]);
    }
    if (move->removed_count == 0) {
        cost -= allowance(fit, &move->added[0], false);
    } else if (move->added_count == 0) {
        cost += allowance(fit, &pieces[move->removed[0]], true);
    }
    const double net = pp_change_gain(&change) - cost;
    if (!(net > 0)) {
        pp_change_discard(&change);
        return;
    }
    pp_change_apply(&change);
    for (size_t k = 0; k < move->removed_count; k++) {
        pieces[move->removed[k]].count = 0;
    }
    for (size_t k = 0; k < move->added_count; k++) {
        PP_PUSH(&fit->pieces, pp_piece, move->added[k]);
        pp_fit_pieces(fit)[fit->pieces.count - 1].count_when_tried = 0;
    }
    mover->made++;
    mover->gained += net;
}

static pp_status propose_and_commit(pp_mover *mover, pp_arena *scratch, const void *sources,
                                    size_t count, pp_range_task propose)
{
    const pp_job *job = mover->fit->job;
    proposals self = {mover, sources, PP_NEW(scratch, pp_move, count),
                      PP_NEW(scratch, pp_ranked, count)};
    pp_list *pieces = &mover->fit->pieces;
    if (scratch->failed ||
        !pp_list_reserve(pieces, pieces->count + PP_MOVE_PIECES * count + 1, sizeof(pp_piece))) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(pp_job_for(job, count, MOVES_PER_TASK, propose, &self));
    pp_sort_ranked(self.promises, count);
    for (size_t i = 0; i < count && self.promises[i].score > 0; i++) {
        PP_TRY(pp_job_check(job));
        commit(mover, &self.moves[self.promises[i].index]);
    }
    return PP_OK;
}

/* Fits the move's one piece, following it as it grows. */
static double settle(pp_local *local, pp_move *move)
{
    pp_piece *piece = &move->added[0];
    double net = -INFINITY;
    for (size_t turn = 0; turn < MOST_REGROWTHS; turn++) {
        pp_piece region = *piece;
        for (size_t j = 0; j < region.dim; j++) {
            region.sds[j] *= GROWTH;
        }
        pp_local_gather(local, &region, move);
        net = pp_local_refit(local, STEPS, move);
        if (net < -HOPELESS || (piece->sds[0] < region.sds[0] &&
                                pp_piece_thickness(piece) < pp_piece_thickness(&region))) {
            break;
        }
    }
    return net;
}

/* EM lengthens a thin piece only slowly, and stops at any gap. This doubles its length, for as long
 * as that leads to a better fit than `net`. */
static double lengthen(pp_local *local, pp_move *move, double net)
{
    for (size_t turn = 0; turn < MOST_REGROWTHS && net > -HOPELESS; turn++) {
        pp_move longer = *move;
        pp_piece *piece = &longer.added[0];
        if (piece->sds[0] < THIN * pp_piece_thickness(piece)) {
            break;
        }
        for (size_t j = 0; piece->sds[j] >= THIN * pp_piece_thickness(piece); j++) {
            piece->sds[j] *= 2;
            piece->count *= 2;
        }
        const double longer_net = settle(local, &longer);
        if (longer_net < net + LEAST_GAIN) {
            break;
        }
        *move = longer;
        net = longer_net;
    }
    return net;
}

static void propose_births(void *context, size_t begin, size_t end, size_t worker)
{
    const proposals *self = context;
    pp_local *local = self->mover->locals[worker];
    for (size_t i = begin; i < end; i++) {
        pp_move *move = &self->moves[i];
        *move = (pp_move){.added = {((const pp_piece *)self->sources)[i]}, .added_count = 1};
        self->promises[i] = (pp_ranked){lengthen(local, move, settle(local, move)), i};
    }
}

pp_status pp_try_births(pp_mover *mover, pp_arena *scratch, const pp_piece *seeds, size_t count)
{
    return propose_and_commit(mover, scratch, seeds, count, propose_births);
}

/* Two halves on either side of the mean along an axis. Together they have the piece's moments. */
static void cut_across(const pp_piece *piece, size_t axis, pp_move *move)
{
    const double shift = sqrt(2 / PP_PI); /* the mean of half a standard normal */
    for (size_t k = 0; k < 2; k++) {
        double scores[PP_SPACE] = {0};
        scores[axis] = k == 0 ? shift : -shift;
        move->added[k] = *piece;
        pp_piece_place(piece, scores, move->added[k].mean);
        move->added[k].sds[axis] *= sqrt(1 - shift * shift);
        move->added[k].count /= 2;
    }
}

/* Two thin pieces that cross at the mean, along the diagonals of the first axis and another. */
static void cut_crosswise(const pp_piece *piece, size_t axis, pp_move *move)
{
    const double length = hypot(piece->sds[0], piece->sds[axis]);
    const double cosine = piece->sds[0] / length;
    for (size_t k = 0; k < 2; k++) {
        const double sine = (k == 0 ? 1 : -1) * piece->sds[axis] / length;
        pp_piece *half = &move->added[k];
        *half = *piece;
        for (size_t j = 0; j < piece->dim; j++) {
            half->axes[0][j] = cosine * piece->axes[0][j] + sine * piece->axes[axis][j];
            half->axes[axis][j] = cosine * piece->axes[axis][j] - sine * piece->axes[0][j];
        }
        half->sds[0] = length;
        half->sds[axis] /= 2;
        half->count /= 2;
    }
}

/* The best of the ways to replace one piece, and what it gains over keeping it. */
static double best_split(pp_local *local, const pp_piece *piece, size_t index, pp_move *best)
{
    pp_move kept = {.removed = {index}, .removed_count = 1, .added = {*piece}, .added_count = 1};
    pp_local_gather(local, piece, &kept);
    const double net_kept = pp_local_refit(local, 0, &kept);
    double net_best = -INFINITY;
    for (size_t way = 0; way <= piece->dim; way++) {
        pp_move split = {.removed = {index}, .removed_count = 1, .added_count = 2};
        if (way < piece->dim) {
            cut_across(piece, way, &split);
        } else {
            cut_crosswise(piece, piece->dim - 1, &split);
        }
        const double net = pp_local_refit(local, SPLIT_STEPS, &split);
        if (net > net_best) {
            net_best = net;
            *best = split;
        }
    }
    const double net_longer = lengthen(local, &kept, net_kept);
    if (net_longer > net_best) {
        net_best = net_longer;
        *best = kept;
    }
    return isfinite(net_kept) ? net_best - net_kept : 0;
}

static bool has_changed(const pp_piece *piece)
{
    return !piece->frozen &&
           fabs(piece->count - piece->count_when_tried) > NOTABLE_CHANGE * piece->count;
}

static void propose_splits(void *context, size_t begin, size_t end, size_t worker)
{
    const proposals *self = context;
    for (size_t k = begin; k < end; k++) {
        pp_piece *piece = &pp_fit_pieces(self->mover->fit)[k];
        self->promises[k] = (pp_ranked){0, k};
        if (has_changed(piece)) {
            piece->count_when_tried = piece->count;
            self->promises[k].score =
                best_split(self->mover->locals[worker], piece, k, &self->moves[k]);
        }
    }
}

pp_status pp_try_splits(pp_mover *mover, pp_arena *scratch)
{
    return propose_and_commit(mover, scratch, NULL, mover->fit->pieces.count, propose_splits);
}

static double try_merge(pp_local *local, const pp_piece *pieces, pp_link pair, pp_move *move)
{
    pp_move kept = {.removed = {pair.a, pair.b},
                    .removed_count = 2,
                    .added = {pieces[pair.a], pieces[pair.b]},
                    .added_count = 2};
    double merged[PP_MOMENTS];
    double other[PP_MOMENTS];
    pp_piece_to_moments(&pieces[pair.a], merged);
    pp_piece_to_moments(&pieces[pair.b], other);
    pp_moments_merge(pieces->dim, merged, other, merged);
    *move = kept;
    move->added_count = 1;
    if (!pp_piece_from_moments(&move->added[0], merged)) {
        return 0;
    }
    pp_local_gather(local, &move->added[0], move);
    const double net_kept = pp_local_refit(local, 0, &kept);
    return isfinite(net_kept) ? pp_local_refit(local, STEPS, move) - net_kept : 0;
}

static void propose_merges(void *context, size_t begin, size_t end, size_t worker)
{
    const proposals *self = context;
    const pp_piece *pieces = pp_fit_pieces(self->mover->fit);
    for (size_t i = begin; i < end; i++) {
        const pp_link pair = ((const pp_link *)self->sources)[i];
        self->promises[i] = (pp_ranked){0, i};
        if (!pieces[pair.a].frozen && !pieces[pair.b].frozen &&
            (has_changed(&pieces[pair.a]) || has_changed(&pieces[pair.b]))) {
            self->promises[i].score =
                try_merge(self->mover->locals[worker], pieces, pair, &self->moves[i]);
        }
    }
}

pp_status pp_try_merges(pp_mover *mover, pp_arena *scratch)
{
    pp_intensity_fit *fit = mover->fit;
    pp_list pairs = {.memory = scratch};
    pp_find_close_pairs(pp_fit_pieces(fit), fit->pieces.count, MERGE_RADIUS, &pairs);
    PP_TRY(propose_and_commit(mover, scratch, pairs.items, pairs.count, propose_merges));
    for (size_t k = 0; k < fit->pieces.count; k++) {
        PP_TRY(pp_job_check(fit->job));
        commit(mover, &(pp_move){.removed = {k}, .removed_count = 1});
    }
    return PP_OK;
}

void pp_revise_piece(pp_mover *mover, size_t index)
{
    pp_move move = {.removed = {index},
                    .removed_count = 1,
                    .added = {pp_fit_pieces(mover->fit)[index]},
                    .added_count = 1};
    if (move.added[0].count == 0 || move.added[0].frozen) {
        return;
    }
    if (!(settle(mover->locals[0], &move) > 0)) {
        move.added_count = 0;
    }
    commit(mover, &move);
}
