/* Tests on distances to nearest neighbours (Smith 1982, sections 2.5.2 and 2.5.3). All are
 * calibrated by simulation, since the edges of a window spoil their distributions for a Poisson
 * process. */
#include "estimators/uniformity/null.h"

#include "geometry/neighbours/kdtree.h"
#include "geometry/shapes/overlap.h"
#include "numeric/special.h"

/* By default there is an origin for each point, up to this limit on the time of a simulation. */
enum { MOST_ORIGINS = 2000 };

typedef struct {
    const pp_window *window;
    size_t origins;
} nearest_plan;

/* Rank 0 is the nearest point. For a point of the tree, that is the point itself. */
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

/* Hopkins's statistic is the sum of u^d over the sum of u^d + w^d. The u are distances to the
 * nearest point from random origins, and the w are those from points. */
static pp_status measure_hopkins(const void *context, const pp_pattern *pattern, double *value)
{
    const nearest_plan *self = context;
    const pp_points points = pattern->points;
    pp_kdtree tree;
    PP_TRY(pp_kdtree_build(pattern->job, pattern->memory, points, &tree));
    const double half_dim = (double)points.dim / 2;
    double log_origin_sum = -DBL_MAX;
    double log_point_sum = -DBL_MAX;
    for (size_t i = 0; i < pp_min_size(self->origins, points.n); i++) {
        double origin[PP_MAX_DIM];
        self->window->shape->sample(self->window, pattern->random, origin);
        const double from_origin = find_nearest(&tree, origin, 0).squared_distance;
        const double from_point = find_nearest(&tree, pp_point(points, i), 1).squared_distance;
        add_in_logs(&log_origin_sum, half_dim * log(pp_max(from_origin, DBL_MIN)));
        add_in_logs(&log_point_sum, half_dim * log(pp_max(from_point, DBL_MIN)));
    }
    *value = pp_logistic(log_origin_sum - log_point_sum);
    return PP_OK;
}

/* The ball from an origin to its nearest point is empty, and so is the ball from that point to its
 * own neighbour. The first ball's share of their union is uniform in a Poisson process. */
static pp_status measure_cox_lewis(const void *context, const pp_pattern *pattern, double *value)
{
    const nearest_plan *self = context;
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
        double extra = 0; /* the second ball's volume outside the first, over the first's volume */
        if (ratio > 0) {
            extra = pp_exp_finite((double)dim * log(ratio)) *
                    (1 - pp_ball_share_in_ball(dim, ratio, 1, 1));
        }
        *value += 1 / (1 + extra) / (double)self->origins;
    }
    return PP_OK;
}

/* Clark and Evans's R is the mean distance to the nearest neighbour, over that of a Poisson process
 * with no edges. */
static pp_status measure_clark_evans(const void *context, const pp_pattern *pattern, double *value)
{
    const nearest_plan *self = context;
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

static pp_status run(const pp_test_request *request, pp_measure measure, bool high_is_clustered,
                     pp_outcome *outcome)
{
    const nearest_plan self = {
        request->domain->window,
        pp_model_size_or(request->model, "origins",
                         pp_min_size(request->domain->points.n, MOST_ORIGINS))};
    return pp_rank_test(request, measure, &self, high_is_clustered, outcome);
}

pp_status pp_test_hopkins(const pp_test_request *request, pp_outcome *outcome)
{
    return run(request, measure_hopkins, true, outcome);
}

pp_status pp_test_cox_lewis(const pp_test_request *request, pp_outcome *outcome)
{
    return run(request, measure_cox_lewis, true, outcome);
}

pp_status pp_test_clark_evans(const pp_test_request *request, pp_outcome *outcome)
{
    return run(request, measure_clark_evans, false, outcome);
}
