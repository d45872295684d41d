/* The edges of bands lie at a quarter of the length from the axis, and nearer by powers of sqrt(2).
 * A core is all that lies within one edge, and a side lies between that edge and one further out.
 */
#include "estimators/lines/judge.h"

#include "numeric/order.h"
#include "numeric/tails.h"

#include <string.h>

enum {
    WIDEST_CORE = 8, /* the edge at 1/64 of the length */
    EDGES = WIDEST_CORE + PP_CORE_WIDTHS,
    NARROWEST_SIDE = 4, /* in edges; it is 1.5 times as wide as the core */
    SHORTLIST = 3,
    FEWEST_PIECES = 16,
    ROWS = 16,   /* of cells about the core, in which clustering is measured */
    CELL_CAP = 8 /* the most that a cell counts for, in caps of a piece */
};

#define LEAST_CONTRAST 2.0 /* of a core over its narrowest sides */
#define DENSER_NEARBY 3.0  /* half a deviance, with a chance of 0.007 */
#define HOPELESS (-8.0)    /* a log p-value that is not worth weakening further */
#define CUT_SHORT 0.25     /* of the other side's area */

/* For the right side and the left, what lies within each edge. */
typedef struct {
    const pp_view *view;
    pp_strip outer;
    size_t found,
        central; /* points in view->found; the first are the free ones of the widest core */
    bool clipped;
    double counts[2][EDGES];
    double areas[2][EDGES]; /* 0 until needed */
    double taken[EDGES];    /* of the counts of both sides */
} bands;

typedef struct {
    double count, area;
} region;

static double edge_of(const bands *self, size_t edge)
{
    return self->outer.half_width * (edge % 2 ? sqrt(0.5) : 1) / (double)(1U << (edge / 2));
}

/* The innermost edge that a point is within, from the exponent of its squared distance. */
static size_t band_of(double share_of_outer)
{
    const double squared = share_of_outer * share_of_outer;
    uint64_t bits = 0;
    memcpy(&bits, &squared, sizeof bits);
    return pp_min_size(1022 - pp_min_size(bits >> 52, 1022), EDGES - 1);
}

static void count_bands(bands *self, const uint32_t *anchors)
{
    const pp_view *view = self->view;
    self->found = pp_strip_gather(&self->outer, &view->plane->tree, view->found);
    const double per_width = 1 / self->outer.half_width;
    uint32_t counts[2][EDGES] = {{0}};
    for (size_t i = 0; i < self->found; i++) {
        const pp_offset point = view->found[i];
        const size_t band = band_of(point.across * per_width);
        if (point.position == anchors[0] || point.position == anchors[1]) {
            continue;
        }
        counts[point.across > 0][band]++;
        if (band >= WIDEST_CORE && view->taken[point.position]) {
            self->taken[band]++;
        } else if (band >= WIDEST_CORE) {
            view->found[i] = view->found[self->central];
            view->found[self->central++] = point;
        }
    }
    for (size_t edge = EDGES; edge-- > 0;) {
        for (size_t side = 0; side < 2; side++) {
            self->counts[side][edge] =
                counts[side][edge] + (edge + 1 < EDGES ? self->counts[side][edge + 1] : 0);
        }
        self->taken[edge] += edge + 1 < EDGES ? self->taken[edge + 1] : 0;
    }
}

static double full_area(const bands *self, size_t edge)
{
    return 2 * self->outer.half_length * edge_of(self, edge);
}

static double area_within(bands *self, size_t side, size_t edge)
{
    if (!self->clipped) {
        return full_area(self, edge);
    }
    if (self->areas[side][edge] == 0) {
        const double reach = edge_of(self, edge);
        self->areas[side][edge] = pp_strip_area_in(&self->outer, side ? 0 : -reach,
                                                   side ? reach : 0, &self->view->plane->window);
    }
    return self->areas[side][edge];
}

static region side_between(bands *self, size_t side, size_t inner, size_t outer)
{
    return (region){self->counts[side][outer] - self->counts[side][inner],
                    pp_max(area_within(self, side, outer) - area_within(self, side, inner), 0)};
}

/* Half the binomial deviance of a part being denser than the rest of the whole. */
static double denser_by(region part, region whole)
{
    const double expected = whole.count * part.area / whole.area;
    const double rest = whole.count - part.count;
    if (!(part.count > expected && expected > 0)) {
        return 0;
    }
    return part.count * log(part.count / expected) +
           (rest > 0 ? rest * log(rest / (whole.count - expected)) : 0);
}

/* The widest side that is no denser near the core than further out (after Lepski 1990). */
static region choose_side(bands *self, size_t side, size_t core)
{
    region chosen = side_between(self, side, core, 0);
    for (size_t outer = 2 - core % 2; outer + NARROWEST_SIDE <= core; outer += 2) {
        const region nearer = side_between(self, side, core, outer);
        if (denser_by(nearer, chosen) > DENSER_NEARBY) {
            chosen = nearer;
        }
    }
    return chosen;
}

uint32_t pp_piece_cap(const uint32_t *counts, size_t pieces)
{
    for (uint32_t cap = UINT32_MAX;;) {
        uint64_t total = 0;
        for (size_t i = 0; i < pieces; i++) {
            total += counts[i] < cap ? counts[i] : cap;
        }
        const double mean = (double)total / (double)pieces;
        const uint32_t next = (uint32_t)pp_max(mean + 2 * sqrt(mean), 1);
        if (next >= cap) {
            return cap;
        }
        cap = next;
    }
}

size_t pp_pieces_of(const pp_plane *plane, const pp_strip *strip)
{
    const double least = pp_max(2 * strip->half_width, pp_plane_blur(plane, strip->direction));
    return (size_t)pp_clamp(2 * strip->half_length / least + 0.5, 1, PP_MOST_PIECES);
}

