/* Tests on the number of close pairs: at one distance (Smith and Dubes 1981), and at every distance
 * up to a limit (Ripley 1977). */
#include "estimators/uniformity/null.h"

#include "geometry/neighbours/kdtree.h"
#include "geometry/shapes/polygon.h"
#include "numeric/order.h"
#include "numeric/special.h"

enum { RADII = 64, PILOTS = 8, MOST_PROBES = 256 };

#define GREATEST_WEIGHT 100.0

typedef enum { UNWEIGHTED, ISOTROPIC, TRANSLATED } correction;

typedef struct {
    const pp_window *window;
    correction correction;
    double reach;
    size_t radii; /* reach / radii, 2 reach / radii, ... */
} plan;

/* The distance within which the given share of uniform points have `k` neighbours. */
static pp_status find_spacing(const pp_trial *trial, size_t k, double share, double *spacing)
{
    const size_t n = trial->domain->points.n;
    const size_t probes = pp_min_size(n, MOST_PROBES);
    const pp_points pilots = pp_reference_points(trial, PILOTS * n);
    double squares[PILOTS * MOST_PROBES];
    pp_neighbour nearest[16];
    k = pp_min_size(k, n / 4);
    for (size_t pilot = 0; pilot < PILOTS; pilot++) {
        pp_kdtree tree;
        if (!pilots.coords) {
            return PP_FAIL_MEMORY(trial->job->err);
        }
        const pp_points points = {pp_point(pilots, pilot * n), n, pilots.dim};
        PP_TRY(pp_kdtree_build(trial->job, trial->memory, points, &tree));
        for (size_t i = 0; i < probes; i++) {
            pp_kdtree_nearest(&tree, pp_point(points, i), k + 1, nearest);
            squares[pilot * probes + i] = nearest[k].squared_distance;
        }
    }
    *spacing = sqrt(
        pp_select(squares, PILOTS * probes, (size_t)(share * (double)(PILOTS * probes))).value);
    return PP_OK;
}

/* One over the share of a box that stays in it when moved from one point to the other. */
static double translation_weight(const pp_window *window, const double *a, const double *b)
{
    double share = 1;
    for (size_t j = 0; j < window->dim; j++) {
        share *= 1 - fabs(a[j] - b[j]) / (window->bounds[2 * j + 1] - window->bounds[2 * j]);
    }
    return 1 / pp_max(share, 1 / GREATEST_WEIGHT);
}

/* The weighted share of ordered pairs that are within each radius. */
static pp_status measure(const void *context, const pp_pattern *pattern, double *values)
{
    const plan *self = context;
    const size_t n = pattern->points.n;
    pp_kdtree tree;
    pp_neighbour *found = PP_NEW(pattern->memory, pp_neighbour, n);
    double *distances = PP_NEW(pattern->memory, double, 2 * n);
    PP_TRY(found && distances
               ? pp_kdtree_build(pattern->job, pattern->memory, pattern->points, &tree)
               : PP_OUT_OF_MEMORY);
    double *shares =
        distances + n; /* of the circle through each neighbour, that is in the window */
    const bool ordered = self->correction == ISOTROPIC;
    for (size_t i = 0; i < n; i++) {
        const double *point = pp_point(pattern->points, tree.rows[i]);
        const size_t count = pp_kdtree_within(&tree, point, self->reach, ordered ? 0 : i, found);
        for (size_t k = 0; k < count; k++) {
            distances[k] = sqrt(found[k].squared_distance);
        }
        if (ordered) {
            pp_polygon_circle_shares(self->window->outline, point, self->reach, distances, count,
                                     shares);
        }
        for (size_t k = 0; k < count; k++) {
            const double weight =
                ordered ? 1 / pp_max(shares[k], 1 / GREATEST_WEIGHT)
                : self->correction == TRANSLATED
                    ? 2 * translation_weight(
                              self->window, point,
                              pp_point(pattern->points, tree.rows[found[k].position]))
                    : 2;
            const double place = ceil(distances[k] / self->reach * (double)self->radii) - 1;
            values[(size_t)pp_clamp(place, 0, (double)self->radii - 1)] +=
                found[k].position == i ? 0 : weight;
        }
    }
    double total = 0;
    for (size_t r = 0; r < self->radii; r++) {
        total += values[r];
        values[r] = total / ((double)n * (double)(n - 1));
    }
    return PP_OK;
}

