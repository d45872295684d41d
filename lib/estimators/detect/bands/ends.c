/* Where a band ends. Its last stretch is replaced by the most likely of a fan of circular arcs,
 * each of which stops where its gain in log-likelihood is highest. Lengths are in standard
 * deviations of the band's scatter. */
#include "estimators/detect/bands/band.h"

#include <math.h>
#include <string.h>

/* Along a sparse band they are in this share of the spacing of its points, if that is more. */
#define LEAST_UNIT 0.2
/* The length that is replaced. */
#define STRETCH 8.0
/* The arcs are half as long as the band, within these limits. */
#define SHORTEST_ARC 24.0
#define LONGEST_ARC 64.0
/* The middle arc keeps the band's bend. The tips of the others are multiples of this far from its
 * tip, and each arc further out costs so much more. A wider fan would let a band jump to the curve
 * beside it. */
#define TIP_SPACING 2.0
#define BEND_COST 1.0
/* The two ends close up if they come this near. */
#define CLOSING_GAP 6.0

enum { ARCS_EACH_SIDE = 3, ARCS = 2 * ARCS_EACH_SIDE + 1, STEPS = 64, NODES = 48 };

typedef struct {
    double origin[PP_SPACE], tangent[2]; /* where the arcs start */
    double kept;                         /* the length of the band before that */
    double length, curvatures[ARCS];
    double gains[ARCS][STEPS]; /* of the points beside each step of each arc */
} fan;

static void aim_fan(const pp_band *band, fan *arcs)
{
    const pp_curve *curve = &band->curve;
    const double unit = pp_max(curve->scatter.value, LEAST_UNIT / band->rate);
    const double scatter = curve->scatter.value;
    const double length = pp_curve_length(curve);
    arcs->kept = length - pp_min(STRETCH * unit, length / 4);
    arcs->length = pp_clamp(length / 2, SHORTEST_ARC * unit, LONGEST_ARC * unit);
    /* The circle through three points of the band gives the bend and the tangent. */
    const double span = pp_min(arcs->kept, arcs->length) / 2;
    pp_curve last = {.dim = 2, .count = 3};
    for (size_t i = 0; i < 3; i++) {
        pp_curve_at(curve, arcs->kept - (double)(2 - i) * span, last.nodes[i]);
    }
    const double turn = pp_curve_turn(&last);
    const double heading =
        turn / 2 + atan2(last.nodes[2][1] - last.nodes[1][1], last.nodes[2][0] - last.nodes[1][0]);
    memcpy(arcs->origin, last.nodes[2], sizeof arcs->origin);
    arcs->tangent[0] = cos(heading);
    arcs->tangent[1] = sin(heading);
    /* An arc that turned much more than 1.5 radians would curl back on itself. */
    arcs->length = pp_min(arcs->length, 1.5 * span / pp_max(fabs(turn), 1e-9));
    const double spacing = 2 * TIP_SPACING * scatter / (arcs->length * arcs->length);
    for (int arc = 0; arc < ARCS; arc++) {
        arcs->curvatures[arc] = turn / span + (arc - ARCS_EACH_SIDE) * spacing;
    }
}

/* `odds` is the band's greatest intensity over the point's background. */
static void add_point(fan *arcs, const double *point, double scatter, double odds, double weight)
{
    const double x = point[0] - arcs->origin[0];
    const double y = point[1] - arcs->origin[1];
    const double left = arcs->tangent[0] * y - arcs->tangent[1] * x;
    const double squared = x * x + y * y;
    if (arcs->tangent[0] * x + arcs->tangent[1] * y < 0) {
        return;
    }
    for (size_t arc = 0; arc < ARCS; arc++) {
        const double curvature = arcs->curvatures[arc];
        const double across = left - curvature * squared / 2;
        if (fabs(across) < PP_PIECE_REACH * scatter) {
            const double chord = sqrt(pp_max(squared - across * across, 0));
            const double step =
                chord * (1 + curvature * curvature * squared / 24) / arcs->length * STEPS;
            if (step < STEPS) {
                const double score = across / scatter;
                arcs->gains[arc][(size_t)step] += weight * log(1 + odds * exp(-score * score / 2));
            }
        }
    }
}