static double capped_count(const bands *self, const pp_strip *core, uint32_t *cap)
{
    const size_t pieces = pp_pieces_of(self->view->plane, core);
    uint32_t counts[PP_MOST_PIECES] = {0};
    for (size_t i = 0; i < self->central && pieces >= FEWEST_PIECES; i++) {
        const pp_offset point = self->view->found[i];
        counts[pp_piece_at(point.along, core->half_length, pieces)] +=
            fabs(point.across) < core->half_width;
    }
    *cap = pp_piece_cap(counts, pieces);
    double total = 0;
    for (size_t i = 0; i < pieces; i++) {
        total += pp_min(counts[i], *cap);
    }
    return total;
}

/* The variance of counts beside the core over their mean, or 1 if within two standard errors of it.
 * Cells are as wide as the core and two pieces long. Each is compared with the next but one, so
 * that a trend or a parallel line adds nothing. */
static double dispersion(const bands *self, const pp_strip *core, uint32_t cap)
{
    const size_t columns = pp_pieces_of(self->view->plane, core) / 2;
    uint32_t cells[ROWS][PP_MOST_PIECES / 2] = {{0}};
    for (size_t i = 0; i < self->found; i++) {
        const pp_offset point = self->view->found[i];
        const double out = (fabs(point.across) / core->half_width - 1) / 2;
        if (out >= 0 && 2 * out < ROWS) {
            uint32_t *cell = &cells[2 * (size_t)out + (point.across > 0)]
                                   [pp_piece_at(point.along, core->half_length, columns)];
            *cell += *cell < CELL_CAP * cap;
        }
    }
    double squares = 0;
    double total = 0;
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t i = 2; i < columns; i++) {
            const double change = (double)cells[row][i] - cells[row][i - 2];
            squares += change * change;
            total += (double)cells[row][i] + cells[row][i - 2];
        }
    }
    const double ratio = squares / pp_max(total, 1);
    return ratio > 1 + 2 * sqrt(3.0 / (double)(ROWS * columns)) ? ratio : 1;
}

double pp_core_log_p(double core_count, double core_area, double side_count, double side_area)
{
    return core_area > 0 ? pp_log_binomial_tail(core_count, core_count + side_count,
                                                core_area / (core_area + side_area))
                         : 0;
}

static double free_count(const bands *self, size_t edge)
{
    return self->counts[0][edge] + self->counts[1][edge] - self->taken[edge];
}

/* The core must be denser than each side, so its p-value is the larger of the two. A side that the
 * window cuts short has too few points for that, and is only held to the least contrast. Where the
 * clutter comes in clumps, all counts are divided by its dispersion. */
static pp_verdict judge_width(bands *self, size_t edge)
{
    pp_verdict verdict = {self->outer, -INFINITY, 0};
    verdict.strip.half_width = edge_of(self, edge);
    uint32_t cap = 0;
    const region core = {capped_count(self, &verdict.strip, &cap),
                         area_within(self, 0, edge) + area_within(self, 1, edge)};
    region sides[2];
    size_t count = 0;
    for (size_t side = 0; side < 2; side++) {
        const region nearest = side_between(self, side, edge, edge - NARROWEST_SIDE);
        if (core.count * nearest.area < LEAST_CONTRAST * nearest.count * core.area) {
            verdict.log_p = 0;
        }
        if (area_within(self, side, 0) >= CUT_SHORT * area_within(self, 1 - side, 0)) {
            const region beside = sides[count++] = choose_side(self, side, edge);
            verdict.log_p = pp_max(verdict.log_p,
                                   pp_core_log_p(core.count, core.area, beside.count, beside.area));
            verdict.rate = pp_max(verdict.rate, pp_max(beside.count, 0.5) /
                                                    pp_max(beside.area, full_area(self, edge)));
        }
    }
    const double clump = verdict.log_p < HOPELESS ? dispersion(self, &verdict.strip, cap) : 1;
    for (size_t i = 0; i < count && clump > 1; i++) {
        verdict.log_p = pp_max(verdict.log_p, pp_core_log_p(core.count / clump, core.area,
                                                            sides[i].count / clump, sides[i].area));
    }
    return verdict;
}

pp_verdict pp_judge(const pp_view *view, pp_strip axis, const uint32_t *anchors)
{
    bands self = {.view = view, .outer = axis};
    self.outer.half_width = axis.half_length / 2;
    const double area = pp_strip_area_in(&self.outer, -self.outer.half_width, self.outer.half_width,
                                         &view->plane->window);
    self.clipped = area < 2 * full_area(&self, 0) * (1 - 1e-9);
    count_bands(&self, anchors);

    /* Only the widths that stand out most from their neighbourhood are tested in full. */
    pp_ranked widths[PP_CORE_WIDTHS];
    for (size_t i = 0; i < PP_CORE_WIDTHS; i++) {
        const size_t edge = WIDEST_CORE + i;
        const double core = free_count(&self, edge);
        const size_t outer = edge - (core > 50 ? WIDEST_CORE : edge);
        const double around = self.counts[0][outer] + self.counts[1][outer];
        widths[i] = (pp_ranked){denser_by((region){core, edge_of(&self, edge)},
                                          (region){around, edge_of(&self, outer)}),
                                edge};
    }
    pp_verdict best = {.log_p = INFINITY};
    for (size_t i = pp_keep_highest(widths, PP_CORE_WIDTHS, SHORTLIST); i-- > 0;) {
        const pp_verdict verdict = judge_width(&self, widths[i].index);
        best = verdict.log_p <= best.log_p ? verdict : best;
    }
    return best;
}
