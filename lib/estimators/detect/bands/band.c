#include "estimators/detect/bands/band.h"

#include <math.h>
#include <string.h>

/* A straight tile may cut a bend short by this many standard deviations of the scatter. */
#define MOST_SAGITTA 0.3
/* More points would hardly change the course. */
#define MOST_MEMBERS ((size_t)1024)
/* An end moves by some tens of standard deviations in each turn. */
#define MOST_TURNS ((size_t)24)
#define STEPS_PER_TURN ((size_t)2) /* of EM, so that the course settles on its new end */
/* Ends that move fewer standard deviations than this have settled. */
#define SETTLED 3.0
/* A band is sought among far more shapes than a piece is. This takes back the allowance that a
 * piece gets, and 1 more for the choice of a band, which keeps false alarms as rare as with pieces
 * alone. */
#define EXTRA_COST (PP_EVIDENCE_ALLOWANCE + 1)
/* Fewer points define no bend. */
#define LEAST_POINTS 8.0
/* A band is at least this many standard deviations long, or about three times its width. */
#define LEAST_LENGTH 10.0
/* Tiles could not follow a bend more closely than this allows. Pieces serve a thinner line. */
#define MOST_LENGTH 2000.0
/* Fewer points cannot show an edge. */
#define POINTS_FOR_EDGES 100.0

pp_band pp_band_from_piece(const pp_piece *piece)
{
    pp_band band = {.curve = {.dim = 2, .count = 2, .scatter = {piece->sds[1], 0}},
                    .rate = piece->count / (sqrt(12) * piece->sds[0])};
    pp_piece_place(piece, (double[PP_SPACE]){-sqrt(3), 0}, band.curve.nodes[0]);
    pp_piece_place(piece, (double[PP_SPACE]){sqrt(3), 0}, band.curve.nodes[1]);
    return band;
}

/* A piece that lies along the chord between two points, with the band's profile across it. */
static pp_piece piece_along(const pp_band *band, const double *from, const double *to, double count)
{
    const double length = sqrt(pp_squared_distance(from, to, 2));
    pp_piece piece =
        pp_piece_round(2, count, (double[]){(from[0] + to[0]) / 2, (from[1] + to[1]) / 2},
                       band->curve.scatter.value);
    if (length > 0) {
        /* The second axis always points to the left. */
        piece.axes[0][0] = piece.axes[1][1] = (to[0] - from[0]) / length;
        piece.axes[0][1] = (to[1] - from[1]) / length;
        piece.axes[1][0] = -piece.axes[0][1];
    }
    /* Its shoulders hold as much as its top leaves of the length, so tiles add up to an even rate.
     */
    const double shoulder = pp_min(piece.sds[1], length / PP_ROOT_TWO_PI);
    piece.flatness[0] = shoulder > 0 ? pp_max(length / shoulder - PP_ROOT_TWO_PI, 0) / 2 : 0;
    piece.sds[0] = pp_max(piece.sds[1], shoulder * pp_profile_sd(piece.flatness[0]));
    piece.flatness[1] = band->flatness;
    piece.elongation = 1;
    pp_piece_set_peak(&piece);
    return piece;
}

/* That of a straight piece, and then of the bend and the wiggles. */
static double cost_of(const pp_band *band, const pp_piece_prior *prior)
{
    const double length = pp_curve_length(&band->curve);
    const double count = band->rate * length;
    pp_piece straight = piece_along(band, (double[]){0, 0}, (double[]){length, 0}, count);
    straight.flatness[0] = 0;
    const double sagitta = length * pp_min(fabs(pp_curve_turn(&band->curve)), PP_PI) / 8;
    /* The standard error of a parabola's sagitta is about three times that of a mean. */
    const double error = 3 * band->curve.scatter.value / sqrt(count);
    return pp_piece_cost(prior, &straight) + log(1 + sagitta / error) + band->curve.wiggle_cost +
           EXTRA_COST;
}

static size_t count_tiles(const pp_curve *curve)
{
    /* An arc of length l that turns by t has a sagitta of l t / 8. */
    double sharpest = 0;
    for (size_t node = 1; node + 1 < curve->count; node++) {
        const double *a = curve->nodes[node - 1];
        const double *b = curve->nodes[node];
        const double *c = curve->nodes[node + 1];
        const double bend = hypot(a[0] - 2 * b[0] + c[0], a[1] - 2 * b[1] + c[1]);
        sharpest = pp_max(sharpest, bend / pp_max(pp_squared_distance(a, b, 2), 1e-300));
    }
    const double length = pp_curve_length(curve);
    const double needed = length * sqrt(sharpest / (8 * MOST_SAGITTA * curve->scatter.value));
    const double room =
        length / (4 * curve->scatter.value); /* so that a tile is longer than wide */
    return (size_t)pp_clamp(ceil(pp_min(needed, room)), curve->closed ? 6 : 1,
                            (double)PP_MOST_TILES);
}