static void add_points(const pp_band_fitter *fitter, const pp_band *band, fan *arcs)
{
    const pp_intensity_fit *fit = fitter->fit;
    const double scatter = band->curve.scatter.value;
    const double middle[] = {arcs->origin[0] + arcs->tangent[0] * arcs->length / 2,
                             arcs->origin[1] + arcs->tangent[1] * arcs->length / 2};
    const pp_piece region = pp_piece_round(2, 1, middle, arcs->length);
    const pp_leaves leaves = pp_leaves_within(&fit->sites, &region, 0.8, 0); /* holds the arcs */
    const double peak = band->rate / (PP_ROOT_TWO_PI * scatter);
    for (size_t leaf = 0; leaf < leaves.count; leaf++) {
        for (size_t at = leaves.firsts[leaf]; at < pp_leaf_end(&leaves, leaf); at++) {
            double point[PP_SPACE] = {0};
            pp_kdtree_point(leaves.tree, at, point);
            add_point(arcs, point, scatter, peak / fitter->background[at], fit->weights[at]);
        }
    }
}

void pp_point_on_arc(const double *origin, const double *tangent, double curvature, double along,
                     double *point)
{
    const double half_turn = curvature * along / 2;
    const double chord = half_turn == 0 ? along : along * sin(half_turn) / half_turn;
    point[0] = origin[0] + chord * (cos(half_turn) * tangent[0] - sin(half_turn) * tangent[1]);
    point[1] = origin[1] + chord * (cos(half_turn) * tangent[1] + sin(half_turn) * tangent[0]);
}

/* Returns the length of the best arc. */
static double choose_arc(const fan *arcs, double rate, size_t *chosen)
{
    const double step_length = arcs->length / STEPS;
    double best = 0;
    double length = 0;
    *chosen = ARCS_EACH_SIDE;
    for (size_t arc = 0; arc < ARCS; arc++) {
        double gain = -BEND_COST * fabs((double)arc - ARCS_EACH_SIDE);
        for (size_t step = 0; step < STEPS; step++) {
            gain += arcs->gains[arc][step] - rate * step_length;
            if (gain > best) {
                best = gain;
                length = (double)(step + 1) * step_length;
                *chosen = arc;
            }
        }
    }
    return length;
}

/* Shortens the arc to where it meets the band's first node, and returns whether it does. */
static bool meets_start(const pp_curve *curve, const fan *arcs, size_t arc, double *length)
{
    const double gap = CLOSING_GAP * curve->scatter.value;
    for (size_t step = 0; step < STEPS && fabs(pp_curve_turn(curve)) > PP_PI; step++) {
        const double along = *length * (double)(step + 1) / STEPS;
        double point[PP_SPACE] = {0};
        pp_point_on_arc(arcs->origin, arcs->tangent, arcs->curvatures[arc], along, point);
        if (pp_squared_distance(point, curve->nodes[0], 2) < gap * gap) {
            *length = along;
            return true;
        }
    }
    return false;
}

double pp_band_move_end(const pp_band_fitter *fitter, pp_band *band)
{
    const pp_curve old = band->curve;
    fan arcs = {0};
    aim_fan(band, &arcs);
    add_points(fitter, band, &arcs);
    size_t arc = 0;
    double length = choose_arc(&arcs, band->rate, &arc);
    band->curve.closed = meets_start(&old, &arcs, arc, &length);
    band->curve.count = NODES;
    for (size_t node = 0; node < NODES; node++) {
        const double along = (arcs.kept + length) * (double)node / (NODES - 1);
        double *point = band->curve.nodes[NODES - 1 - node];
        if (along <= arcs.kept) {
            pp_curve_at(&old, along, point);
        } else {
            pp_point_on_arc(arcs.origin, arcs.tangent, arcs.curvatures[arc], along - arcs.kept,
                            point);
        }
    }
    return fabs(arcs.kept + length - pp_curve_length(&old));
}
