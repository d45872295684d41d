#include "estimators/lines/refine.h"

#include "numeric/order.h"

enum {
    MOST_ROUNDS = 12,
    FEWEST_MEMBERS = 4,
    FLANK = 8,       /* how far from the axis the local density is judged, in half widths */
    WIDTH_STEPS = 8, /* to a half width */
    ANCHORS = 4      /* tried at each end */
};

#define THINNEST 4e-6 /* half width over half length */
#define WIDEST 0.1

static const uint32_t no_anchors[2] = {PP_NO_POINT, PP_NO_POINT};

/* The free points about a strip, out to twice its length, in pieces along it. */
typedef struct {
    pp_strip strip, reach;
    pp_offset *points;
    size_t count, pieces;
    uint32_t core[2 * PP_MOST_PIECES], flanks[2 * PP_MOST_PIECES];
    uint32_t cap;
} corridor;

static size_t gather_free(const pp_view *view, const pp_strip *strip)
{
    const size_t found = pp_strip_gather(strip, &view->plane->tree, view->found);
    size_t count = 0;
    for (size_t i = 0; i < found; i++) {
        view->found[count] = view->found[i];
        count += !view->taken[view->found[i].position];
    }
    return count;
}

static size_t piece_of(const corridor *self, pp_offset point)
{
    return pp_piece_at(point.along, self->reach.half_length, self->pieces);
}

static void survey(const pp_view *view, const pp_strip *strip, corridor *self)
{
    *self = (corridor){.strip = *strip, .reach = *strip, .points = view->found};
    self->reach.half_length *= 2;
    self->reach.half_width *= FLANK + 1;
    self->pieces = 2 * pp_pieces_of(view->plane, strip);
    self->count = gather_free(view, &self->reach);
    for (size_t i = 0; i < self->count; i++) {
        const pp_offset point = self->points[i];
        (fabs(point.across) <= strip->half_width ? self->core
                                                 : self->flanks)[piece_of(self, point)]++;
    }
    self->cap = pp_piece_cap(self->core + self->pieces / 4, self->pieces / 2);
}

/* Points in a piece over the cap share its weight. */
static double weight_of(const corridor *self, pp_offset point)
{
    return self->cap / pp_max(self->core[piece_of(self, point)], self->cap);
}

/* Keeps the points in the run of pieces with the greatest likelihood ratio. Half of a piece's
 * expectation is from the overall rate, and half from its own flanks. */
static void choose_length(corridor *self, double rate)
{
    const double expected =
        rate * 4 * self->reach.half_length * self->strip.half_width / (double)self->pieces;
    double mean = 0;
    for (size_t i = self->pieces / 4; i < self->pieces / 4 + self->pieces / 2; i++) {
        mean += pp_min(self->core[i], self->cap) * 2 / (double)self->pieces;
    }
    const double contrast = pp_clamp(mean / expected, 1.5, 100);
    double best = 0;
    double sum = 0;
    size_t run[2] = {0, 0};
    for (size_t i = 0, begin = 0; i < self->pieces; i++) {
        begin = sum > 0 ? begin : i;
        const double local = (pp_max(expected, mean / 100) + (double)self->flanks[i] / FLANK) / 2;
        sum = pp_max(sum, 0) + pp_min(self->core[i], self->cap) * log(contrast) -
              pp_min((contrast - 1) * local, 4 * self->cap);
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

/* The half width with the greatest surplus, up to three times what it was. */
static double choose_width(const corridor *self, double rate)
{
    const double step = self->strip.half_width / WIDTH_STEPS;
    double weights[3 * WIDTH_STEPS + 1] = {0};
    for (size_t i = 0; i < self->count; i++) {
        weights[(size_t)pp_min(fabs(self->points[i].across) / step, 3 * WIDTH_STEPS)] +=
            weight_of(self, self->points[i]);
    }
    double within = weights[0];
    double best = 0;
    double chosen = self->strip.half_width;
    for (size_t i = 1; i + 1 < PP_COUNT_OF(weights); i++) {
        const double reach = step * (double)(i + 1);
        within += weights[i];
        const double surplus = pp_surplus(within, 4 * rate * reach * self->strip.half_length);
        if (surplus > best && reach <= WIDEST * self->strip.half_length) {
            best = surplus;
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
    strip.half_length = (ends[1] - ends[0]) / 2 * (1 + 1e-6) + 1e-15;
    strip.half_width = pp_max(reach * (1 + 1e-6), THINNEST * strip.half_length);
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

/* One round of choosing the length, the width and the axis. Returns the number of members. The
 * width is at least where a Gaussian profile with their scatter falls to the rate of the clutter.
 */
static size_t improve(const pp_view *view, double rate, pp_strip *strip)
{
    corridor self;
    survey(view, strip, &self);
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
    strip->half_width =
        pp_max(strip->half_width, deviation * sqrt(2 * pp_clamp(log(peak / rate), 0, 6)));
    return members;
}

/* An anchor loses the members beyond it, and more as it lies off the axis and skews the strip. */
static void choose_anchors(const pp_view *view, const pp_strip *strip, uint32_t anchors[2][ANCHORS])
{
    const size_t count = gather_free(view, strip);
    for (size_t end = 0; end < 2; end++) {
        pp_ranked best[ANCHORS + 1];
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            const pp_offset point = view->found[i];
            best[kept] = (pp_ranked){(end ? point.along : -point.along) / strip->half_length -
                                         0.25 * fabs(point.across) / strip->half_width,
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

static double judge_between_points(const pp_view *view, const pp_strip *strip)
{
    uint32_t anchors[2][ANCHORS];
    choose_anchors(view, strip, anchors);
    double log_p = 0;
    for (size_t i = 0; i < ANCHORS * ANCHORS && !pp_job_is_cancelled(view->job); i++) {
        const uint32_t pair[2] = {anchors[0][i / ANCHORS], anchors[1][i % ANCHORS]};
        if (pair[0] == PP_NO_POINT || pair[1] == PP_NO_POINT) {
            continue;
        }
        double ends[2][2] = {{0}};
        pp_kdtree_point(&view->plane->tree, pair[0], ends[0]);
        pp_kdtree_point(&view->plane->tree, pair[1], ends[1]);
        if (pp_squared_distance(ends[0], ends[1], 2) > strip->half_length * strip->half_length) {
            pp_strip axis = pp_strip_between(ends[0], ends[1]);
            axis.half_length *=
                1 - 1.0 / PP_MOST_PIECES; /* a near copy of an anchor would be in any core */
            log_p = pp_min(log_p, pp_judge(view, axis, pair).log_p);
        }
    }
    return log_p;
}

pp_verdict pp_refine_line(const pp_view *view, pp_verdict candidate, double needed)
{
    size_t before = 0;
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        const size_t members =
            pp_job_is_cancelled(view->job) ? 0 : improve(view, candidate.rate, &candidate.strip);
        if (members == 0) {
            return (pp_verdict){0};
        }
        if (members == before) {
            break;
        }
        before = members;
    }
    /* The fitted strip flatters itself, so if it fails there is no need to go on. */
    const pp_verdict fitted = pp_judge(view, candidate.strip, no_anchors);
    candidate.rate = fitted.rate;
    candidate.log_p = fitted.log_p < needed ? judge_between_points(view, &candidate.strip) : 0;
    return candidate;
}
