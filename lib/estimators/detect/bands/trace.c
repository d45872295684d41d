/* A band is fitted as if the pieces that it might replace were not there. It is then added to the
 * fit, the pieces that it runs over are refitted or removed, and all of that is undone unless the
 * penalised likelihood has risen. So an uneven fault keeps its pieces. */
#include "estimators/detect/bands/trace.h"

#include "estimators/detect/bands/band.h"

#include <math.h>
#include <string.h>

/* A piece may be part of a band if it is this many times as long as wide, or has so few points that
 * it may be round by chance. It must also be thinner than this share of the scale. */
#define SLENDER 1.8
#define FEW_POINTS 30.0
#define MOST_THICKNESS 0.25
/* A band runs over a piece that comes within this many of their joint standard deviations. */
#define OVERLAP 2.0
/* Over the scatter of its seed. */
#define MOST_SWELLING 1.2
/* Pieces that a band has freed of its points may seed another in the next round. */
#define ROUNDS ((size_t)3)
/* A piece seeds a band again once its count has changed by this share. */
#define NOTABLE_CHANGE 0.2

typedef struct {
    pp_mover *mover;
    pp_band_fitter fitter;
    pp_list bands;
    uint32_t first_number; /* the bands of a sample have lower ones */
    double least_points;
} tracer;

/* A piece as it was before a trial. */
typedef struct {
    size_t index;
    pp_piece piece;
} backup;

static bool is_replaceable(const pp_intensity_fit *fit, const pp_piece *piece)
{
    return !piece->band && !piece->frozen && piece->count > 0 &&
           piece->sds[1] < MOST_THICKNESS * fit->grid.scale &&
           piece->peak > pp_trend_at(&fit->trend, piece->mean) / 2 &&
           (piece->sds[0] > SLENDER * piece->sds[1] || piece->count < FEW_POINTS);
}

static void add_to_background(const tracer *self, const pp_piece *piece, double factor)
{
    const pp_intensity_fit *fit = self->mover->fit;
    const pp_leaves leaves = pp_leaves_within(&fit->sites, piece, pp_piece_reach(piece), 0);
    fit->sites.kernels->add(piece, &leaves, factor, self->fitter.background);
}

static void add_band_to_background(const tracer *self, uint32_t number, double factor)
{
    const pp_intensity_fit *fit = self->mover->fit;
    for (size_t k = 0; k < fit->pieces.count; k++) {
        const pp_piece *piece = &pp_fit_pieces(fit)[k];
        if (piece->band == number && piece->count > 0) {
            add_to_background(self, piece, factor);
        }
    }
}

static void reset_background(const tracer *self)
{
    const pp_intensity_fit *fit = self->mover->fit;
    for (size_t at = 0; at < fit->sites.tree.stride; at++) {
        self->fitter.background[at] = pp_fit_fixed_at(fit, at);
    }
    for (size_t k = 0; k < fit->pieces.count; k++) {
        if (!pp_fit_pieces(fit)[k].frozen && !is_replaceable(fit, &pp_fit_pieces(fit)[k])) {
            add_to_background(self, &pp_fit_pieces(fit)[k], 1);
        }
    }
}

/* How many of five points along the piece the band runs over. */
static size_t overlap(const pp_band *band, const pp_piece *piece, double within)
{
    const pp_curve *curve = &band->curve;
    const double radius = within * hypot(curve->scatter.value, piece->sds[1]);
    const double bound = curve->length.value + 2 * piece->sds[0] + radius;
    if (pp_squared_distance(piece->mean, curve->nodes[curve->count / 2], 2) > bound * bound) {
        return 0;
    }
    size_t count = 0;
    for (int along = -2; along <= 2; along++) {
        double point[PP_SPACE] = {0};
        pp_piece_place(piece, (double[PP_SPACE]){0.75 * along, 0}, point);
        count += pp_curve_foot(curve, point).squared_distance < radius * radius;
    }
    return count;
}

/* Lists the tiles of the band of this number, then the pieces that `band` runs over, from those
 * that it covers best. Those that it follows count as tried. */
static void back_up(const pp_intensity_fit *fit, const pp_band *band, uint32_t number,
                    pp_list *backups)
{
    pp_list rivals = {.memory = backups->memory};
    for (size_t k = 0; k < fit->pieces.count; k++) {
        pp_piece *piece = &pp_fit_pieces(fit)[k];
        if (piece->count > 0 && piece->band == number) {
            PP_PUSH(backups, backup, (backup){k, *piece});
        }
        const size_t covered = piece->count > 0 && !piece->band ? overlap(band, piece, OVERLAP) : 0;
        if (covered > 0) {
            PP_PUSH(&rivals, pp_ranked, (pp_ranked){(double)covered - piece->sds[1], k});
        }
        if (covered >= 4 && piece->sds[1] < 2 * band->curve.scatter.value) {
            piece->count_when_tried = piece->count;
        }
    }
    const pp_ranked *sorted = rivals.items;
    pp_sort_ranked(rivals.items, rivals.count);
    for (size_t i = 0; i < rivals.count; i++) {
        PP_PUSH(backups, backup, (backup){sorted[i].index, pp_fit_pieces(fit)[sorted[i].index]});
    }
}

