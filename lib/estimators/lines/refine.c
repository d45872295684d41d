#include "estimators/lines/refine.h"

#include "numeric/order.h"

/* These constants steer the fit of a strip. They are design choices that bear on the power to find
 * a line and on its ends. The error rate does not rest on them, because the strip is tested afresh.
 */
enum {
    MOST_ROUNDS = 12,   /* ends a fit whose members alternate and never settle */
    FEWEST_MEMBERS = 4, /* any two points lie on a line, and three leave one degree of freedom */
    FLANK = 8,          /* so many half widths on each side give the local density */
    WIDTH_STEPS = 8,    /* the widths that are tried within one half width */
    MOST_WIDENING = 3,  /* the factor by which one round may widen a strip */
    ANCHORS = 4         /* the points that are tried at each end, which makes 16 tests */
};

/* The bounds on a strip's half width over its half length. The lower is under half of the thinnest
 * core that is tested, and gives exactly collinear points an area. The upper is about three times
 * the widest core, and stops a strip from growing over a cluster. */
#define LEAST_ASPECT 4e-6
#define GREATEST_ASPECT 0.1

/* The bounds on the contrast, the density of a line over that of the clutter, which choose_length
 * assumes. Each point scores log(contrast), so at a contrast of 1 or less no run would score at
 * all. With no clutter the contrast would be unbounded, and one stray point would pay for a gap of
 * any length. */
#define LEAST_CONTRAST 1.5
#define GREATEST_CONTRAST 100.0

/* One piece costs a run at most this many times the cap on a piece's count. Without a limit, a
 * dense cluster on the flank of a single piece would cut the line in two. */
#define GREATEST_PIECE_COST 4

/* A strip is widened to where its Gaussian profile has fallen by at most this much in its
 * logarithm. That is 3.5 standard deviations out, and holds all but 0.05 % of a line's points. */
#define GREATEST_LOG_FALL 6

/* An anchor on the edge of the strip ranks with one on the axis that is this share of the half
 * length further from the end. */
#define OFF_AXIS_COST 0.25

/* A strip is made larger by this factor, so that rounding cannot drop its outermost points. */
#define MARGIN (1 + 1e-6)

static const uint32_t no_anchors[2] = {PP_NO_POINT, PP_NO_POINT};

/* The points about a strip that no line has taken, out to twice its length. They are counted in
 * pieces along it. */
typedef struct {
    pp_strip strip, reach;
    pp_offset *points;
    size_t count, pieces;
    uint32_t core[2 * PP_MOST_PIECES], flanks[2 * PP_MOST_PIECES];
    uint32_t cap;
} corridor;

static size_t gather_free(const pp_strip_finder *finder, const pp_strip *strip)
{
    const size_t found = pp_strip_gather(strip, &finder->plane->tree, finder->found);
    size_t count = 0;
    for (size_t i = 0; i < found; i++) {
        finder->found[count] = finder->found[i];
        count += !finder->taken[finder->found[i].position];
    }
    return count;
}

static size_t piece_of(const corridor *self, pp_offset point)
{
    return pp_piece_at(point.along, self->reach.half_length, self->pieces);
}

static void fill_corridor(const pp_strip_finder *finder, const pp_strip *strip, corridor *self)
{
    *self = (corridor){.strip = *strip, .reach = *strip, .points = finder->found};
    self->reach.half_length *= 2;
    self->reach.half_width *= FLANK + 1;
    self->pieces = 2 * pp_pieces_of(finder->plane, strip);
    self->count = gather_free(finder, &self->reach);
    for (size_t i = 0; i < self->count; i++) {
        const pp_offset point = self->points[i];
        if (fabs(point.across) <= strip->half_width) {
            self->core[piece_of(self, point)]++;
        } else {
            self->flanks[piece_of(self, point)]++;
        }
    }
    /* The middle half of the pieces is the strip itself. */
    self->cap = pp_piece_cap(self->core + self->pieces / 4, self->pieces / 2);
}

/* Points in a piece over the cap share its weight. */
static double weight_of(const corridor *self, pp_offset point)
{
    return self->cap / pp_max(self->core[piece_of(self, point)], self->cap);
}

/* Keeps the points in the run of pieces with the greatest Poisson likelihood ratio, which Kadane's
 * scan finds. Half of a piece's expectation is from the overall rate, and half from its own flanks.
 */
