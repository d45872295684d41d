#include "estimators/uniformity/parts.h"

#include "geometry/neighbours/neighbours.h"
#include "numeric/linalg.h"
#include "numeric/order.h"

#include <string.h>

enum {
    MOST_PAIRED = 400, /* bounds the counts of pairs at 80,000 distances for each pattern */
    NEIGHBOURS = 8,    /* sees clusters too loose to shorten the distance to the first neighbour */

    /* A uniform sample stands for the window. At this size, or at four times the data's, its own
     * error is small beside the data's. */
    LEAST_REFERENCE = 20000,
    REFERENCE_PER_POINT = 4,
    REFERENCE_PAIRED = 300, /* gives 44,850 pairs, of which over 100 lie within the least radius */

    MOST_DIM_BY_LEAVES = 5 /* see measure_neighbours */
};

/* The largest radius takes in this share of all pairs. Wider structure is left to the trend and the
 * volumes. The smallest radius takes in at most NARROWEST_SHARE, so that the radii always differ.
 */
#define WIDEST_SHARE 0.4
#define NARROWEST_SHARE 0.1

/* This share of the least squared radius is added to squared distances, so that a copy of a point
 * has a finite logarithm. */
#define DISTANCE_FLOOR 1e-12

/* Copies the first `count` points by columns: coordinate j of point i is at j * count + i. */
static double *columns_of(pp_arena *memory, pp_points points, size_t count)
{
    double *columns = PP_NEW(memory, double, count *points.dim);
    for (size_t i = 0; columns && i < count; i++) {
        for (size_t j = 0; j < points.dim; j++) {
            columns[j * count + i] = pp_point(points, i)[j];
        }
    }
    return columns;
}

/* Writes the squared distance from point i to each point before it. A box is wrapped into a torus,
 * so that its edges do not affect the counts. */
static void square_distances(const pp_parts *self, const double *columns, size_t count, size_t i,
                             double *restrict squares)
{
    memset(squares, 0, i * sizeof *squares);
    for (size_t j = 0; j < self->centre.window->dim; j++) {
        const double *column = columns + j * count;
        const double period = self->periods[j];
        for (size_t k = 0; k < i; k++) {
            const double gap = fabs(column[k] - column[i]);
            const double wrapped = pp_min(gap, period - gap);
            squares[k] += wrapped * wrapped;
        }
    }
}

/* Writes the mean of max(1 - (distance / radius)^2, 0) over pairs, for each radius. The loop adds
 * w + |w|, which is twice max(w, 0) and needs no branch. */
static void count_pairs(const pp_parts *self, const double *columns, size_t count, double *values)
{
    double squares[MOST_PAIRED];
    double sums[PP_PAIR_SCALES][MOST_PAIRED] = {{0}};
    for (size_t i = 1; i < count; i++) {
        square_distances(self, columns, count, i, squares);
        for (size_t scale = 0; scale < PP_PAIR_SCALES; scale++) {
            const double inverse_squared_radius = self->inverse_squared_radii[scale];
            for (size_t k = 0; k < i; k++) {
                const double weight = 1 - squares[k] * inverse_squared_radius;
                sums[scale][k] += weight + fabs(weight);
            }
        }
    }
    for (size_t scale = 0; scale < PP_PAIR_SCALES; scale++) {
        for (size_t k = 0; k < count; k++) {
            values[scale] += sums[scale][k] / (double)(count * (count - 1));
        }
    }
}

/* The radii take in from about one neighbour of a point up to WIDEST_SHARE of all. */
static pp_status choose_scales(const pp_test_request *request, pp_points reference, pp_parts *self)
{
    const double *columns = columns_of(request->memory, reference, REFERENCE_PAIRED);
    double *squares = PP_NEW(request->memory, double, REFERENCE_PAIRED *REFERENCE_PAIRED / 2);
    if (request->memory->failed) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    size_t pairs = 0;
    for (size_t i = 1; i < REFERENCE_PAIRED; pairs += i++) {
        square_distances(self, columns, REFERENCE_PAIRED, i, squares + pairs);
    }
    const double least =
        pp_min(1 / (double)pp_min_size(request->domain->points.n, MOST_PAIRED), NARROWEST_SHARE);
    for (size_t scale = 0; scale < PP_PAIR_SCALES; scale++) {
        const double share =
            least * pow(WIDEST_SHARE / least, (double)scale / (PP_PAIR_SCALES - 1));
        self->inverse_squared_radii[scale] =
            1 / pp_max(pp_select(squares, pairs, (size_t)(share * (double)pairs)).value, DBL_MIN);
    }
    return PP_OK;
}

