/* The edges of bands lie at a quarter of the length from the axis, and nearer by powers of sqrt(2).
 * A core is all that lies within one edge, and a side lies between that edge and one further out.
 */
#include "estimators/lines/strip_test.h"

#include "numeric/order.h"
#include "numeric/tails.h"

#include <string.h>

/* The guards against clusters are not in the paper, and their constants are design choices. They
 * can only raise a p-value, so a change trades the power to find lines against false alarms on
 * clustered patterns. bench/lines.py measures both. */
enum {
    /* This edge lies 1/64 of the length from the axis, which leaves sides 7.5 cores wide. */
    WIDEST_CORE = 8,
    EDGES = WIDEST_CORE + PP_CORE_WIDTHS,
    /* Four edges out is four times as far, which makes a side 1.5 times as wide as the core. */
    NARROWEST_SIDE = 4,
    /* A full test costs several binomial tails, so only this many widths get one. */
    SHORTLIST = 3,
    /* A core with more points than this is ranked against its near surroundings, which then hold
     * enough points too. A sparser core is ranked against the whole strip. */
    POPULOUS_CORE = 50,
    /* A core with fewer pieces spans few cells of the rounding, and is given no count. */
    FEWEST_PIECES = 16,
    /* Clustering is measured in this many rows of cells, half on each side of the core. */
    ROWS = 16,
    /* A cell counts for at most this many caps of a piece, so that one pile cannot set the
     * dispersion. */
    CELL_CAP = 8
};

/* A core must be this many times as dense as its narrowest sides. Among very many points, the crest
 * of a broad ridge would otherwise be significant. */
#define LEAST_CONTRAST 2.0

/* An even side exceeds this half deviance with a chance of 0.007. */
#define DENSER_NEARBY 3.0

/* Dispersion is measured only below this log p-value. At the default error rate, even 10 points
 * need a log p-value of -10 to make a line. */
#define WORTH_CHECKING_LOG_P (-8.0)

/* A side with less than this share of the other side's area holds too few points for a test. */
#define LEAST_SIDE_SHARE 0.25

