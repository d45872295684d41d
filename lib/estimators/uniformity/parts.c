#include "estimators/uniformity/parts.h"

#include "geometry/neighbours/neighbours.h"
#include "numeric/linalg.h"
#include "numeric/order.h"

#include <string.h>

enum { MOST_PAIRED = 400, NEIGHBOURS = 8, REFERENCE = 20000, REFERENCE_PAIRED = 300 };

enum { MOST_DIM_BY_LEAVES = 5 };

#define WIDEST_SHARE 0.4 /* of all pairs, that the largest scale takes in */

/* Coordinate j of point i is at j * count + i. */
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

/* From point i to each before it. A box is wrapped, which rids the counts of its edges. */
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

/* The mean of max(1 - (distance / radius)^2, 0) over pairs. */
static void count_pairs(const pp_parts *self, const double *columns, size_t count, double *values)
{
    double squares[MOST_PAIRED];
    double sums[PP_PAIR_SCALES][MOST_PAIRED] = {{0}};
    for (size_t i = 1; i < count; i++) {
        square_distances(self, columns, count, i, squares);
        for (size_t scale = 0; scale < PP_PAIR_SCALES; scale++) {
            const double per_square = self->per_square[scale];
            for (size_t k = 0; k < i; k++) {
                const double weight = 1 - squares[k] * per_square;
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
static pp_status choose_scales(const pp_trial *trial, pp_points reference, pp_parts *self)
{
    const double *columns = columns_of(trial->memory, reference, REFERENCE_PAIRED);
    double *squares = PP_NEW(trial->memory, double, REFERENCE_PAIRED *REFERENCE_PAIRED / 2);
    if (trial->memory->failed) {
        return PP_FAIL_MEMORY(trial->job->err);
    }
    size_t pairs = 0;
    for (size_t i = 1; i < REFERENCE_PAIRED; pairs += i++) {
        square_distances(self, columns, REFERENCE_PAIRED, i, squares + pairs);
    }
    const double least = pp_min(1 / (double)pp_min_size(trial->domain->points.n, MOST_PAIRED), 0.1);
    for (size_t scale = 0; scale < PP_PAIR_SCALES; scale++) {
        const double share =
            least * pow(WIDEST_SHARE / least, (double)scale / (PP_PAIR_SCALES - 1));
        self->per_square[scale] =
            1 / pp_max(pp_select(squares, pairs, (size_t)(share * (double)pairs)).value, DBL_MIN);
    }
    return PP_OK;
}

pp_status pp_parts_plan(const pp_trial *trial, pp_parts *parts)
{
    const pp_window *window = trial->domain->window;
    const size_t dim = window->dim;
    const pp_points reference =
        pp_reference_points(trial, pp_max_size(REFERENCE, 4 * trial->domain->points.n));
    double *whitened = reference.coords ? pp_arena_copy(trial->memory, reference.coords,
                                                        reference.n * dim, sizeof(double))
                                        : NULL;
    if (!whitened) {
        return PP_FAIL_MEMORY(trial->job->err);
    }
    *parts = (pp_parts){.centre = {window, PP_ABOUT_POINT, .origin = window->centre},
                        .probes = (size_t)(pp_affordable_points(dim) / 4)};
    if (!pp_sequence_is_quick(&parts->centre)) {
        parts->centre.reference = reference;
    }
    pp_sequence_prepare(&parts->centre, trial->memory);
    for (size_t j = 0; j < dim; j++) {
        parts->periods[j] =
            pp_window_is_box(window) ? window->bounds[2 * j + 1] - window->bounds[2 * j] : INFINITY;
    }
    PP_TRY(pp_rescale(trial->memory, whitened, reference.n, dim, true, &parts->whitening,
                      trial->job->err));
    return choose_scales(trial, reference, parts);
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
} neighbourhood;

static void keep_distances(void *context, size_t position, const pp_neighbour *nearest)
{
    const neighbourhood *self = context;
    self->firsts[self->tree->rows[position]] = nearest[1].squared_distance;
    self->kths[self->tree->rows[position]] = nearest[self->k].squared_distance;
}

/* In few dimensions a search for whole leaves costs a quarter as much for each point, so it serves
 * even where only some points are probes. */
static pp_status measure_neighbours(const pp_parts *self, const pp_pattern *pattern, double *values)
{
    const size_t n = pattern->points.n;
    const size_t probes = pp_min_size(self->probes, n);
    const double floor = 1e-12 / self->per_square[0];
    pp_kdtree tree;
    neighbourhood found = {&tree, pp_min_size(NEIGHBOURS, n / 2),
                           PP_NEW(pattern->memory, double, n), PP_NEW(pattern->memory, double, n)};
    PP_TRY(found.firsts && found.kths
               ? pp_kdtree_build(pattern->job, pattern->memory, pattern->points, &tree)
               : PP_OUT_OF_MEMORY);
    const bool by_leaves = tree.dim <= MOST_DIM_BY_LEAVES;
    PP_TRY(by_leaves
               ? pp_visit_neighbours(pattern->job, &tree, NULL, found.k + 1, keep_distances, &found)
               : PP_OK);
    for (size_t position = 0; !by_leaves && position < n; position++) {
        if (tree.rows[position] < probes) {
            pp_neighbour nearest[NEIGHBOURS + 1];
            pp_kdtree_nearest(&tree, pp_point(pattern->points, tree.rows[position]), found.k + 1,
                              nearest);
            keep_distances(&found, position, nearest);
        }
    }
    values[PP_PART_LEAST] = INFINITY;
    for (size_t i = 0; i < probes; i++) {
        values[PP_PART_FIRST] += log(found.firsts[i] + floor) / (double)probes;
        values[PP_PART_EIGHTH] += log(found.kths[i] + floor) / (double)probes;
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
    PP_TRY(shares && columns ? PP_OK : PP_OUT_OF_MEMORY);
    values[PP_PART_CENTRE] = pp_kolmogorov_distance(shares, points.n);
    count_pairs(self, columns, paired, values + PP_PART_PAIRS);
    measure_moments(self, points, values);
    return measure_neighbours(self, pattern, values);
}