/* Puts the tiles in place of the band's old ones, if it had any. Returns the net gain. */
static double lay_tiles(pp_intensity_fit *fit, const pp_band *band, uint32_t number,
                        const pp_list *backups)
{
    pp_change change = pp_change_begin(fit);
    double credit = fit->prior.rebate + PP_EVIDENCE_ALLOWANCE;
    double cost = 0;
    for (size_t i = 0; i < backups->count; i++) {
        pp_piece *old = &pp_fit_pieces(fit)[((const backup *)backups->items)[i].index];
        if (old->band) {
            pp_change_add(&change, old, -1);
            cost -= old->band_cost;
            old->count = credit = 0;
        }
    }
    pp_piece *tiles = pp_fit_pieces(fit) + fit->pieces.count;
    const size_t count = pp_band_tiles(band, &fit->prior, number, tiles);
    for (size_t i = 0; i < count; i++) {
        pp_change_add(&change, &tiles[i], 1);
        cost += tiles[i].band_cost;
    }
    fit->pieces.count += count;
    const double net = pp_change_gain(&change) - cost + credit;
    pp_change_apply(&change);
    return net;
}

/* `first` is the number of pieces that there were. */
static void undo(pp_intensity_fit *fit, size_t first, const pp_list *backups)
{
    pp_piece *pieces = pp_fit_pieces(fit);
    pp_change change = pp_change_begin(fit);
    for (size_t k = first; k < fit->pieces.count; k++) {
        if (pieces[k].count > 0) {
            pp_change_add(&change, &pieces[k], -1);
        }
    }
    for (size_t i = 0; i < backups->count; i++) {
        const backup *old = (const backup *)backups->items + i;
        if (pieces[old->index].count == 0) {
            pieces[old->index] = old->piece;
            pp_change_add(&change, &old->piece, 1);
        }
    }
    pp_change_apply(&change);
    fit->pieces.count = first;
}

/* Returns whether the fit took the band, in place of any that had this number. */
static bool offer(const tracer *self, pp_arena *scratch, const pp_band *band, uint32_t number)
{
    pp_mover *mover = self->mover;
    pp_intensity_fit *fit = mover->fit;
    pp_list backups = {.memory = scratch};
    back_up(fit, band, number, &backups);
    const size_t first = fit->pieces.count;
    if (scratch->failed || !pp_list_reserve(&fit->pieces, first + PP_MOST_TILES + 2 * backups.count,
                                            sizeof(pp_piece))) {
        return false;
    }
    mover->gained = lay_tiles(fit, band, number, &backups);
    const size_t first_refitted = fit->pieces.count;
    for (size_t i = 0; i < backups.count; i++) {
        pp_revise_piece(mover, ((const backup *)backups.items)[i].index);
    }
    /* Those that were refitted first still had the others to contend with. */
    for (size_t k = first_refitted, end = fit->pieces.count; k < end; k++) {
        pp_revise_piece(mover, k);
    }
    if (!(mover->gained > 0)) {
        undo(fit, first, &backups);
    }
    return mover->gained > 0;
}

/* With no pieces to compete with, a band may swell or run on over another curve. So it is kept thin
 * at first, and is then fitted again among the pieces that it touches but does not follow. */
static bool fit_band(tracer *self, pp_arena *scratch, pp_band *band)
{
    const pp_intensity_fit *fit = self->mover->fit;
    self->fitter.most_scatter = MOST_SWELLING * band->curve.scatter.value;
    if (!pp_band_fit(&self->fitter, scratch, band)) {
        return false;
    }
    pp_list others = {.memory = scratch};
    for (size_t k = 0; k < fit->pieces.count; k++) {
        const pp_piece *piece = &pp_fit_pieces(fit)[k];
        if (is_replaceable(fit, piece) && overlap(band, piece, 2 * OVERLAP) > 0 &&
            overlap(band, piece, OVERLAP / 2) < 3) {
            PP_PUSH(&others, pp_piece, *piece);
        }
    }
    for (size_t i = 0; i < others.count; i++) {
        add_to_background(self, (const pp_piece *)others.items + i, 1);
    }
    self->fitter.most_scatter = INFINITY;
    const bool fitted = pp_band_fit(&self->fitter, scratch, band) &&
                        pp_band_fit_edges(&self->fitter, scratch, band);
    for (size_t i = 0; i < others.count; i++) {
        add_to_background(self, (const pp_piece *)others.items + i, -1);
    }
    return fitted;
}

