/* Tests on distances to nearest neighbours (Smith 1982, sections 2.5.2 and 2.5.3). All are
 * calibrated by simulation, since the edges of a window spoil their distributions for a Poisson
 * process. */
#include "estimators/uniformity/null.h"

#include "geometry/neighbours/kdtree.h"
#include "geometry/shapes/overlap.h"
#include "numeric/special.h"

enum { MOST_ORIGINS = 2000 };

typedef struct {
    const pp_window *window;
    size_t origins;
} plan;

/* The `rank`th nearest, from 0. */
static pp_neighbour find_nearest(const pp_kdtree *tree, const double *point, size_t rank)
{
    pp_neighbour nearest[2];
    pp_kdtree_nearest(tree, point, rank + 1, nearest);
    return nearest[rank];
}

/* Adds e^term to the sum whose logarithm is kept. */
static void add_in_logs(double *log_sum, double term)
{
    *log_sum = pp_max(*log_sum, term) + log1p(exp(-fabs(*log_sum - term)));
}

/* The sum of u^d over the sum of u^d + w^d, for distances u from origins and w from points. */
static pp_status measure_hopkins(const void *context, const pp_pattern *pattern, double *value)
{
    const plan *self = context;
    const pp_points points = pattern->points;
    pp_kdtree tree;
    PP_TRY(pp_kdtree_build(pattern->job, pattern->memory, points, &tree));
    double log_sums[2] = {-DBL_MAX, -DBL_MAX};
    for (size_t i = 0; i < pp_min_size(self->origins, points.n); i++) {
        double origin[PP_MAX_DIM];
        self->window->shape->sample(self->window, pattern->random, origin);
        for (size_t own = 0; own < 2; own++) {
            const double squared =
                find_nearest(&tree, own ? pp_point(points, i) : origin, own).squared_distance;
            add_in_logs(&log_sums[own], (double)points.dim / 2 * log(pp_max(squared, DBL_MIN)));
        }
    }
    *value = pp_logistic(log_sums[0] - log_sums[1]);
    return PP_OK;
}

/* The ball from an origin to its nearest point is empty, and so is the ball from that point to its
 * own neighbour. The first ball's share of their union is uniform in a Poisson process. */
static pp_status measure_cox_lewis(const void *context, const pp_pattern *pattern, double *value)
{
    const plan *self = context;
    const size_t dim = pattern->points.dim;
    pp_kdtree tree;
    PP_TRY(pp_kdtree_build(pattern->job, pattern->memory, pattern->points, &tree));
    *value = 0;
    for (size_t i = 0; i < self->origins; i++) {
        double point[PP_MAX_DIM];
        self->window->shape->sample(self->window, pattern->random, point);
        const pp_neighbour first = find_nearest(&tree, point, 0);
        pp_kdtree_point(&tree, first.position, point);
        const double ratio = sqrt(find_nearest(&tree, point, 1).squared_distance /
                                  pp_max(first.squared_distance, DBL_MIN));
        const double extra = ratio > 0 ? pp_exp_finite((double)dim * log(ratio)) *
                                             (1 - pp_ball_share_in_ball(dim, ratio, 1, 1))
                                       : 0;
        *value += 1 / (1 + extra) / (double)self->origins;
    }
    return PP_OK;
}

/* The mean distance to the nearest neighbour, over that of a Poisson process with no edges. */
static pp_status measure_clark_evans(const void *context, const pp_pattern *pattern, double *value)
{
    const plan *self = context;
    const double n = (double)pattern->points.n;
    const double dim = (double)pattern->points.dim;
    pp_kdtree tree;
    PP_TRY(pp_kdtree_build(pattern->job, pattern->memory, pattern->points, &tree));
    double sum = 0;
    for (size_t i = 0; i < tree.n; i++) {
        double point[PP_MAX_DIM];
        pp_kdtree_point(&tree, i, point);
        sum += sqrt(find_nearest(&tree, point, 1).squared_distance);
    }
    const double log_rate = log(n) - self->window->log_volume + pp_log_unit_ball_volume(tree.dim);
    *value = sum / n / exp(pp_log_gamma(1 + 1 / dim) - log_rate / dim);
    return PP_OK;
}

static pp_status run(const pp_trial *trial, pp_measure measure, bool high_is_clustered,
                     pp_outcome *outcome)
{
    const plan self = {trial->domain->window,
                       pp_model_size_or(trial->model, "origins",
                                        pp_min_size(trial->domain->points.n, MOST_ORIGINS))};
    return pp_rank_test(trial, measure, &self, high_is_clustered, outcome);
}

pp_status pp_test_hopkins(const pp_trial *trial, pp_outcome *outcome)
{
    return run(trial, measure_hopkins, true, outcome);
}

pp_status pp_test_cox_lewis(const pp_trial *trial, pp_outcome *outcome)
{
    return run(trial, measure_cox_lewis, true, outcome);
}

pp_status pp_test_clark_evans(const pp_trial *trial, pp_outcome *outcome)
{
    return run(trial, measure_clark_evans, false, outcome);
}
