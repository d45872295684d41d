#include "estimators/detect/model/fit.h"

#include "engines/gaussian/gaussian.h"
#include "estimators/detect/model/flatten.h"

#include <math.h>
#include <string.h>

#define PIECES_PER_TASK ((size_t)4)

/* Runs a task on the fit for each of its first `count` positions. */
static pp_status for_positions(pp_intensity_fit *fit, size_t count, pp_range_task task)
{
    return pp_job_for(fit->job, count, pp_sites_grain(&fit->sites), task, fit);
}

typedef struct {
    pp_intensity_fit *fit;
    const double *weights; /* in the order of the input, or NULL */
} placement;

static void place_points(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const placement *self = context;
    const pp_intensity_fit *fit = self->fit;
    for (size_t at = begin; at < end; at++) {
        double point[PP_SPACE] = {0};
        pp_kdtree_point(&fit->sites.tree, at, point);
        fit->weights[at] = self->weights ? self->weights[fit->sites.tree.rows[at]] : 1;
        fit->cell_at[at] = (uint32_t)pp_grid_cell(&fit->grid, point);
    }
}

pp_status pp_fit_create(pp_arena *memory, pp_points points, const double *weights,
                        pp_intensity_fit *fit)
{
    PP_TRY(pp_sites_build(fit->job, memory, points, &fit->sites));
    const pp_kdtree *tree = &fit->sites.tree;
    fit->dim = points.dim;
    fit->weighted = weights != NULL;
    fit->pieces = (pp_list){.memory = memory};
    fit->weights = PP_NEW(memory, double, tree->stride);
    fit->trend_at = PP_NEW(memory, double, tree->stride);
    fit->total_at = PP_NEW(memory, double, tree->stride);
    fit->scratch_at = PP_NEW(memory, double, tree->stride);
    fit->cell_at = PP_NEW(memory, uint32_t, tree->stride);
    fit->marked_firsts = PP_NEW(memory, uint32_t, tree->stride / PP_KDTREE_LEAF);
    fit->is_marked = PP_NEW(memory, uint8_t, tree->stride / PP_KDTREE_LEAF);
    fit->trend = pp_trend_create(memory, &fit->grid, (double)points.n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    return pp_job_for(fit->job, tree->n, pp_sites_grain(&fit->sites), place_points,
                      &(placement){fit, weights});
}

static void evaluate_trend(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const pp_intensity_fit *fit = context;
    for (size_t at = begin; at < end; at++) {
        double point[PP_SPACE] = {0};
        pp_kdtree_point(&fit->sites.tree, at, point);
        fit->trend_at[at] = pp_trend_at(&fit->trend, point);
    }
}

static pp_status refresh_trend(pp_intensity_fit *fit)
{
    return for_positions(fit, fit->sites.tree.stride, evaluate_trend);
}

static void clear_frozen(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const pp_intensity_fit *fit = context;
    memset(fit->frozen_at + begin, 0, (end - begin) * sizeof *fit->frozen_at);
}

static pp_status refresh_frozen(pp_intensity_fit *fit)
{
    PP_TRY(for_positions(fit, fit->sites.tree.stride, clear_frozen));
    return pp_sites_add(fit->job, &fit->sites, pp_fit_pieces(fit), fit->pieces.count, true,
                        fit->frozen_at);
}

/* Makes the total that of the trend and the frozen pieces. */
static void restart_totals(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const pp_intensity_fit *fit = context;
    for (size_t at = begin; at < end; at++) {
        fit->total_at[at] = pp_fit_fixed_at(fit, at);
    }
}

pp_status pp_fit_refresh(pp_intensity_fit *fit)
{
    pp_piece *pieces = pp_fit_pieces(fit);
    size_t kept = 0;
    for (size_t k = 0; k < fit->pieces.count; k++) {
        if (pieces[k].count > 0) {
            pieces[kept++] = pieces[k];
        }
    }
    fit->pieces.count = kept;
    PP_TRY(for_positions(fit, fit->sites.tree.stride, restart_totals));
    return pp_sites_add(fit->job, &fit->sites, pieces, kept, false, fit->total_at);
}

pp_status pp_fit_begin(pp_intensity_fit *fit)
{
    PP_TRY(refresh_trend(fit));
    PP_TRY(pp_fit_refresh(fit));
    return pp_fit_improve(fit, 1, true);
}

pp_status pp_fit_inherit(pp_arena *memory, const pp_intensity_fit *sample, double factor,
                         pp_intensity_fit *fit)
{
    fit->frozen_at = PP_NEW(memory, double, fit->sites.tree.stride);
    for (size_t k = 0; k < sample->pieces.count; k++) {
        pp_piece piece = pp_fit_pieces(sample)[k];
        piece.frozen = piece.band || piece.count >= PP_POINTS_TO_FREEZE;
        if (!piece.frozen) {
            memset(piece.flatness, 0, sizeof piece.flatness);
        }
        piece.count *= factor;
        piece.count_when_tried = 0;
        pp_piece_set_peak(&piece);
        PP_PUSH(&fit->pieces, pp_piece, piece);
    }
    if (memory->failed) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    pp_trend_copy(&sample->trend, factor, &fit->trend);
    PP_TRY(refresh_trend(fit));
    PP_TRY(refresh_frozen(fit));
    return pp_fit_refresh(fit);
}

/* What one step of EM changes. */
typedef struct {
    pp_intensity_fit *fit;
    bool pieces, frozen_pieces, trend, nodes;
} em_step;

/* Takes weight / total at each point from scratch_at. */
static void refit_pieces(void *context, size_t begin, size_t end, size_t worker)
{
    const em_step *step = context;
    const pp_intensity_fit *fit = step->fit;
    for (size_t k = begin; k < end; k++) {
        pp_piece *piece = &pp_fit_pieces(fit)[k];
        if (piece->band || (piece->frozen && !step->frozen_pieces)) {
            continue;
        }
        const pp_leaves leaves =
            pp_leaves_within(&fit->sites, piece, pp_piece_reach(piece), worker);
        if (fit->flat_tops || piece->frozen) {
            pp_shoulder_sums sums;
            fit->sites.kernels->sum_shoulders(piece, &leaves, fit->scratch_at, &sums);
            if (pp_piece_wants_flat_top(piece, &sums)) {
                pp_piece_fit_flat_top(piece, &sums);
                continue;
            }
        }
        double moments[PP_MOMENTS];
        fit->sites.kernels->sum(piece, &leaves, fit->scratch_at, moments);
        pp_moments_from_sums(fit->dim, piece->mean, moments);
        pp_piece_from_moments(piece, moments);
    }
}

/* Takes weight / total at each point from scratch_at. */
static void refit_layers(pp_intensity_fit *fit)
{
    const pp_kdtree *tree = &fit->sites.tree;
    const double *depths = tree->columns + 2 * tree->stride;
    double counts[PP_LAYERS] = {0};
    for (size_t at = 0; at < tree->n; at++) {
        counts[pp_layer_at(depths[at] / fit->trend.sides[2])] +=
            fit->scratch_at[at] * fit->trend_at[at];
    }
    pp_trend_refit_layers(&fit->grid, counts, &fit->trend);
}

/* Takes weight / total at each point from scratch_at. */
static pp_status refit_trend(pp_arena *scratch, const em_step *step)
{
    pp_intensity_fit *fit = step->fit;
    double *counts = PP_NEW(scratch, double, fit->grid.count);
    if (!counts) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    /* Neighbours in the tree mostly share a cell, whose sum then stays in a register. */
    for (size_t at = 0; at < fit->sites.tree.n;) {
        const uint32_t cell = fit->cell_at[at];
        double sum = counts[cell];
        for (; at < fit->sites.tree.n && fit->cell_at[at] == cell; at++) {
            sum += fit->scratch_at[at] * fit->trend_at[at];
        }
        counts[cell] = sum;
    }
    if (fit->trend.layers && step->nodes) {
        refit_layers(fit);
    }
    if (step->nodes) {
        pp_trend_select(scratch, &fit->grid, counts, &fit->trend);
    } else {
        pp_trend_refit(scratch, &fit->grid, counts, &fit->trend);
    }
    return scratch->failed ? PP_FAIL_MEMORY(fit->job->err) : refresh_trend(fit);
}

static void divide_weights(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const pp_intensity_fit *fit = context;
    for (size_t at = begin; at < end; at++) {
        fit->scratch_at[at] = fit->weights[at] / fit->total_at[at];
    }
}

static void clear_scratch(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const pp_intensity_fit *fit = context;
    memset(fit->scratch_at + begin, 0, (end - begin) * sizeof *fit->scratch_at);
}

static pp_status take_step(em_step step)
{
    pp_intensity_fit *fit = step.fit;
    const size_t n = fit->sites.tree.n;
    PP_TRY(for_positions(fit, n, divide_weights));
    if (step.pieces) {
        PP_TRY(pp_job_for(fit->job, fit->pieces.count, PIECES_PER_TASK, refit_pieces, &step));
    }
    if (step.trend) {
        pp_arena scratch = {0};
        const pp_status status = refit_trend(&scratch, &step);
        pp_arena_release(&scratch);
        PP_TRY(status);
    }
    PP_TRY(for_positions(fit, n, clear_scratch));
    if (step.frozen_pieces) {
        PP_TRY(refresh_frozen(fit));
    }
    return pp_fit_refresh(fit);
}

pp_status pp_fit_improve(pp_intensity_fit *fit, size_t steps, bool choose_trend)
{
    for (size_t step = 0; step < steps; step++) {
        const bool nodes = choose_trend && step == 0;
        PP_TRY(take_step(
            (em_step){fit, .pieces = true, .trend = nodes || !fit->frozen_at, .nodes = nodes}));
    }
    return PP_OK;
}

pp_status pp_fit_improve_frozen(pp_intensity_fit *fit)
{
    return take_step((em_step){fit, .pieces = true, .frozen_pieces = true, .trend = true});
}

pp_status pp_fit_improve_trend(pp_intensity_fit *fit)
{
    return take_step((em_step){fit, .trend = true, .nodes = true});
}

pp_status pp_fit_on_grid(pp_arena *memory, const pp_intensity_fit *fit, bool with_features,
                         double *values)
{
    const pp_grid *grid = &fit->grid;
    pp_sites centres;
    PP_TRY(pp_sites_build(fit->job, memory, (pp_points){grid->centres, grid->count, fit->dim},
                          &centres));
    double *sums = PP_NEW(memory, double, centres.tree.stride);
    if (!sums) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    for (size_t k = 0; k < fit->pieces.count; k++) {
        const pp_piece *piece = &pp_fit_pieces(fit)[k];
        if (with_features || !piece->feature) {
            const pp_leaves leaves = pp_leaves_within(&centres, piece, pp_piece_reach(piece), 0);
            centres.kernels->add(piece, &leaves, 1, sums);
        }
    }
    for (size_t at = 0; at < grid->count; at++) {
        const size_t cell = centres.tree.rows[at];
        values[cell] = sums[at] + pp_trend_at(&fit->trend, grid->centres + cell * fit->dim);
    }
    return PP_OK;
}

pp_change pp_change_begin(pp_intensity_fit *fit)
{
    return (pp_change){fit, {&fit->sites.tree, fit->marked_firsts, 0}, 0};
}

void pp_change_add(pp_change *change, const pp_piece *piece, double factor)
{
    pp_intensity_fit *fit = change->fit;
    const pp_leaves reached = pp_leaves_within(&fit->sites, piece, pp_piece_reach(piece), 0);
    fit->sites.kernels->add(piece, &reached, factor, fit->scratch_at);
    change->count += factor * piece->count;
    for (size_t leaf = 0; leaf < reached.count; leaf++) {
        uint8_t *is_marked = &fit->is_marked[reached.firsts[leaf] / PP_KDTREE_LEAF];
        if (!*is_marked) {
            *is_marked = 1;
            change->leaves.firsts[change->leaves.count++] = reached.firsts[leaf];
        }
    }
}

double pp_change_gain(const pp_change *change)
{
    const pp_intensity_fit *fit = change->fit;
    return fit->sites.kernels->gain(&change->leaves, fit->weights, fit->total_at, fit->trend_at,
                                    fit->scratch_at) -
           change->count;
}

void pp_change_apply(pp_change *change)
{
    pp_intensity_fit *fit = change->fit;
    for (size_t leaf = 0; leaf < change->leaves.count; leaf++) {
        const size_t first = change->leaves.firsts[leaf];
        for (size_t at = first; at < first + PP_KDTREE_LEAF; at++) {
            fit->total_at[at] = pp_max(fit->total_at[at] + fit->scratch_at[at], fit->trend_at[at]);
        }
    }
    pp_change_discard(change);
}

void pp_change_discard(pp_change *change)
{
    pp_intensity_fit *fit = change->fit;
    for (size_t leaf = 0; leaf < change->leaves.count; leaf++) {
        const size_t first = change->leaves.firsts[leaf];
        memset(fit->scratch_at + first, 0, PP_KDTREE_LEAF * sizeof *fit->scratch_at);
        fit->is_marked[first / PP_KDTREE_LEAF] = 0;
    }
    change->leaves.count = 0;
}
