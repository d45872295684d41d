/* Telling the pieces that stand out from those that only shape the clutter.
 *
 * The broad structure of the intensity is its morphological opening (Serra 1982) by a ball one
 * scale across: at each place, the highest level that some ball over that place lies wholly above.
 * It keeps slopes, humps and steps, and drops whatever is narrower than the scale in any direction.
 * With depths the ball is a level disc, so that it keeps layers too.
 */
#include "estimators/detect/features/scene.h"

#include "estimators/detect/features/evidence.h"
#include "estimators/detect/features/flanks.h"

#include <string.h>

/* Where a piece is less than twice the broad structure, most points are clutter anyway. */
#define LEAST_CONTRAST 2.0
/* Pieces blur a step and round a corner, so the opening is spread by this much of the scale. */
#define SPREAD 0.3
/* A piece gets no credit for standing under others that are this much thinner. */
#define MUCH_THINNER 0.5
/* Beyond this many joint standard deviations, two pieces have nothing to do with each other. */
#define NEIGHBOUR_RADIUS 5.0
/* Equal boxes that lie end to end are sqrt(6) joint standard deviations apart. */
#define TOUCHING_RADIUS 3.0
/* A halo's standard deviation is at least this much of the scale, so it is a tenth of a scale wide.
 * A narrower fringe belongs to its feature. Its cores are at most this much as thick, and lie
 * within so many standard deviations. */
#define LEAST_HALO 0.03
#define CORE_OVER_HALO 0.25
#define HALO_RADIUS 2.0

double pp_scene_intensity(const pp_scene *scene, size_t near, const double *point, double thickness)
{
    const pp_piece *pieces = pp_fit_pieces(scene->fit);
    const pp_graph *graph = &scene->neighbours;
    double sum = pp_trend_at(&scene->fit->trend, point) + pp_piece_intensity(&pieces[near], point);
    for (size_t i = graph->starts[near]; i < graph->starts[near + 1]; i++) {
        const pp_piece *other = &pieces[graph->neighbours[i]];
        if (pp_piece_thickness(other) >= MUCH_THINNER * thickness) {
            sum += pp_piece_intensity(other, point);
        }
    }
    return sum;
}

/* Writes the opening at the centre of each cell, without the factor for its depth. */
static pp_status find_opening(pp_arena *memory, const pp_intensity_fit *fit, double *opening)
{
    const pp_grid *grid = &fit->grid;
    double *eroded = PP_NEW(memory, double, grid->count);
    if (!eroded) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    PP_TRY(pp_fit_on_grid(memory, fit, true, opening));
    for (size_t cell = 0; cell < grid->count; cell++) {
        opening[cell] /= pp_trend_depth_factor(&fit->trend, grid->centres + cell * fit->dim);
    }
    /* A little over half the scale, so that rounding does not decide about cells at just that. */
    pp_grid_erode(grid, opening, 0.52 * grid->scale, eroded);
    pp_grid_dilate(grid, eroded, (0.5 + SPREAD) * grid->scale, opening);
    return PP_OK;
}

/* Whether raising the piece's background to the floor takes most of its gain, and leaves less than
 * its cost. */
static bool is_explained_by(pp_intensity_fit *fit, const pp_piece *piece, double floor)
{
    pp_change change = pp_change_begin(fit);
    pp_change_add(&change, piece, 1);
    const double gain = pp_weigh_pieces(&change, floor).gain;
    const bool explained =
        gain < pp_piece_cost(&fit->prior, piece) && gain < pp_weigh_pieces(&change, 0).gain / 2;
    pp_change_discard(&change);
    return explained;
}

typedef struct {
    const pp_scene *scene;
    const double *clutter_at;
} surroundings;

/* Raises the floors of a piece, or of a band's tiles, to its densest flank. A band is taken up at
 * its first tile. */
static void raise_floors(void *context, size_t begin, size_t end, size_t worker)
{
    const surroundings *self = context;
    const pp_intensity_fit *fit = self->scene->fit;
    const pp_piece *pieces = pp_fit_pieces(fit);
    for (size_t k = begin; k < end; k++) {
        const bool continues = k > 0 && pieces[k].band && pieces[k].band == pieces[k - 1].band;
        if (continues || !(pieces[k].band || pieces[k].feature)) {
            continue;
        }
        const size_t count = pp_end_of_band(pieces, k, fit->pieces.count) - k;
        const double flank = pp_densest_flank(fit, self->clutter_at, pieces + k, count, worker);
        for (size_t tile = k; tile < k + count; tile++) {
            self->scene->floors[tile] = pp_max(self->scene->floors[tile], flank);
        }
    }
}

/* Whether the band's tiles pay for themselves against their floors. */
static bool band_stands_out(const pp_scene *scene, size_t begin, size_t end)
{
    const pp_piece *pieces = pp_fit_pieces(scene->fit);
    pp_change change = pp_change_begin(scene->fit);
    double floor = 0;
    double cost = -PP_EVIDENCE_ALLOWANCE;
    for (size_t k = begin; k < end; k++) {
        pp_change_add(&change, &pieces[k], 1);
        floor += scene->floors[k] / (double)(end - begin);
        cost += pieces[k].band_cost;
    }
    const pp_evidence evidence = pp_weigh_pieces(&change, floor);
    pp_change_discard(&change);
    return evidence.gain > cost;
}

