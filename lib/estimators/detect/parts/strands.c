/* Ends are joined in pairs, the best fitting pair first. So at a fork the straighter way carries
 * the curve on, and the other becomes a curve of its own. */
#include "estimators/detect/parts/strands.h"

#include "estimators/detect/parts/parts.h"
#include "estimators/detect/parts/sharpness.h"
#include "numeric/order.h"

#include <math.h>

/* A piece has a direction if it is this many times as long as wide. */
#define SLENDER 1.8
/* Of the scale. The gap between two thicker bodies is no quiet stretch of one fault. */
#define THIN 0.04
/* The most that a curve turns from one strand to the next, in radians. It is half as much between
 * features. */
#define MOST_TURN 0.9
/* The longest gap between two strands, over the geometric mean of their lengths. */
#define LONGEST_GAP 1.0
/* Nor is it longer than this share of the scale, or than the scale between two bands that bend. */
#define GAP_OVER_SCALE 0.6
/* Two strands overlap by at most this share of the shorter. */
#define MOST_OVERLAP 0.7
/* Closer than this many joint standard deviations, two strands have hardly a valley between them.
 */
#define ALONGSIDE 2.0
/* A strand that lies on one this many times as long is a knot of it. */
#define MUCH_LONGER 3.0
#define PROBES ((size_t)8) /* along a strand */
/* Over a strand's length. Its course is not known better than this, however straight its points
 * lie. */
#define LEAST_SCATTER 0.004
/* Their tips may be this many standard deviations of their scatter apart sideways, and this share
 * of the gap. */
#define MOST_STEP 2.5
#define SPLAY 0.3
/* The most that the scatter changes from one strand to the next. */
#define MOST_THICKENING 4.0
/* A straight piece on a bend ends off it, by about this share of its length times the turn. */
#define SAGITTA 0.15
/* Strands that overlap at an angle cross. This share of the overlap times the angle counts as a
 * step. */
#define CROSSING 0.25
/* What the turn and the gap count for, beside the step, when pairs of ends compete. */
#define TURN_WEIGHT 2.0
#define GAP_WEIGHT 1.5
/* Strands with e times the points fit so much better, so that a stray streak does not divert a
 * fault. */
#define SIZE_PREFERENCE 0.5

bool pp_is_slender(const pp_piece *piece)
{
    return piece->band || piece->sds[0] >= SLENDER * piece->sds[1];
}

bool pp_is_thin(const pp_scene *scene, double scatter)
{
    return scatter < THIN * scene->fit->grid.scale;
}

/* A box ends sqrt(3) standard deviations from its mean. */
static pp_strand_end end_of(const pp_piece *piece, double sign)
{
    pp_strand_end end = {.straight = sqrt(12) * piece->sds[0], .partner = PP_NO_END};
    pp_piece_place(piece, (double[PP_SPACE]){sign * sqrt(3)}, end.tip);
    for (size_t j = 0; j < piece->dim; j++) {
        end.direction[j] = sign * piece->axes[0][j];
    }
    return end;
}

/* From one tile of a band to another. */
static double curvature_between(const pp_piece *inner, const pp_piece *outer)
{
    const double distance = sqrt(pp_squared_distance(inner->mean, outer->mean, 2));
    return distance > 0
               ? asin(pp_clamp(pp_dot(inner->axes[1], outer->axes[0], 2), -1, 1)) / distance
               : 0;
}

/* Tiles point from the first towards the last. */
static pp_strand strand_of(const pp_piece *pieces, size_t begin, size_t end)
{
    pp_strand strand = {begin, end, .scatter = pieces[begin].sds[1],
                        .feature = pieces[begin].feature,
                        .ends = {end_of(&pieces[begin], -1), end_of(&pieces[end - 1], 1)}};
    if (end - begin > 1) {
        strand.ends[0].curvature = curvature_between(&pieces[begin + 1], &pieces[begin]);
        strand.ends[1].curvature = curvature_between(&pieces[end - 2], &pieces[end - 1]);
    }
    for (size_t k = begin; k < end; k++) {
        strand.count += pieces[k].count;
        strand.length += sqrt(12) * pieces[k].sds[0];
    }
    strand.scatter = pp_max(strand.scatter, LEAST_SCATTER * strand.length);
    return strand;
}

/* The angle between two ends, less what their own bends would turn by across the gap. */
static double unexplained_angle(const pp_strand_end *from, const pp_strand_end *to, double angle)
{
    const double left =
        from->direction[1] * to->direction[0] - from->direction[0] * to->direction[1];
    const double turn =
        (from->curvature - to->curvature) / 2 * sqrt(pp_squared_distance(from->tip, to->tip, 2));
    return pp_min(angle, fabs(copysign(angle, left) - turn));
}

