/* Tests on the number of close pairs: at one distance (Smith and Dubes 1981), and at every distance
 * up to a limit (Ripley 1977). */
#include "estimators/uniformity/null.h"

#include "geometry/neighbours/kdtree.h"
#include "geometry/shapes/polygon.h"
#include "numeric/order.h"
#include "numeric/special.h"

enum {
    RADII = 64, /* enough for a smooth plot of K */

    /* A default radius is a quantile of up to 2,048 distances, from eight uniform patterns. */
    PILOTS = 8,
    MOST_QUERIES = 256,

    /* Ripley's default radius takes in at most this many neighbours in the plane, to bound the
     * time. In other dimensions it takes in only a few, because a wider ball soon leaves the
     * window. */
    MOST_PLANAR_NEIGHBOURS = 1000,
    USUAL_NEIGHBOURS = 15
};

/* An edge correction is capped, so that one pair in a corner cannot dominate the sum. */
#define GREATEST_WEIGHT 100.0

/* By default this share of uniform points are in a close pair. That makes pairs rare, and yet
 * numerous enough to count. */
#define CLOSE_SHARE 0.25

typedef enum { UNWEIGHTED, ISOTROPIC, TRANSLATED } correction;

typedef struct {
    const pp_window *window;
    correction correction;
    double max_radius;
    size_t radii; /* how many, evenly spaced up to max_radius */
} pairs_plan;

/* Finds the distance within which the given share of uniform points have `k` neighbours.
 * `k` is at most USUAL_NEIGHBOURS. */
static pp_status find_spacing(const pp_test_request *request, size_t k, double share,
                              double *spacing)
{
    const size_t n = request->domain->points.n;
    const size_t queries = pp_min_size(n, MOST_QUERIES);
    const pp_points pilots = pp_reference_points(request, PILOTS * n);
    if (!pilots.coords) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    double squares[PILOTS * MOST_QUERIES];
    pp_neighbour nearest[USUAL_NEIGHBOURS + 1];
    k = pp_min_size(k, n / 4);
    for (size_t pilot = 0; pilot < PILOTS; pilot++) {
        pp_kdtree tree;
        const pp_points points = {pp_point(pilots, pilot * n), n, pilots.dim};
        PP_TRY(pp_kdtree_build(request->job, request->memory, points, &tree));
        for (size_t i = 0; i < queries; i++) {
            pp_kdtree_nearest(&tree, pp_point(points, i), k + 1, nearest);
            squares[pilot * queries + i] = nearest[k].squared_distance;
        }
    }
    *spacing = sqrt(
        pp_select(squares, PILOTS * queries, (size_t)(share * (double)(PILOTS * queries))).value);
    return PP_OK;
}

/* Returns one over the share of a box that stays in it when moved from one point to the other. */
static double translation_weight(const pp_window *window, const double *a, const double *b)
{
    double share = 1;
    for (size_t j = 0; j < window->dim; j++) {
        share *= 1 - fabs(a[j] - b[j]) / (window->bounds[2 * j + 1] - window->bounds[2 * j]);
    }
    return 1 / pp_max(share, 1 / GREATEST_WEIGHT);
}

/* Writes the weighted share of ordered pairs that are within each radius. */
static pp_status measure(const void *context, const pp_pattern *pattern, double *values)
{
    const pairs_plan *self = context;
    const size_t n = pattern->points.n;
    pp_kdtree tree;
    pp_neighbour *found = PP_NEW(pattern->memory, pp_neighbour, n);
    double *distances = PP_NEW(pattern->memory, double, 2 * n);
    if (!found || !distances) {
        return PP_OUT_OF_MEMORY;
    }
    PP_TRY(pp_kdtree_build(pattern->job, pattern->memory, pattern->points, &tree));
    double *shares = distances + n; /* of the circle through each neighbour, in the window */
    /* Symmetric weights let each pair be visited once and counted twice. */
    const bool ordered = self->correction == ISOTROPIC;
    const double bins = (double)self->radii;
    for (size_t i = 0; i < n; i++) {
        const double *point = pp_point(pattern->points, tree.rows[i]);
        const size_t count =
            pp_kdtree_within(&tree, point, self->max_radius, ordered ? 0 : i, found);
        for (size_t k = 0; k < count; k++) {
            distances[k] = sqrt(found[k].squared_distance);
        }
        if (ordered) {
            pp_polygon_circle_shares(self->window->outline, point, self->max_radius, distances,
                                     count, shares);
        }
        for (size_t k = 0; k < count; k++) {
            if (found[k].position == i) {
                continue;
            }
            double weight = 2;
            if (ordered) {
                weight = 1 / pp_max(shares[k], 1 / GREATEST_WEIGHT);
            } else if (self->correction == TRANSLATED) {
                const double *other = pp_point(pattern->points, tree.rows[found[k].position]);
                weight = 2 * translation_weight(self->window, point, other);
            }
            const double bin = ceil(distances[k] / self->max_radius * bins) - 1;
            values[(size_t)pp_clamp(bin, 0, bins - 1)] += weight;
        }
    }
    double total = 0;
    for (size_t r = 0; r < self->radii; r++) {
        total += values[r];
        values[r] = total / ((double)n * (double)(n - 1));
    }
    return PP_OK;
}