/* For the right side and the left, what lies within each edge. */
typedef struct {
    const pp_strip_finder *finder;
    pp_strip outer;
    size_t found;   /* the number of points in finder->found */
    size_t central; /* so many at its front lie in the widest core and belong to no line yet */
    bool clipped;   /* whether the window cuts the strip */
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

/* Returns the innermost edge that a point is within. Edge k lies at 2^(-k/2) of the outer edge, so
 * this is floor(-log2(share^2)), except that a point exactly on an edge falls outside it. It runs
 * for every point of every strip, so the logarithm is read from the exponent of the IEEE 754
 * double: that field is 1022 for a number in [1/2, 1), and one less for each halving. */
static size_t band_of(double share_of_outer)
{
    enum { FRACTION_BITS = 52, EXPONENT_OF_HALF = 1022 };
    const double squared = share_of_outer * share_of_outer;
    uint64_t bits = 0;
    memcpy(&bits, &squared, sizeof bits);
    const size_t exponent = pp_min_size(bits >> FRACTION_BITS, EXPONENT_OF_HALF);
    return pp_min_size(EXPONENT_OF_HALF - exponent, EDGES - 1);
}

static void count_bands(bands *self, const uint32_t *anchors)
{
    const pp_strip_finder *finder = self->finder;
    self->found = pp_strip_gather(&self->outer, &finder->plane->tree, finder->found);
    const double per_width = 1 / self->outer.half_width;
    uint32_t counts[2][EDGES] = {{0}};
    for (size_t i = 0; i < self->found; i++) {
        const pp_offset point = finder->found[i];
        const size_t band = band_of(point.across * per_width);
        if (point.position == anchors[0] || point.position == anchors[1]) {
            continue;
        }
        counts[point.across > 0][band]++;
        if (band >= WIDEST_CORE && finder->taken[point.position]) {
            self->taken[band]++;
        } else if (band >= WIDEST_CORE) {
            finder->found[i] = finder->found[self->central];
            finder->found[self->central++] = point;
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
                                                   side ? reach : 0, &self->finder->plane->window);
    }
    return self->areas[side][edge];
}

static region side_between(bands *self, size_t side, size_t inner, size_t outer)
{
    return (region){self->counts[side][outer] - self->counts[side][inner],
                    pp_max(area_within(self, side, outer) - area_within(self, side, inner), 0)};
}

/* Returns half the binomial deviance of a part against the rest of the whole, or 0 if the part is
 * not the denser. */
static double density_deviance(region part, region whole)
{
    const double expected = whole.count * part.area / whole.area;
    const double rest = whole.count - part.count;
    if (!(part.count > expected && expected > 0)) {
        return 0;
    }
    return part.count * log(part.count / expected) +
           (rest > 0 ? rest * log(rest / (whole.count - expected)) : 0);
}

/* Returns the widest side that is no denser near the core than further out (after Lepski 1990). */
static region choose_side(bands *self, size_t side, size_t core)
{
    region chosen = side_between(self, side, core, 0);
    for (size_t outer = 2 - core % 2; outer + NARROWEST_SIDE <= core; outer += 2) {
        const region nearer = side_between(self, side, core, outer);
        if (density_deviance(nearer, chosen) > DENSER_NEARBY) {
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
    const double least =
        pp_max(2 * strip->half_width, pp_plane_cell_extent(plane, strip->direction));
    return (size_t)pp_clamp(2 * strip->half_length / least + 0.5, 1, PP_MOST_PIECES);
}

static double capped_count(const bands *self, const pp_strip *core, uint32_t *cap)
{
    const size_t pieces = pp_pieces_of(self->finder->plane, core);
    uint32_t counts[PP_MOST_PIECES] = {0};
    for (size_t i = 0; i < self->central && pieces >= FEWEST_PIECES; i++) {
        const pp_offset point = self->finder->found[i];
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

/* Returns the variance of the counts beside the core over their mean, or 1 if the ratio is within
 * two standard errors of 1. Cells are as wide as the core and two pieces long. Each is compared
 * with the next but one, so that a trend or a parallel line adds nothing. */
static double dispersion(const bands *self, const pp_strip *core, uint32_t cap)
{
    const size_t columns = pp_pieces_of(self->finder->plane, core) / 2;
    uint32_t cells[ROWS][PP_MOST_PIECES / 2] = {{0}};
    for (size_t i = 0; i < self->found; i++) {
        const pp_offset point = self->finder->found[i];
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
    /* For Poisson counts each term has a variance of about 2, and sharing cells adds another 1. */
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
static pp_tested_strip test_width(bands *self, size_t edge)
{
    pp_tested_strip tested = {self->outer, -INFINITY, 0};
    tested.strip.half_width = edge_of(self, edge);
    uint32_t cap = 0;
    const region core = {capped_count(self, &tested.strip, &cap),
                         area_within(self, 0, edge) + area_within(self, 1, edge)};
    region sides[2];
    size_t count = 0;
    for (size_t side = 0; side < 2; side++) {
        const region nearest = side_between(self, side, edge, edge - NARROWEST_SIDE);
        if (core.count * nearest.area < LEAST_CONTRAST * nearest.count * core.area) {
            tested.log_p = 0;
        }
        if (area_within(self, side, 0) >= LEAST_SIDE_SHARE * area_within(self, 1 - side, 0)) {
            const region beside = sides[count++] = choose_side(self, side, edge);
            tested.log_p = pp_max(tested.log_p,
                                  pp_core_log_p(core.count, core.area, beside.count, beside.area));
            /* An empty side counts as half a point, which keeps the rate positive. */
            tested.rate = pp_max(tested.rate, pp_max(beside.count, 0.5) /
                                                  pp_max(beside.area, full_area(self, edge)));
        }
    }
    const double clumping =
        tested.log_p < WORTH_CHECKING_LOG_P ? dispersion(self, &tested.strip, cap) : 1;
    for (size_t i = 0; i < count && clumping > 1; i++) {
        tested.log_p =
            pp_max(tested.log_p, pp_core_log_p(core.count / clumping, core.area,
                                               sides[i].count / clumping, sides[i].area));
    }
    return tested;
}

pp_tested_strip pp_test_axis(const pp_strip_finder *finder, pp_strip axis, const uint32_t *anchors)
{
    bands self = {.finder = finder, .outer = axis};
    self.outer.half_width = axis.half_length / 2;
    const double area = pp_strip_area_in(&self.outer, -self.outer.half_width, self.outer.half_width,
                                         &finder->plane->window);
    self.clipped = area < 2 * full_area(&self, 0) * (1 - 1e-9);
    count_bands(&self, anchors);

    /* Only the widths that stand out most from their neighbourhood are tested in full. */
    pp_ranked widths[PP_CORE_WIDTHS];
    for (size_t i = 0; i < PP_CORE_WIDTHS; i++) {
        const size_t edge = WIDEST_CORE + i;
        const double core = free_count(&self, edge);
        const size_t outer = core > POPULOUS_CORE ? edge - WIDEST_CORE : 0;
        const double around = self.counts[0][outer] + self.counts[1][outer];
        widths[i] = (pp_ranked){density_deviance((region){core, edge_of(&self, edge)},
                                                 (region){around, edge_of(&self, outer)}),
                                edge};
    }
    pp_tested_strip best = {.log_p = INFINITY};
    for (size_t i = pp_keep_highest(widths, PP_CORE_WIDTHS, SHORTLIST); i-- > 0;) {
        const pp_tested_strip tested = test_width(&self, widths[i].index);
        if (tested.log_p <= best.log_p) {
            best = tested;
        }
    }
    return best;
}