/* How two ends lie to each other. */
typedef struct {
    const pp_strand_end *from, *to;
    double angle;
    double gap;   /* along the mean of their directions; negative if they overlap */
    double aside; /* across that */
} junction;

static junction junction_of(const pp_strand *strands, pp_link ends, size_t dim)
{
    junction at = {.from = &strands[ends.a / 2].ends[ends.a % 2],
                   .to = &strands[ends.b / 2].ends[ends.b % 2]};
    at.angle = acos(pp_clamp(-pp_dot(at.from->direction, at.to->direction, dim), -1, 1));
    for (size_t j = 0; j < dim && at.angle < PP_PI / 2; j++) {
        at.gap += (at.to->tip[j] - at.from->tip[j]) *
                  (at.from->direction[j] - at.to->direction[j]) / (2 * cos(at.angle / 2));
    }
    at.aside =
        sqrt(pp_max(pp_squared_distance(at.from->tip, at.to->tip, dim) - at.gap * at.gap, 0));
    return at;
}

static bool may_bridge(const junction *at, const pp_strand *a, const pp_strand *b, double scale)
{
    const double shorter = pp_min(a->length, b->length);
    if (at->from->forks || at->to->forks) {
        return at->gap > -MOST_OVERLAP * shorter && at->gap < shorter / (double)PROBES;
    }
    const bool both_bend = at->from->curvature != 0 && at->to->curvature != 0;
    return at->gap > -MOST_OVERLAP * shorter &&
           at->gap < LONGEST_GAP * sqrt(a->length * b->length) &&
           at->gap < (both_bend ? 1 : GAP_OVER_SCALE) * scale;
}

/* The step sideways, as a share of what is allowed. */
static double step_of(const junction *at, double scatter)
{
    const double gap = pp_max(at->gap, 0);
    const double straight = pp_min(at->from->straight, at->to->straight) + gap;
    return (at->aside + CROSSING * at->angle * pp_max(-at->gap, 0)) /
           (MOST_STEP * scatter + SPLAY * gap + SAGITTA * at->angle * straight);
}

/* How badly two ends would carry on from each other, or INFINITY if they cannot. */
static double misfit(const pp_scene *scene, const pp_strand *strands, pp_link ends)
{
    const pp_strand *a = &strands[ends.a / 2];
    const pp_strand *b = &strands[ends.b / 2];
    const junction at = junction_of(strands, ends, scene->fit->dim);
    if (at.angle >= PP_PI / 2 || !may_bridge(&at, a, b, scene->fit->grid.scale)) {
        return INFINITY;
    }
    const double turn = unexplained_angle(at.from, at.to, at.angle) / MOST_TURN;
    const double step = step_of(&at, hypot(a->scatter, b->scatter));
    const double thickening = fabs(log(a->scatter / b->scatter)) / log(MOST_THICKENING);
    const bool may_meet = a->feature == b->feature ||
                          (2 * turn < 1 && pp_is_thin(scene, pp_max(a->scatter, b->scatter)));
    if (!may_meet || turn > 1 || step > 1 || thickening > 1) {
        return INFINITY;
    }
    return TURN_WEIGHT * turn + GAP_WEIGHT * fabs(at.gap) / pp_min(a->length, b->length) + step +
           thickening / 2 - SIZE_PREFERENCE * log(a->count * b->count);
}

static void join_ends(const pp_scene *scene, pp_strand *strands, size_t count)
{
    pp_piece *reaches = PP_NEW(scene->memory, pp_piece, 2 * count);
    for (size_t end = 0; end < 2 * count && reaches; end++) {
        const pp_strand *strand = &strands[end / 2];
        reaches[end] = pp_piece_round(scene->fit->dim, 1, strand->ends[end % 2].tip,
                                      pp_min(strand->length, scene->fit->grid.scale));
    }
    pp_list pairs = {.memory = scene->memory};
    pp_find_close_pairs(reaches, reaches ? 2 * count : 0, LONGEST_GAP, &pairs);
    const pp_link *links = pairs.items;
    pp_ranked *order = PP_NEW(scene->memory, pp_ranked, pairs.count);
    size_t possible = 0;
    for (size_t i = 0; i < pairs.count && order; i++) {
        const double badness = misfit(scene, strands, links[i]);
        if (isfinite(badness)) {
            order[possible++] = (pp_ranked){-badness, i};
        }
    }
    pp_sort_ranked(order, possible);
    for (size_t i = 0; i < possible; i++) {
        const pp_link link = links[order[i].index];
        size_t *first = &strands[link.a / 2].ends[link.a % 2].partner;
        size_t *second = &strands[link.b / 2].ends[link.b % 2].partner;
        if (*first == PP_NO_END && *second == PP_NO_END) {
            *first = link.b;
            *second = link.a;
        }
    }
}