/* Refuses a radius above half of the diagonal. Further out, most of a ball lies outside the window,
 * and the counts say nothing of spacing. */
static pp_status check_radius(const pp_test_request *request)
{
    const pp_window *window = request->domain->window;
    double limit = 0;
    for (size_t j = 0; j < window->dim; j++) {
        limit = hypot(limit, (window->bounds[2 * j + 1] - window->bounds[2 * j]) / 2);
    }
    if (pp_model_real_or(request->model, "radius", 0) > limit) {
        return PP_FAIL(request->job->err, PP_OUT_OF_RANGE,
                       "radius is over half of the window's diagonal: give at most %.4g", limit);
    }
    return PP_OK;
}

pp_status pp_test_small_distance(const pp_test_request *request, pp_outcome *outcome)
{
    PP_TRY(check_radius(request));
    const double n = (double)request->domain->points.n;
    pairs_plan self = {request->domain->window, UNWEIGHTED,
                       pp_model_real_or(request->model, "radius", 0), 1};
    if (self.max_radius == 0) {
        PP_TRY(find_spacing(request, 1, CLOSE_SHARE, &self.max_radius));
    }
    PP_TRY(pp_rank_test(request, measure, &self, true, outcome));
    outcome->statistic = round(outcome->statistic * n * (n - 1) / 2);
    *pp_result_reals(request->result, "radius") = self.max_radius;
    return PP_OK;
}

/* This describes L at each radius, over all the patterns. */
typedef struct {
    double log_unit[RADII];               /* log K less the log of a share of pairs */
    double mean[RADII], deviation[RADII]; /* the deviation is 0 at a radius that is not tested */
} l_summary;

static double l_function_at(const l_summary *summary, size_t dim, size_t r, double share)
{
    if (share <= 0) {
        return 0;
    }
    return exp((log(share) + summary->log_unit[r] - pp_log_unit_ball_volume(dim)) / (double)dim);
}

/* Without weights, K is scaled so that uniform patterns have the volume of the ball on average. */
static void summarise(const pairs_plan *self, const pp_null_table *table, l_summary *summary)
{
    const size_t dim = self->window->dim;
    const double rows = (double)table->rows;
    for (size_t r = 0; r < RADII; r++) {
        double total = 0;
        double empty = 0;
        for (size_t row = 0; row < table->rows; row++) {
            total += table->values[row * RADII + r];
            empty += table->values[row * RADII + r] == 0;
        }
        const double log_ball = pp_log_unit_ball_volume(dim) +
                                (double)dim * log(self->max_radius * (double)(r + 1) / RADII);
        summary->log_unit[r] = self->window->log_volume;
        if (self->correction == UNWEIGHTED && total > 0) {
            summary->log_unit[r] = log_ball - log(total / rows);
        }
        double mean = 0;
        double mean_square = 0;
        for (size_t row = 0; row < table->rows; row++) {
            const double l =
                l_function_at(summary, dim, r, table->values[row * RADII + r]) / self->max_radius;
            mean += l / rows;
            mean_square += l * l / rows;
        }
        summary->mean[r] = self->max_radius * mean;
        /* Where over a quarter of the patterns have no pair, L is too skewed to standardise. */
        summary->deviation[r] = 0;
        if (empty <= rows / 4) {
            summary->deviation[r] = self->max_radius * sqrt(pp_max(mean_square - mean * mean, 0));
        }
    }
}

/* These are the greatest rise of L above its mean and the greatest fall, in standard deviations. */
typedef struct {
    double rise, fall;
} extremes;