/* Further out, most of a ball lies outside the window, and the counts say nothing of spacing. */
static pp_status check_radius(const pp_trial *trial)
{
    const pp_window *window = trial->domain->window;
    double limit = 0;
    for (size_t j = 0; j < window->dim; j++) {
        limit = hypot(limit, (window->bounds[2 * j + 1] - window->bounds[2 * j]) / 2);
    }
    if (pp_model_real_or(trial->model, "radius", 0) > limit) {
        return PP_FAIL(trial->job->err, PP_OUT_OF_RANGE,
                       "radius is over half of the window's diagonal: give at most %.4g", limit);
    }
    return PP_OK;
}

pp_status pp_test_small_distance(const pp_trial *trial, pp_outcome *outcome)
{
    PP_TRY(check_radius(trial));
    const double n = (double)trial->domain->points.n;
    plan self = {trial->domain->window, UNWEIGHTED, pp_model_real_or(trial->model, "radius", 0), 1};
    PP_TRY(self.reach > 0 ? PP_OK : find_spacing(trial, 1, 0.25, &self.reach));
    PP_TRY(pp_rank_test(trial, measure, &self, true, outcome));
    outcome->statistic = round(outcome->statistic * n * (n - 1) / 2);
    *pp_result_reals(trial->result, "radius") = self.reach;
    return PP_OK;
}

/* For each radius, over all rows. */
typedef struct {
    double log_unit[RADII];               /* log K less the log of a share of pairs */
    double mean[RADII], deviation[RADII]; /* of L; no deviation where most patterns have no pair */
} summary;

static double l_of(const summary *sum, size_t dim, size_t r, double share)
{
    return share > 0
               ? exp((log(share) + sum->log_unit[r] - pp_log_unit_ball_volume(dim)) / (double)dim)
               : 0;
}

/* Without weights, K is scaled so that uniform patterns have the volume of the ball on average. */
static void summarise(const plan *self, const pp_null *null, summary *sum)
{
    const size_t dim = self->window->dim;
    const double rows = (double)null->rows;
    for (size_t r = 0; r < RADII; r++) {
        double total = 0;
        double empty = 0;
        for (size_t row = 0; row < null->rows; row++) {
            total += null->values[row * RADII + r];
            empty += null->values[row * RADII + r] == 0;
        }
        const double log_ball =
            pp_log_unit_ball_volume(dim) + (double)dim * log(self->reach * (double)(r + 1) / RADII);
        sum->log_unit[r] = self->correction == UNWEIGHTED && total > 0
                               ? log_ball - log(total / rows)
                               : self->window->log_volume;
        double moments[2] = {0, 0};
        for (size_t row = 0; row < null->rows; row++) {
            const double l = l_of(sum, dim, r, null->values[row * RADII + r]) / self->reach;
            moments[0] += l / rows;
            moments[1] += l * l / rows;
        }
        sum->mean[r] = self->reach * moments[0];
        sum->deviation[r] =
            4 * empty > rows ? 0
                             : self->reach * sqrt(pp_max(moments[1] - moments[0] * moments[0], 0));
    }
}

/* The greatest rise of L above its mean, and the greatest fall, in standard deviations. */
static void find_extremes(const summary *sum, size_t dim, const double *shares, double *extremes)
{
    extremes[0] = extremes[1] = 0;
    for (size_t r = 0; r < RADII; r++) {
        const double z = sum->deviation[r] > 0
                             ? (l_of(sum, dim, r, shares[r]) - sum->mean[r]) / sum->deviation[r]
                             : 0;
        extremes[0] = pp_max(extremes[0], z);
        extremes[1] = pp_max(extremes[1], -z);
    }
}