static void choose_length(corridor *self, double rate)
{
    /* The area of a strip is four times its half length times its half width. */
    const double expected =
        rate * 4 * self->reach.half_length * self->strip.half_width / (double)self->pieces;
    double mean = 0;
    for (size_t i = self->pieces / 4; i < self->pieces / 4 + self->pieces / 2; i++) {
        mean += pp_min(self->core[i], self->cap) * 2 / (double)self->pieces;
    }
    const double contrast = pp_clamp(mean / expected, LEAST_CONTRAST, GREATEST_CONTRAST);
    double best = 0;
    double sum = 0;
    size_t run[2] = {0, 0};
    for (size_t i = 0, begin = 0; i < self->pieces; i++) {
        if (!(sum > 0)) {
            begin = i;
        }
        const double local =
            (pp_max(expected, mean / GREATEST_CONTRAST) + (double)self->flanks[i] / FLANK) / 2;
        sum = pp_max(sum, 0) + pp_min(self->core[i], self->cap) * log(contrast) -
              pp_min((contrast - 1) * local, GREATEST_PIECE_COST * self->cap);
        if (sum > best) {
            best = sum;
            run[0] = begin;
            run[1] = i + 1;
        }
    }
    const size_t count = self->count;
    self->count = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t piece = piece_of(self, self->points[i]);
        self->points[self->count] = self->points[i];
        self->count += piece >= run[0] && piece < run[1];
    }
    self->strip.half_length =
        self->reach.half_length * (double)(run[1] - run[0]) / (double)self->pieces;
}

/* Returns the half width within which the count most exceeds what the clutter would give. */
static double choose_width(const corridor *self, double rate)
{
    const double step = self->strip.half_width / WIDTH_STEPS;
    double weights[MOST_WIDENING * WIDTH_STEPS + 1] = {0};
    for (size_t i = 0; i < self->count; i++) {
        weights[(size_t)pp_min(fabs(self->points[i].across) / step, MOST_WIDENING * WIDTH_STEPS)] +=
            weight_of(self, self->points[i]);
    }
    double within = weights[0];
    double best = 0;
    double chosen = self->strip.half_width;
    for (size_t i = 1; i + 1 < PP_COUNT_OF(weights); i++) {
        const double reach = step * (double)(i + 1);
        within += weights[i];
        const double deviance =
            pp_excess_deviance(within, 4 * rate * reach * self->strip.half_length);
        if (deviance > best && reach <= GREATEST_ASPECT * self->strip.half_length) {
            best = deviance;
            chosen = reach;
        }
    }
    return chosen;
}

/* Stretches a fitted line to hold the points. */
static pp_strip stretch(pp_strip fitted, const pp_strip *seen_from, const pp_offset *points,
                        size_t count)
{
    double ends[2] = {INFINITY, -INFINITY};
    double reach = 0;
    for (size_t i = 0; i < count; i++) {
        double point[2];
        pp_strip_point(seen_from, points[i].along, points[i].across, point);
        const pp_offset offset = pp_strip_offset(&fitted, point[0], point[1]);
        ends[0] = pp_min(ends[0], offset.along);
        ends[1] = pp_max(ends[1], offset.along);
        reach = pp_max(reach, fabs(offset.across));
    }
    pp_strip strip = fitted;
    pp_strip_point(&fitted, (ends[0] + ends[1]) / 2, 0, strip.centre);
    strip.half_length = (ends[1] - ends[0]) / 2 * MARGIN + 1e-15;
    strip.half_width = pp_max(reach * MARGIN, LEAST_ASPECT * strip.half_length);
    return strip;
}

pp_strip pp_enclose(const pp_strip *seen_from, const pp_offset *points, size_t count)
{
    pp_offset_sums sums = {0};
    for (size_t i = 0; i < count; i++) {
        pp_offset_sums_add(&sums, points[i], 1);
    }
    return stretch(pp_strip_fit(seen_from, &sums), seen_from, points, count);
}

/* Chooses the length, the width and the axis once. Returns the number of members. The
 * width is at least where a Gaussian profile with their scatter falls to the rate of the clutter.
 */