static extremes find_extremes(const l_summary *summary, size_t dim, const double *shares)
{
    extremes found = {0, 0};
    for (size_t r = 0; r < RADII; r++) {
        if (summary->deviation[r] > 0) {
            const double z = (l_function_at(summary, dim, r, shares[r]) - summary->mean[r]) /
                             summary->deviation[r];
            found.rise = pp_max(found.rise, z);
            found.fall = pp_max(found.fall, -z);
        }
    }
    return found;
}

static double score_of(extremes found, size_t alternative)
{
    if (alternative == PP_EITHER) {
        return pp_max(found.rise, found.fall);
    }
    return alternative == PP_REGULAR ? found.fall : found.rise;
}

/* The data leave the envelope about when the test rejects. A side that is not tested is given the
 * same margin, so that it can be drawn. */
static pp_status report_curves(const pp_test_request *request, const pairs_plan *self,
                               const pp_null_table *table, const l_summary *summary, double *scores)
{
    const size_t beyond =
        (size_t)(pp_model_real(request->model, "error_rate") * (double)table->rows + 1e-9);
    const double critical =
        pp_select(scores, table->rows, table->rows - 1 - pp_min_size(beyond, table->rows - 1))
            .value;
    pp_result *result = request->result;
    PP_TRY(pp_result_extend(result, (pp_extent[]){{"radii", RADII}, {0}}, request->job->err));
    *pp_result_reals(result, "radius") = self->max_radius;
    for (size_t r = 0; r < RADII; r++) {
        const double share = table->values[r];
        const double l = l_function_at(summary, result->dim, r, share);
        const double margin = summary->deviation[r] > 0 ? critical * summary->deviation[r]
                                                        : pp_max(l, self->max_radius);
        pp_result_reals(result, "radii")[r] = self->max_radius * (double)(r + 1) / RADII;
        pp_result_reals(result, "k_function")[r] =
            share > 0 ? pp_exp_finite(log(share) + summary->log_unit[r]) : 0;
        pp_result_reals(result, "l_function")[r] = l;
        pp_result_reals(result, "l_envelope")[2 * r] = pp_max(summary->mean[r] - margin, 0);
        pp_result_reals(result, "l_envelope")[2 * r + 1] = summary->mean[r] + margin;
    }
    return PP_OK;
}

/* In the plane the default radius is a quarter of the shorter side, as Ripley advises. In other
 * dimensions it is the median distance to a uniform point's USUAL_NEIGHBOURS-th neighbour. */
static pp_status plan_ripley(const pp_test_request *request, pairs_plan *self)
{
    const pp_window *window = request->domain->window;
    const double *bounds = window->bounds;
    *self =
        (pairs_plan){window, window->dim <= 3 && pp_window_is_box(window) ? TRANSLATED : UNWEIGHTED,
                     pp_model_real_or(request->model, "radius", 0), RADII};
    if (window->dim != 2) {
        if (self->max_radius == 0) {
            PP_TRY(find_spacing(request, USUAL_NEIGHBOURS, 0.5, &self->max_radius));
        }
        return PP_OK;
    }
    self->correction = ISOTROPIC;
    if (self->max_radius == 0) {
        self->max_radius = pp_min(pp_min(bounds[1] - bounds[0], bounds[3] - bounds[2]) / 4,
                                  sqrt(MOST_PLANAR_NEIGHBOURS * window->volume /
                                       (PP_PI * (double)request->domain->points.n)));
    }
    return PP_OK;
}

pp_status pp_test_ripley(const pp_test_request *request, pp_outcome *outcome)
{
    pairs_plan self;
    PP_TRY(check_radius(request));
    PP_TRY(plan_ripley(request, &self));
    pp_null_table table = {.measure = measure, .plan = &self, .width = RADII};
    l_summary summary = {0};
    double *scores = PP_NEW(request->memory, double, request->simulations + 1);
    for (size_t rows = 0; (rows = pp_null_rows_wanted(request, &table, outcome->p_value)) > 0;) {
        PP_TRY(pp_null_fill(request, &table, rows));
        summarise(&self, &table, &summary);
        const size_t dim = self.window->dim;
        for (size_t row = 0; row < table.rows; row++) {
            scores[row] = score_of(find_extremes(&summary, dim, table.values + row * RADII),
                                   request->alternative);
        }
        const extremes data = find_extremes(&summary, dim, table.values);
        *outcome = (pp_outcome){.statistic = scores[0],
                                .regular = data.fall > data.rise,
                                .calibration = "simulated",
                                .simulations = table.rows - 1};
        double lower_tail = 0;
        pp_null_tails(request, scores, table.rows, 1, &outcome->p_value, &lower_tail);
    }
    return report_curves(request, &self, &table, &summary, scores);
}
