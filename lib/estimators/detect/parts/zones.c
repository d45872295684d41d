/* Fault zones. Where events come in many knots and patches, each has an orientation of its own, and
 * none shows the fault. A zone is a slab that holds many of them. It is fitted to whole pieces,
 * from several starts, and the slab that is flattest for its number of points comes first. */
#include "estimators/detect/parts/parts.h"
#include "estimators/detect/parts/sharpness.h"

#include "engines/gaussian/gaussian.h"

#include "numeric/disjoint_sets.h"

#include <math.h>
#include <string.h>

/* The seeds are the largest pieces that are at least this many times as wide as thick. */
#define MOST_SEEDS ((size_t)128)
#define SEED_FLATNESS 1.3
/* A slab must keep this share of its score once better ones have taken their pieces. */
#define LEAST_LEFT 0.7
#define STEPS ((size_t)20)
/* The second round may merge the zones of the first. */
#define ROUNDS ((size_t)2)
/* A slab holds the pieces within this many standard deviations across it, and along it. */
#define ACROSS 2.3
#define ALONG 2.6
/* A piece's own variance across it counts this many times, since half of the piece lies further
 * out. */
#define SPREAD_WEIGHT 2.0
/* It is at least this many times as wide as thick, and its pieces cover this share of its area. */
#define FLAT 1.9
#define LEAST_COVER 0.3
#define FEWEST_PIECES 3
/* Its pieces hang together, each within this many joint standard deviations of another. */
#define TOUCHING 3.0
/* If a few sheets that are much thinner hold this share of it, they are the faults. */
#define FEW_SHEETS ((size_t)3)
#define MUCH_THINNER 0.5
#define MOST_IN_SHEETS 0.45
/* A sheet of this many points that cuts across it by this angle, in radians, stays a part of its
 * own. */
#define CROSSING_POINTS 30.0
#define CROSSING_ANGLE 0.7

/* Each seed is widened along its axes in these ways. */
static const double widenings[][PP_SPACE] = {{1.5, 1.5, 1.5}, {4, 4, 4}, {16, 4, 2}};
#define STARTS PP_COUNT_OF(widenings)

/* Of one of the sheets that have been linked. */
typedef struct {
    double count, thickness; /* the second is weighted by the first */
    double inside;           /* the points that the slab at hand holds */
    size_t largest;          /* of its pieces */
    bool is_zone;
} tally;

typedef struct {
    pp_division *division;
    pp_piece *pieces;
    pp_list contacts; /* a pp_link for each two pieces that touch */
    size_t count;
    size_t held_count;
    size_t sheets;            /* the parts after these are zones */
    uint32_t *parents, *held; /* a slot for each piece */
    double *masses;
    tally *tallies; /* from 1; the first is for pieces with no part */
} survey;

typedef struct {
    pp_piece slab;
    double cover, score;
} zone;

static bool holds(const survey *self, const pp_piece *slab, const pp_piece *piece)
{
    const double across = pp_piece_score(slab, 2, piece->mean);
    if (fabs(across) > ACROSS || !piece->feature || piece->part > self->sheets) {
        return false;
    }
    const double spread = pp_piece_sd_along(piece, slab->axes[2]) / slab->sds[2];
    return across * across + SPREAD_WEIGHT * spread * spread < ACROSS * ACROSS &&
           pp_piece_distance(slab, piece->mean) - across * across < ALONG * ALONG;
}

/* Lists the heaviest connected set of the pieces that the slab holds. */
static void gather(survey *self, const pp_piece *slab)
{
    pp_sets_reset(self->parents, self->count);
    for (size_t k = 0; k < self->count; k++) {
        self->masses[k] = holds(self, slab, &self->pieces[k]) ? self->pieces[k].count : 0;
    }
    for (size_t i = 0; i < self->contacts.count; i++) {
        const pp_link pair = ((const pp_link *)self->contacts.items)[i];
        if (self->masses[pair.a] > 0 && self->masses[pair.b] > 0) {
            const uint32_t a = pp_sets_root(self->parents, pair.a);
            const uint32_t b = pp_sets_root(self->parents, pair.b);
            self->parents[b] = a;
            self->masses[a] += a == b ? 0 : self->masses[b];
        }
    }
    size_t heaviest = 0;
    for (size_t k = 0; k < self->count; k++) {
        heaviest = self->masses[k] > self->masses[heaviest] ? k : heaviest;
    }
    self->held_count = 0;
    for (size_t k = 0; k < self->count; k++) {
        if (self->masses[k] > 0 && pp_sets_root(self->parents, k) == heaviest) {
            self->held[self->held_count++] = (uint32_t)k;
        }
    }
}