/* Fits a band from a rough one, to stand at this index of the list or to be appended. */
static pp_status try_band(tracer *self, pp_band band, size_t index)
{
    const pp_intensity_fit *fit = self->mover->fit;
    const uint32_t number = self->first_number + (uint32_t)index;
    pp_arena scratch = {0};
    add_band_to_background(self, number, -1);
    if (pp_list_reserve(&self->bands, index + 1, sizeof band) && fit_band(self, &scratch, &band) &&
        band.rate * band.curve.length.value >= self->least_points &&
        offer(self, &scratch, &band, number)) {
        ((pp_band *)self->bands.items)[index] = band;
        self->bands.count = pp_max_size(self->bands.count, index + 1);
    }
    add_band_to_background(self, number, 1);
    const bool failed = scratch.failed || self->bands.memory->failed || fit->pieces.memory->failed;
    pp_arena_release(&scratch);
    return failed ? PP_FAIL_MEMORY(fit->job->err) : pp_job_check(fit->job);
}

static bool is_seed(const pp_intensity_fit *fit, const pp_piece *piece)
{
    return is_replaceable(fit, piece) && piece->sds[0] > SLENDER * piece->sds[1] &&
           fabs(piece->count - piece->count_when_tried) > NOTABLE_CHANGE * piece->count;
}

/* Starts from the thinnest and densest pieces. */
static pp_status try_pieces(tracer *self, pp_arena *memory)
{
    const pp_intensity_fit *fit = self->mover->fit;
    const size_t count = fit->pieces.count;
    pp_ranked *order = PP_NEW(memory, pp_ranked, count);
    if (!order) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    for (size_t k = 0; k < count; k++) {
        const pp_piece *piece = &pp_fit_pieces(fit)[k];
        order[k] = (pp_ranked){piece->count / (piece->sds[1] * piece->sds[1]) * piece->sds[0], k};
    }
    pp_sort_ranked(order, count);
    for (size_t i = 0; i < count && !pp_job_should_wrap_up(fit->job); i++) {
        pp_piece *piece = &pp_fit_pieces(fit)[order[i].index];
        if (is_seed(fit, piece)) {
            piece->count_when_tried = piece->count;
            PP_TRY(try_band(self, pp_band_from_piece(piece), self->bands.count));
        }
    }
    return PP_OK;
}

static pp_status try_arcs(tracer *self, pp_arena *memory)
{
    pp_list seeds = {.memory = memory};
    PP_TRY(pp_find_arc_seeds(self->mover->fit, &seeds));
    for (size_t i = 0; i < seeds.count && !pp_job_should_wrap_up(self->mover->fit->job); i++) {
        PP_TRY(try_band(self, ((const pp_band *)seeds.items)[i], self->bands.count));
    }
    return PP_OK;
}

pp_status pp_trace_bands(pp_mover *mover, pp_arena *memory, double least_points)
{
    pp_intensity_fit *fit = mover->fit;
    tracer self = {mover,
                   {fit, PP_NEW(memory, double, fit->sites.tree.stride),
                    .work = PP_NEW(memory, double, pp_curve_work_size())},
                   {.memory = memory},
                   1,
                   least_points};
    if (memory->failed) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    for (size_t k = 0; k < fit->pieces.count; k++) {
        pp_fit_pieces(fit)[k].count_when_tried = 0;
        self.first_number =
            (uint32_t)pp_max_size(self.first_number, pp_fit_pieces(fit)[k].band + 1);
    }
    bool arcs_pay = true;
    for (size_t round = 0; round < ROUNDS && !pp_job_should_wrap_up(fit->job); round++) {
        const size_t known = self.bands.count;
        reset_background(&self);
        PP_TRY(try_pieces(&self, memory));
        if (arcs_pay) {
            const size_t before = self.bands.count;
            PP_TRY(try_arcs(&self, memory));
            arcs_pay = self.bands.count > before;
        }
        for (size_t i = 0; i < self.bands.count && self.bands.count > known; i++) {
            PP_TRY(try_band(&self, ((const pp_band *)self.bands.items)[i], i));
        }
        PP_TRY(pp_fit_refresh(fit));
        if (self.bands.count == known) {
            break;
        }
        PP_TRY(pp_fit_improve(fit, 2, true));
    }
    return PP_OK;
}