pp_status pp_parts_plan(const pp_test_request *request, pp_parts *parts)
{
    const pp_window *window = request->domain->window;
    const size_t dim = window->dim;
    const pp_points reference = pp_reference_points(
        request, pp_max_size(LEAST_REFERENCE, REFERENCE_PER_POINT * request->domain->points.n));
    if (!reference.coords) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    double *whitened =
        pp_arena_copy(request->memory, reference.coords, reference.n * dim, sizeof(double));
    if (!whitened) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    /* Each search is for eight neighbours, so only a quarter as many are affordable. */
    *parts = (pp_parts){.centre = {window, PP_ABOUT_POINT, .origin = window->centre},
                        .most_queries = (size_t)(pp_affordable_points(dim) / 4)};
    if (!pp_sequence_is_quick(&parts->centre)) {
        parts->centre.reference = reference;
    }
    pp_sequence_prepare(&parts->centre, request->memory);
    for (size_t j = 0; j < dim; j++) {
        parts->periods[j] =
            pp_window_is_box(window) ? window->bounds[2 * j + 1] - window->bounds[2 * j] : INFINITY;
    }
    PP_TRY(pp_rescale(request->memory, whitened, reference.n, dim, true, &parts->whitening,
                      request->job->err));
    return choose_scales(request, reference, parts);
}

static void measure_moments(const pp_parts *self, pp_points points, double *values)
{
    double mean[PP_MAX_DIM] = {0};
    for (size_t i = 0; i < points.n; i++) {
        double point[PP_MAX_DIM];
        for (size_t j = 0; j < points.dim; j++) {
            point[j] = pp_point(points, i)[j] - self->whitening.mean[j];
        }
        pp_solve_triangular(points.dim, self->whitening.lower, false, point);
        for (size_t j = 0; j < points.dim; j++) {
            mean[j] += point[j] / (double)points.n;
        }
        values[PP_PART_SPREAD] += pp_dot(point, point, points.dim) / (double)points.n;
    }
    values[PP_PART_TREND] = pp_dot(mean, mean, points.dim);
}

typedef struct {
    const pp_kdtree *tree;
    size_t k;
    double *firsts, *kths; /* squared distances, by point */
} neighbour_distances;

static void keep_distances(void *context, size_t position, const pp_neighbour *nearest)
{
    const neighbour_distances *self = context;
    self->firsts[self->tree->rows[position]] = nearest[1].squared_distance;
    self->kths[self->tree->rows[position]] = nearest[self->k].squared_distance;
}

/* In few dimensions a search for whole leaves costs a quarter as much for each point, so it serves
 * even where only some points are measured. */
static pp_status measure_neighbours(const pp_parts *self, const pp_pattern *pattern, double *values)
{
    const size_t n = pattern->points.n;
    const size_t queries = pp_min_size(self->most_queries, n);
    const double floor = DISTANCE_FLOOR / self->inverse_squared_radii[0];
    pp_kdtree tree;
    neighbour_distances found = {&tree, pp_min_size(NEIGHBOURS, n / 2),
                                 PP_NEW(pattern->memory, double, n),
                                 PP_NEW(pattern->memory, double, n)};
    if (!found.firsts || !found.kths) {
        return PP_OUT_OF_MEMORY;
    }
    PP_TRY(pp_kdtree_build(pattern->job, pattern->memory, pattern->points, &tree));
    const bool by_leaves = tree.dim <= MOST_DIM_BY_LEAVES;
    if (by_leaves) {
        PP_TRY(pp_visit_neighbours(pattern->job, &tree, NULL, found.k + 1, keep_distances, &found));
    }
    for (size_t position = 0; !by_leaves && position < n; position++) {
        if (tree.rows[position] < queries) {
            pp_neighbour nearest[NEIGHBOURS + 1];
            pp_kdtree_nearest(&tree, pp_point(pattern->points, tree.rows[position]), found.k + 1,
                              nearest);
            keep_distances(&found, position, nearest);
        }
    }
    values[PP_PART_LEAST] = INFINITY;
    for (size_t i = 0; i < queries; i++) {
        values[PP_PART_FIRST] += log(found.firsts[i] + floor) / (double)queries;
        values[PP_PART_EIGHTH] += log(found.kths[i] + floor) / (double)queries;
        values[PP_PART_LEAST] = pp_min(values[PP_PART_LEAST], found.firsts[i]);
    }
    return PP_OK;
}

pp_status pp_parts_measure(const void *plan, const pp_pattern *pattern, double *values)
{
    const pp_parts *self = plan;
    const pp_points points = pattern->points;
    const size_t paired = pp_min_size(points.n, MOST_PAIRED);
    const double *shares = pp_sequence_shares(&self->centre, pattern->memory, points);
    const double *columns = columns_of(pattern->memory, points, paired);
    if (!shares || !columns) {
        return PP_OUT_OF_MEMORY;
    }
    values[PP_PART_CENTRE] = pp_kolmogorov_distance(shares, points.n);
    count_pairs(self, columns, paired, values + PP_PART_PAIRS);
    measure_moments(self, points, values);
    return measure_neighbours(self, pattern, values);
}