/* False if the slab holds nothing. */
static bool refit(survey *self, zone *fitted)
{
    double moments[PP_MOMENTS] = {0};
    double area = 0;
    gather(self, &fitted->slab);
    for (size_t i = 0; i < self->held_count; i++) {
        const pp_piece *piece = &self->pieces[self->held[i]];
        double own[PP_MOMENTS];
        pp_piece_to_moments(piece, own);
        pp_moments_merge(PP_SPACE, moments, own, moments);
        area += piece->sds[0] * piece->sds[1];
    }
    pp_piece *slab = &fitted->slab;
    if (self->held_count == 0 || !pp_piece_set_axes(slab, PP_SPACE, moments)) {
        return false;
    }
    slab->count = moments[0];
    fitted->cover = area / (slab->sds[0] * slab->sds[1]);
    fitted->score = slab->count * log(sqrt(slab->sds[0] * slab->sds[1]) / slab->sds[2]);
    return true;
}

static bool is_made_of_sheets(const survey *self, const pp_piece *slab)
{
    for (size_t p = 0; p <= self->sheets; p++) {
        self->tallies[p].inside = 0;
    }
    for (size_t i = 0; i < self->held_count; i++) {
        self->tallies[self->pieces[self->held[i]].part].inside += self->pieces[self->held[i]].count;
    }
    double largest[FEW_SHEETS + 1] = {0};
    for (size_t p = 1; p <= self->sheets; p++) {
        const tally *sheet = &self->tallies[p];
        if (!sheet->is_zone && sheet->inside > largest[1] &&
            sheet->thickness / sheet->count < MUCH_THINNER * slab->sds[2]) {
            largest[0] = sheet->inside;
            pp_sort_reals(largest, FEW_SHEETS + 1);
        }
    }
    double sum = 0;
    for (size_t i = 1; i <= FEW_SHEETS; i++) {
        sum += largest[i];
    }
    return sum > MOST_IN_SHEETS * slab->count;
}

/* Follows a slab until it settles. Its score is then 0 unless it is a zone. */
static zone settle(survey *self, const pp_piece *start)
{
    zone fitted = {.slab = *start};
    for (size_t step = 0; step < STEPS; step++) {
        const double before = fitted.score;
        if (!refit(self, &fitted)) {
            return (zone){0};
        }
        if (fitted.score == before) {
            break;
        }
    }
    const pp_piece *slab = &fitted.slab;
    const bool is_zone = self->held_count >= FEWEST_PIECES && slab->sds[1] > FLAT * slab->sds[2] &&
                         fitted.cover > LEAST_COVER && !pp_is_layer(self->division->scene, slab) &&
                         !is_made_of_sheets(self, slab);
    return is_zone ? fitted : (zone){0};
}

/* The held pieces and the tallies are those of the slab. */
static void make_part(const survey *self, const pp_piece *slab)
{
    PP_PUSH(&self->division->parts, pp_part, (pp_part){.kind = PP_SHEET, .is_zone = true});
    const uint32_t number = (uint32_t)self->division->parts.count;
    for (size_t i = 0; i < self->held_count; i++) {
        if (!self->pieces[self->held[i]].part) {
            self->pieces[self->held[i]].part = number;
        }
    }
    for (size_t k = 0; k < self->count; k++) {
        pp_piece *piece = &self->pieces[k];
        if (piece->part && piece->part <= self->sheets) {
            const tally *sheet = &self->tallies[piece->part];
            const double angle =
                pp_acute_angle(self->pieces[sheet->largest].axes[2], slab->axes[2], PP_SPACE);
            if (2 * sheet->inside > sheet->count &&
                (sheet->is_zone || angle < CROSSING_ANGLE || sheet->count < CROSSING_POINTS)) {
                piece->part = number;
            }
        }
    }
}