/* Whether a point of piece `k` lies on a strand that runs the same way, and whose rank is above
 * `least`. `ranks` has that of each piece's strand, or 0. */
static bool is_on_strand(const pp_scene *scene, const double *ranks, double least, size_t k,
                         const double *point)
{
    const pp_piece *pieces = pp_fit_pieces(scene->fit);
    const pp_graph *graph = &scene->neighbours;
    for (size_t i = graph->starts[k]; i < graph->starts[k + 1]; i++) {
        const pp_piece *other = &pieces[graph->neighbours[i]];
        const double along = pp_piece_offset(other, 0, point);
        const double squared = pp_squared_distance(point, other->mean, other->dim) - along * along;
        const double radius = ALONGSIDE * hypot(other->sds[1], pieces[k].sds[1]);
        if (ranks[graph->neighbours[i]] > least && fabs(along) < sqrt(3) * other->sds[0] &&
            squared < radius * radius && other->sds[1] < MOST_THICKENING * pieces[k].sds[1] &&
            (other->sds[0] * (double)PROBES > pieces[k].sds[0] || other->band) &&
            pp_acute_angle(other->axes[0], pieces[k].axes[0], other->dim) < MOST_TURN / 2) {
            return true;
        }
    }
    return false;
}

/* How many of the strand's probes, from `first` up to `last`, lie on such strands. */
static size_t count_covered(const pp_scene *scene, const double *ranks, double least,
                            const pp_strand *strand, size_t first, size_t last)
{
    const double tiles = (double)(strand->end - strand->begin);
    size_t covered = 0;
    for (size_t i = first; i < last; i++) {
        const double place = tiles * ((double)i + 0.5) / (double)PROBES;
        const size_t k = strand->begin + (size_t)place;
        double point[PP_SPACE] = {0};
        pp_piece_place(&pp_fit_pieces(scene->fit)[k],
                       (double[PP_SPACE]){sqrt(12) * (place - floor(place) - 0.5)}, point);
        covered += is_on_strand(scene, ranks, least, k, point);
    }
    return covered;
}

/* The scatter about a real fault has long tails and its rate varies, so several strands often cover
 * one stretch. This drops those that denser ones cover, or with `by_length` much longer ones. */
static void drop_covered(const pp_scene *scene, bool by_length, pp_list *strands)
{
    pp_strand *items = strands->items;
    double *ranks = PP_NEW(scene->memory, double, scene->fit->pieces.count);
    if (!ranks) {
        return;
    }
    for (size_t s = 0; s < strands->count; s++) {
        for (size_t k = items[s].begin; k < items[s].end; k++) {
            ranks[k] = by_length ? items[s].length : items[s].count / items[s].length;
        }
    }
    size_t kept = 0;
    for (size_t s = 0; s < strands->count; s++) {
        const double least = ranks[items[s].begin] * (by_length ? MUCH_LONGER : 1);
        const size_t front = count_covered(scene, ranks, least, &items[s], 0, PROBES / 2);
        const size_t back = count_covered(scene, ranks, least, &items[s], PROBES / 2, PROBES);
        if (!by_length) {
            items[s].ends[0].forks = front > 1;
            items[s].ends[1].forks = back > 1;
        }
        if (front + back < PROBES / 2) {
            items[kept++] = items[s];
        }
    }
    strands->count = kept;
}

void pp_find_strands(const pp_scene *scene, pp_list *strands)
{
    const pp_piece *pieces = pp_fit_pieces(scene->fit);
    const size_t count = scene->fit->pieces.count;
    const double diffuse = pp_least_diffuse_scatter(scene, 1);
    for (size_t k = 0, end = 0; k < count; k = end) {
        end = pp_end_of_band(pieces, k, count);
        const pp_piece *piece = &pieces[k];
        if (piece->feature && !piece->part && pp_is_slender(piece) && piece->sds[1] < diffuse &&
            (piece->band || pp_is_crest(scene, k, 1)) && !pp_is_fringe(scene, k, end, 1)) {
            PP_PUSH(strands, pp_strand, strand_of(pieces, k, end));
        }
    }
    drop_covered(scene, false, strands);
    drop_covered(scene, true, strands);
    join_ends(scene, strands->items, strands->count);
}
