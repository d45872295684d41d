/* A place on the chord between two points is inside any convex window. By the Brunn-Minkowski
 * inequality a ball about it keeps at least as much of its volume in the window as balls about the
 * two ends do, in geometric mean. So among uniform points it is, on the whole, no further from a
 * neighbour than they are; between clusters it is much further. This takes up the third proposal of
 * Smith (1982), section 7.3. */
#include "estimators/uniformity/windowless.h"

#include "geometry/neighbours/kdtree.h"
#include "numeric/tails.h"

enum {
    MOST_CHORDS = 2000, /* bounds the time, as each chord needs eight searches for neighbours */
    PLACES = PP_CHORD_PLACES,
    CHORDS_PER_TASK = 16
};

/* A hundredth of the chord's length is added in quadrature to each distance, so that a copy of a
 * point has a finite logarithm. This is the square of that share. */
#define DISTANCE_FLOOR 1e-4

/* Midpoints find the gaps between clusters, and places near the ends find small clusters. */
static const double places[PLACES] = {0.5, 0.25, 0.1};

/* Chord i joins points 2i and 2i + 1. */
typedef struct {
    pp_points points;
    pp_kdtree tree;
    double *excesses; /* log distance at a place less that at the ends, by chord and place */
} chords;

/* Returns the log distance to the nearest point that is not an end of the chord. */
static double log_nearest_distance(const chords *self, size_t chord, double place)
{
    const double *from = pp_point(self->points, 2 * chord);
    const size_t dim = self->points.dim;
    double point[PP_MAX_DIM];
    for (size_t j = 0; j < dim; j++) {
        point[j] = from[j] + place * (from[dim + j] - from[j]);
    }
    pp_neighbour nearest[3];
    pp_kdtree_nearest(&self->tree, point, 3, nearest);
    size_t rank = 0;
    while (rank < 2 && self->tree.rows[nearest[rank].position] / 2 == chord) {
        rank++;
    }
    const double least =
        pp_max(DISTANCE_FLOOR * pp_squared_distance(from, from + dim, dim), DBL_MIN);
    return log(nearest[rank].squared_distance + least) / 2;
}

static void measure_chords(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const chords *self = context;
    for (size_t i = begin; i < end; i++) {
        const double ends = log_nearest_distance(self, i, 0) + log_nearest_distance(self, i, 1);
        for (size_t k = 0; k < PLACES; k++) {
            self->excesses[i * PLACES + k] = log_nearest_distance(self, i, places[k]) +
                                             log_nearest_distance(self, i, 1 - places[k]) - ends;
        }
    }
}

/* Returns Student's t for the mean excess. The floor serves where all excesses are equal. */
static double t_statistic(const double *excesses, size_t count)
{
    double sum = 0;
    double sum_of_squares = 0;
    for (size_t i = 0; i < count; i++) {
        sum += excesses[i * PLACES];
        sum_of_squares += excesses[i * PLACES] * excesses[i * PLACES];
    }
    const double size = (double)count;
    return sum / sqrt(pp_max((size * sum_of_squares - sum * sum) / (size - 1), 1e-12));
}

pp_status pp_test_chords(const pp_test_request *request, double *p_values)
{
    const size_t count = pp_min_size(request->domain->points.n / 2, MOST_CHORDS);
    chords self = {request->domain->points,
                   .excesses = PP_NEW(request->memory, double, count *PLACES)};
    if (!self.excesses) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    PP_TRY(pp_kdtree_build(request->job, request->memory, self.points, &self.tree));
    pp_job_begin_stage(request->job, "measuring chords", 0.1, 1);
    PP_TRY(pp_job_for(request->job, count, CHORDS_PER_TASK, measure_chords, &self));
    const double freedom = (double)count - 1;
    for (size_t k = 0; k < PLACES; k++) {
        const double t = t_statistic(self.excesses + k, count);
        const double beyond =
            exp(pp_log_beta_cdf(freedom / (freedom + t * t), freedom / 2, 0.5)) / 2;
        p_values[k] = t > 0 ? beyond : 1 - beyond;
    }
    return PP_OK;
}