static void tally_sheets(survey *self)
{
    self->sheets = self->division->parts.count;
    self->tallies = PP_NEW(self->division->scene->memory, tally, self->sheets + 1);
    for (size_t k = 0; k < self->count && self->tallies; k++) {
        const pp_piece *piece = &self->pieces[k];
        tally *sheet = &self->tallies[piece->part];
        if (sheet->count == 0 || piece->count > self->pieces[sheet->largest].count) {
            sheet->largest = k;
        }
        sheet->count += piece->count;
        sheet->thickness += piece->count * piece->sds[2];
        sheet->is_zone = piece->part && pp_division_parts(self->division)[piece->part - 1].is_zone;
    }
}

static void run_round(survey *self, pp_ranked *order, zone *zones)
{
    size_t seeds = 0;
    for (size_t k = 0; k < self->count; k++) {
        const pp_piece *piece = &self->pieces[k];
        if (piece->feature && piece->part <= self->sheets &&
            piece->sds[1] > SEED_FLATNESS * piece->sds[2]) {
            order[seeds++] = (pp_ranked){piece->count * piece->sds[0], k};
        }
    }
    seeds = pp_keep_highest(order, seeds, MOST_SEEDS);
    for (size_t i = 0; i < STARTS * seeds; i++) {
        pp_piece start = self->pieces[order[i / STARTS].index];
        for (size_t j = 0; j < PP_SPACE; j++) {
            start.sds[j] *= widenings[i % STARTS][j];
        }
        zones[i] =
            pp_job_is_cancelled(self->division->scene->fit->job) ? (zone){0} : settle(self, &start);
    }
    for (size_t i = 0; i < STARTS * seeds; i++) {
        order[i] = (pp_ranked){zones[i].score, i};
    }
    pp_sort_ranked(order, STARTS * seeds);
    for (size_t i = 0; i < STARTS * seeds && order[i].score > 0; i++) {
        const zone found = settle(self, &zones[order[i].index].slab);
        if (found.score > LEAST_LEFT * order[i].score) {
            make_part(self, &found.slab);
        }
    }
}

/* Thin patches that overlap like tiles would never touch, so each counts as thick as it is wide. */
static void find_contacts(survey *self)
{
    pp_piece *thickened = PP_NEW(self->contacts.memory, pp_piece, self->count);
    for (size_t k = 0; k < self->count && thickened; k++) {
        thickened[k] = self->pieces[k];
        thickened[k].sds[2] = thickened[k].sds[1];
    }
    pp_find_close_pairs(thickened, thickened ? self->count : 0, TOUCHING, &self->contacts);
}

pp_status pp_merge_zones(pp_division *division)
{
    const pp_scene *scene = division->scene;
    const size_t count = scene->fit->pieces.count;
    pp_arena *memory = scene->memory;
    survey self = {division,
                   pp_fit_pieces(scene->fit),
                   {.memory = memory},
                   count,
                   .parents = PP_NEW(memory, uint32_t, count),
                   .held = PP_NEW(memory, uint32_t, count),
                   .masses = PP_NEW(memory, double, count)};
    pp_ranked *order = PP_NEW(memory, pp_ranked, STARTS * count);
    zone *zones = PP_NEW(memory, zone, STARTS * MOST_SEEDS);
    find_contacts(&self);
    for (size_t round = 0; round < ROUNDS; round++) {
        tally_sheets(&self);
        if (memory->failed) {
            return PP_FAIL_MEMORY(scene->fit->job->err);
        }
        PP_TRY(pp_job_check(scene->fit->job));
        run_round(&self, order, zones);
    }
    return memory->failed ? PP_FAIL_MEMORY(scene->fit->job->err) : PP_OK;
}