/* The data leave the envelope about when the test rejects. On a side that is not tested it is the
 * same, for a picture. */
static pp_status report_curves(const pp_trial *trial, const plan *self, const pp_null *null,
                               const summary *sum, double *scores)
{
    const size_t beyond =
        (size_t)(pp_model_real(trial->model, "error_rate") * (double)null->rows + 1e-9);
    const double critical =
        pp_select(scores, null->rows, null->rows - 1 - pp_min_size(beyond, null->rows - 1)).value;
    pp_result *result = trial->result;
    PP_TRY(pp_result_extend(result, (pp_extent[]){{"radii", RADII}, {0}}, trial->job->err));
    *pp_result_reals(result, "radius") = self->reach;
    for (size_t r = 0; r < RADII; r++) {
        const double share = null->values[r];
        const double l = l_of(sum, result->dim, r, share);
        const double margin =
            sum->deviation[r] > 0 ? critical * sum->deviation[r] : pp_max(l, self->reach);
        pp_result_reals(result, "radii")[r] = self->reach * (double)(r + 1) / RADII;
        pp_result_reals(result, "k_function")[r] =
            share > 0 ? pp_exp_finite(log(share) + sum->log_unit[r]) : 0;
        pp_result_reals(result, "l_function")[r] = l;
        pp_result_reals(result, "l_envelope")[2 * r] = pp_max(sum->mean[r] - margin, 0);
        pp_result_reals(result, "l_envelope")[2 * r + 1] = sum->mean[r] + margin;
    }
    return PP_OK;
}

/* In the plane a quarter of the shorter side, as Ripley advises, but no more than takes in 1,000
 * neighbours. Otherwise what takes in 15. */
static pp_status plan_ripley(const pp_trial *trial, plan *self)
{
    const pp_window *window = trial->domain->window;
    const double *bounds = window->bounds;
    *self = (plan){window, window->dim <= 3 && pp_window_is_box(window) ? TRANSLATED : UNWEIGHTED,
                   pp_model_real_or(trial->model, "radius", 0), RADII};
    if (window->dim != 2) {
        return self->reach > 0 ? PP_OK : find_spacing(trial, 15, 0.5, &self->reach);
    }
    self->correction = ISOTROPIC;
    if (self->reach == 0) {
        self->reach =
            pp_min(pp_min(bounds[1] - bounds[0], bounds[3] - bounds[2]) / 4,
                   sqrt(1000 * window->volume / (PP_PI * (double)trial->domain->points.n)));
    }
    return PP_OK;
}

pp_status pp_test_ripley(const pp_trial *trial, pp_outcome *outcome)
{
    plan self;
    PP_TRY(check_radius(trial));
    PP_TRY(plan_ripley(trial, &self));
    pp_null null = {.measure = measure, .plan = &self, .width = RADII};
    summary sum = {0};
    double *scores = PP_NEW(trial->memory, double, trial->simulations + 1);
    for (size_t rows = 0; (rows = pp_null_wanted(trial, &null, outcome->p_value)) > 0;) {
        PP_TRY(pp_null_fill(trial, &null, rows));
        summarise(&self, &null, &sum);
        double extremes[2];
        for (size_t row = rows; row-- > 0;) {
            find_extremes(&sum, self.window->dim, null.values + row * RADII, extremes);
            scores[row] = trial->alternative == PP_EITHER
                              ? pp_max(extremes[0], extremes[1])
                              : extremes[trial->alternative == PP_REGULAR];
        }
        *outcome =
            (pp_outcome){scores[0], 0, extremes[1] > extremes[0], "simulated", rows - 1, false};
        pp_null_tails(trial, scores, rows, 1, &outcome->p_value, &extremes[0]);
    }
    return report_curves(trial, &self, &null, &sum, scores);
}