static size_t refit_strip(const pp_strip_finder *finder, double rate, pp_strip *strip)
{
    corridor self;
    fill_corridor(finder, strip, &self);
    choose_length(&self, rate);
    if (self.count < FEWEST_MEMBERS) {
        return 0;
    }
    const double half_width = choose_width(&self, rate);
    pp_offset_sums sums = {0};
    size_t members = 0;
    for (size_t i = 0; i < self.count; i++) {
        if (fabs(self.points[i].across) <= half_width) {
            pp_offset_sums_add(&sums, self.points[i], weight_of(&self, self.points[i]));
            self.points[members++] = self.points[i];
        }
    }
    if (members < FEWEST_MEMBERS) {
        return 0;
    }
    const pp_strip fitted = pp_strip_fit(strip, &sums);
    *strip = stretch(fitted, strip, self.points, members);
    const double deviation = fitted.half_width;
    const double peak =
        sums.weight / (2 * strip->half_length * sqrt(2 * PP_PI) * deviation + DBL_MIN);
    strip->half_width = pp_max(
        strip->half_width, deviation * sqrt(2 * pp_clamp(log(peak / rate), 0, GREATEST_LOG_FALL)));
    return members;
}

/* Picks the points at each end between which the strip will be tested. A good anchor is near the
 * end, since the members beyond it are lost, and near the axis, since it would otherwise skew the
 * strip. */
static void choose_anchors(const pp_strip_finder *finder, const pp_strip *strip,
                           uint32_t anchors[2][ANCHORS])
{
    const size_t count = gather_free(finder, strip);
    for (size_t end = 0; end < 2; end++) {
        pp_ranked best[ANCHORS + 1];
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            const pp_offset point = finder->found[i];
            best[kept] = (pp_ranked){(end ? point.along : -point.along) / strip->half_length -
                                         OFF_AXIS_COST * fabs(point.across) / strip->half_width,
                                     point.position};
            if (kept < ANCHORS || best[kept].score > best[ANCHORS - 1].score) {
                pp_sort_ranked(best, kept + 1);
                kept += kept < ANCHORS;
            }
        }
        for (size_t i = 0; i < ANCHORS; i++) {
            anchors[end][i] = i < kept ? (uint32_t)best[i].index : PP_NO_POINT;
        }
    }
}

static double test_between_anchors(const pp_strip_finder *finder, const pp_strip *strip)
{
    uint32_t anchors[2][ANCHORS];
    choose_anchors(finder, strip, anchors);
    double log_p = 0;
    for (size_t i = 0; i < ANCHORS * ANCHORS && !pp_job_is_cancelled(finder->job); i++) {
        const uint32_t pair[2] = {anchors[0][i / ANCHORS], anchors[1][i % ANCHORS]};
        if (pair[0] == PP_NO_POINT || pair[1] == PP_NO_POINT) {
            continue;
        }
        double ends[2][2] = {{0}};
        pp_kdtree_point(&finder->plane->tree, pair[0], ends[0]);
        pp_kdtree_point(&finder->plane->tree, pair[1], ends[1]);
        if (pp_squared_distance(ends[0], ends[1], 2) > strip->half_length * strip->half_length) {
            pp_strip axis = pp_strip_between(ends[0], ends[1]);
            /* The ends are trimmed, because a near copy of an anchor would lie in every core. */
            axis.half_length *= 1 - 1.0 / PP_MOST_PIECES;
            log_p = pp_min(log_p, pp_test_axis(finder, axis, pair).log_p);
        }
    }
    return log_p;
}

pp_tested_strip pp_refine_line(const pp_strip_finder *finder, pp_tested_strip candidate,
                               double needed)
{
    size_t before = 0;
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        const size_t members = pp_job_is_cancelled(finder->job)
                                   ? 0
                                   : refit_strip(finder, candidate.rate, &candidate.strip);
        if (members == 0) {
            return (pp_tested_strip){0};
        }
        if (members == before) {
            break;
        }
        before = members;
    }
    /* A strip that was fitted to its points has too small a p-value. If even that is not
     * significant, the valid test is not run. */
    const pp_tested_strip fitted = pp_test_axis(finder, candidate.strip, no_anchors);
    candidate.rate = fitted.rate;
    candidate.log_p = fitted.log_p < needed ? test_between_anchors(finder, &candidate.strip) : 0;
    return candidate;
}