size_t pp_band_tiles(const pp_band *band, const pp_piece_prior *prior, uint32_t number,
                     pp_piece *tiles)
{
    const size_t count = count_tiles(&band->curve);
    const double length = pp_curve_length(&band->curve) / (double)count;
    const double cost = cost_of(band, prior);
    for (size_t i = 0; i < count; i++) {
        double points[3][PP_SPACE] = {{0}};
        for (size_t k = 0; k < 3; k++) {
            pp_curve_at(&band->curve, ((double)i + (double)k / 2) * length, points[k]);
        }
        tiles[i] = piece_along(band, points[0], points[2], band->rate * length);
        /* An arc lies on average two thirds of the way from its chord to its middle. */
        for (size_t j = 0; j < 2; j++) {
            tiles[i].mean[j] += (points[1][j] - tiles[i].mean[j]) * 2 / 3;
        }
        tiles[i].band = number;
        tiles[i].band_cost = cost / (double)count;
    }
    return count;
}

static pp_change change_for(pp_intensity_fit *fit, const pp_band *band)
{
    pp_piece tiles[PP_MOST_TILES];
    const size_t count = pp_band_tiles(band, &fit->prior, 1, tiles);
    pp_change change = pp_change_begin(fit);
    for (size_t i = 0; i < count; i++) {
        pp_change_add(&change, &tiles[i], 1);
    }
    return change;
}

/* A step of EM. */
static bool improve(const pp_band_fitter *fitter, pp_arena *scratch, pp_band *band)
{
    pp_change change = change_for(fitter->fit, band);
    pp_members members = pp_members_of(scratch, &change, fitter->background, MOST_MEMBERS);
    members.pool = change.fit->job->pool;
    pp_change_discard(&change);
    double count = 0;
    for (size_t i = 0; i < members.count; i++) {
        count += members.items[i].weight;
    }
    if (count < LEAST_POINTS || !pp_curve_fit(&members, 1, fitter->work, &band->curve)) {
        return false;
    }
    band->curve.scatter.value = pp_max(pp_min(band->curve.scatter.value, fitter->most_scatter),
                                       band->curve.length.value / MOST_LENGTH);
    band->rate = count / band->curve.length.value;
    return band->curve.length.value > LEAST_LENGTH * band->curve.scatter.value;
}

/* What the band adds to the log-likelihood of the background, less its cost. */
static double weigh(const pp_band_fitter *fitter, const pp_band *band)
{
    pp_intensity_fit *fit = fitter->fit;
    pp_change change = change_for(fit, band);
    const double gain = fit->sites.kernels->gain(&change.leaves, fit->weights, fitter->background,
                                                 fitter->background, fit->scratch_at) -
                        change.count;
    pp_change_discard(&change);
    return gain - cost_of(band, &fit->prior);
}

/* EM would sharpen an edge only slowly, so this tries several profiles and widths outright. */
static void choose_profile(const pp_band_fitter *fitter, pp_band *band)
{
    static const double flatnesses[] = {1.5, 5, 12};
    static const double widenings[] = {0.8, 0.86, 0.93, 1, 1.07};
    const pp_band start = *band;
    double best = weigh(fitter, band);
    for (size_t f = 0; f < PP_COUNT_OF(flatnesses); f++) {
        for (size_t w = 0; w < PP_COUNT_OF(widenings); w++) {
            pp_band trial = start;
            trial.flatness = flatnesses[f];
            trial.curve.scatter.value *= widenings[w];
            const double net = weigh(fitter, &trial);
            if (net > best) {
                best = net;
                *band = trial;
            }
        }
        if (band->flatness != flatnesses[f]) {
            return;
        }
    }
}

bool pp_band_fit(const pp_band_fitter *fitter, pp_arena *scratch, pp_band *band)
{
    band->flatness = 0;
    for (size_t turn = 0, still = 0; turn < MOST_TURNS && still < 2; turn++) {
        for (size_t step = 0; step < STEPS_PER_TURN; step++) {
            if (!improve(fitter, scratch, band)) {
                return false;
            }
        }
        double moved = 0;
        for (size_t end = 0; end < 2 && !band->curve.closed; end++) {
            moved = pp_max(moved, pp_band_move_end(fitter, band));
        }
        still = moved < SETTLED * band->curve.scatter.value ? still + 1 : 0;
    }
    return true;
}

bool pp_band_fit_edges(const pp_band_fitter *fitter, pp_arena *scratch, pp_band *band)
{
    if (band->rate * pp_curve_length(&band->curve) > POINTS_FOR_EDGES) {
        choose_profile(fitter, band);
    }
    if (band->flatness > 0 && improve(fitter, scratch, band)) {
        choose_profile(fitter, band);
    }
    return !scratch->failed;
}