/* Whether the piece touches one that stands out by itself, and is not much thinner. */
static bool is_supported(const pp_scene *scene, const uint8_t *stands_out, size_t k)
{
    const pp_piece *pieces = pp_fit_pieces(scene->fit);
    const pp_graph *graph = &scene->neighbours;
    for (size_t i = graph->starts[k]; i < graph->starts[k + 1]; i++) {
        const pp_piece *other = &pieces[graph->neighbours[i]];
        if (stands_out[graph->neighbours[i]] &&
            pp_piece_thickness(other) >= MUCH_THINNER * pp_piece_thickness(&pieces[k]) &&
            pp_piece_separation(&pieces[k], other) < TOUCHING_RADIUS * TOUCHING_RADIUS) {
            return true;
        }
    }
    return false;
}

/* Raises the floors to the densest flanks, and gives the clutter the pieces that this explains. */
static pp_status test_flanks(pp_scene *scene)
{
    pp_intensity_fit *fit = scene->fit;
    pp_piece *pieces = pp_fit_pieces(fit);
    double *clutter_at =
        pp_arena_copy(scene->memory, fit->trend_at, fit->sites.tree.stride, sizeof *clutter_at);
    uint8_t *stands_out = PP_NEW(scene->memory, uint8_t, fit->pieces.count);
    if (scene->memory->failed) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    for (size_t k = 0; k < fit->pieces.count; k++) {
        if (!pieces[k].feature) {
            PP_TRY(
                pp_sites_add(fit->job, &fit->sites, &pieces[k], 1, pieces[k].frozen, clutter_at));
        }
    }
    PP_TRY(pp_job_for(fit->job, fit->pieces.count, 1, raise_floors,
                      &(surroundings){scene, clutter_at}));
    for (size_t k = 0, end = 0; k < fit->pieces.count; k = end) {
        PP_TRY(pp_job_check(fit->job));
        end = pp_end_of_band(pieces, k, fit->pieces.count);
        if (pieces[k].band) {
            memset(stands_out + k, band_stands_out(scene, k, end), end - k);
        } else if (pieces[k].feature) {
            stands_out[k] = !is_explained_by(fit, &pieces[k], scene->floors[k]);
        }
    }
    for (size_t k = 0; k < fit->pieces.count; k++) {
        pieces[k].feature = stands_out[k] || (pieces[k].feature && !pieces[k].band &&
                                              is_supported(scene, stands_out, k));
    }
    return PP_OK;
}

/* Whether the piece is wide, and holds fewer points than the much thinner ones that lie in it. */
static bool is_halo(const pp_scene *scene, size_t k)
{
    const pp_piece *pieces = pp_fit_pieces(scene->fit);
    const pp_graph *graph = &scene->neighbours;
    const double thickness = pp_piece_thickness(&pieces[k]);
    if (thickness < LEAST_HALO * scene->fit->grid.scale) {
        return false;
    }
    double inner = 0;
    for (size_t i = graph->starts[k]; i < graph->starts[k + 1]; i++) {
        const pp_piece *other = &pieces[graph->neighbours[i]];
        if (pp_piece_thickness(other) < CORE_OVER_HALO * thickness &&
            pp_piece_distance(&pieces[k], other->mean) < HALO_RADIUS * HALO_RADIUS) {
            inner += other->count;
        }
    }
    return inner > pieces[k].count;
}

pp_status pp_set_clutter_apart(pp_scene *scene, bool halos)
{
    const pp_intensity_fit *fit = scene->fit;
    pp_piece *pieces = pp_fit_pieces(fit);
    const size_t count = fit->pieces.count;
    scene->pairs = (pp_list){.memory = scene->memory};
    pp_find_close_pairs(pieces, count, NEIGHBOUR_RADIUS, &scene->pairs);
    scene->floors = PP_NEW(scene->memory, double, count);
    double *opening = PP_NEW(scene->memory, double, fit->grid.count);
    if (scene->memory->failed) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    PP_TRY(pp_graph_build(fit->job, scene->memory, count, &scene->pairs, 1, &scene->neighbours));
    if (count > 0) {
        PP_TRY(find_opening(scene->memory, fit, opening));
    }
    for (size_t k = 0; k < count; k++) {
        pp_piece *piece = &pieces[k];
        scene->floors[k] = opening[pp_grid_cell(&fit->grid, piece->mean)] *
                           pp_trend_depth_factor(&fit->trend, piece->mean);
        const double level = pp_scene_intensity(scene, k, piece->mean, pp_piece_thickness(piece));
        /* A band is tested as a whole, with its flanks. */
        piece->feature = piece->band || (level >= LEAST_CONTRAST * scene->floors[k] &&
                                         !(halos && is_halo(scene, k)));
    }
    return test_flanks(scene);
}
