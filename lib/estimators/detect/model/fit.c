#include "estimators/detect/model/fit.h"

#include "engines/gaussian/gaussian.h"
#include "estimators/detect/model/flatten.h"

#include <math.h>
#include <string.h>

#define PIECES_PER_TASK ((size_t)4)

pp_status pp_fit_start(pp_arena *memory, pp_points points, const double *weights,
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
    for (size_t at = 0; at < tree->n; at++) {
        double point[PP_SPACE] = {0};
        pp_kdtree_point(tree, at, point);
        fit->weights[at] = weights ? weights[tree->rows[at]] : 1;
        fit->cell_at[at] = (uint32_t)pp_grid_cell(&fit->grid, point);
    }
    PP_TRY(pp_fit_refresh(fit));
    return pp_fit_improve(fit, 1, true);
}

static void evaluate_trend(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const pp_intensity_fit *fit = context;
    for (size_t at = begin; at < end; at++) {
        double point[PP_SPACE] = {0};
        pp_kdtree_point(&fit->sites.tree, at, point);
        fit->total_at[at] = fit->trend_at[at] = pp_trend_at(&fit->trend, point);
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
    PP_TRY(pp_job_for(fit->job, fit->sites.tree.stride, pp_sites_grain(&fit->sites), evaluate_trend,
                      fit));
    return pp_sites_add(fit->job, &fit->sites, pieces, kept, fit->total_at);
}

/* Takes weight / total at each point from scratch_at. */
static void refit_pieces(void *context, size_t begin, size_t end, size_t worker)
{
    const pp_intensity_fit *fit = context;
    for (size_t k = begin; k < end; k++) {
        pp_piece *piece = &pp_fit_pieces(fit)[k];
        if (piece->band) {
            continue;
        }
        const pp_leaves leaves =
            pp_leaves_within(&fit->sites, piece, pp_piece_reach(piece), worker);
        if (fit->flat_tops) {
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

static pp_status take_step(pp_arena *scratch, pp_intensity_fit *fit, bool move_pieces,
                           bool choose_trend)
{
    const size_t n = fit->sites.tree.n;
    double *counts = PP_NEW(scratch, double, fit->grid.count);
    if (!counts) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    for (size_t at = 0; at < n; at++) {
        fit->scratch_at[at] = fit->weights[at] / fit->total_at[at];
        counts[fit->cell_at[at]] += fit->scratch_at[at] * fit->trend_at[at];
    }
    if (fit->trend.layers && choose_trend) {
        refit_layers(fit);
    }
    if (move_pieces) {
        PP_TRY(pp_job_for(fit->job, fit->pieces.count, PIECES_PER_TASK, refit_pieces, fit));
    }
    memset(fit->scratch_at, 0, n * sizeof *fit->scratch_at);
    if (choose_trend) {
        pp_trend_select(scratch, &fit->grid, counts, &fit->trend);
    } else {
        pp_trend_refit(scratch, &fit->grid, counts, &fit->trend);
    }
    return scratch->failed ? PP_FAIL_MEMORY(fit->job->err) : pp_fit_refresh(fit);
}

pp_status pp_fit_improve(pp_intensity_fit *fit, size_t steps, bool choose_trend)
{
    pp_status status = PP_OK;
    for (size_t step = 0; step < steps && status == PP_OK; step++) {
        pp_arena scratch = {0};
        status = take_step(&scratch, fit, true, choose_trend && step == 0);
        pp_arena_release(&scratch);
    }
    return status;
}

pp_status pp_fit_improve_trend(pp_intensity_fit *fit)
{
    pp_arena scratch = {0};
    const pp_status status = take_step(&scratch, fit, false, true);
    pp_arena_release(&scratch);
    return status;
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
