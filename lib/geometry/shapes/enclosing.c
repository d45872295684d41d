/* The dual problem of Elzinga and Hearn (Smith 1982, appendix C), by an active-set method: the
 * centre is a weighted mean of the points on the sphere. The furthest point joins them, and any
 * whose weight falls to zero leaves. */
#include "geometry/shapes/enclosing.h"

#include "numeric/linalg.h"
#include "runtime/arena.h"
#include "runtime/error.h"
#include "runtime/scalar.h"

/* The search ends when no point is outside by more than this share of the squared radius. It is
 * above the error that the ridge below brings in. */
#define TOLERANCE 1e-12

/* This keeps the equations solvable when the support is affinely dependent. Their solution then
 * lies far along the dependence, and the first weight to reach zero on the way there is the one to
 * drop. */
#define RIDGE 1e-13

/* A sphere is fixed by dim + 1 points, and the support has room for two more while it changes. */
enum { MOST_SUPPORT = PP_MAX_DIM + 3 };

/* A few steps for each dimension are usual. This cap only keeps rounding from causing a cycle. */
enum { STEPS_PER_DIM = 50 };

typedef struct {
    pp_points points;
    size_t members[MOST_SUPPORT], count;
    double weights[MOST_SUPPORT];
    double *edges, *gram;
} support;

static size_t find_furthest(pp_points points, const double *centre, double *squared_distance)
{
    size_t furthest = 0;
    *squared_distance = 0;
    for (size_t i = 0; i < points.n; i++) {
        const double squared = pp_squared_distance(pp_point(points, i), centre, points.dim);
        if (squared > *squared_distance) {
            *squared_distance = squared;
            furthest = i;
        }
    }
    return furthest;
}

/* Finds the weights of the point that is equally far from all members and lies in the flat that
 * they span. */
static bool weigh_circumcentre(const support *self, double *weights)
{
    const size_t dim = self->points.dim;
    const size_t order = self->count - 1;
    for (size_t i = 0; i < order; i++) {
        double *edge = self->edges + i * dim;
        for (size_t j = 0; j < dim; j++) {
            edge[j] = pp_point(self->points, self->members[i + 1])[j] -
                      pp_point(self->points, self->members[0])[j];
        }
        for (size_t k = 0; k <= i; k++) {
            self->gram[i * order + k] = pp_dot(edge, self->edges + k * dim, dim);
        }
        weights[i + 1] = self->gram[i * order + i] / 2;
        self->gram[i * order + i] *= 1 + RIDGE;
    }
    if (!pp_cholesky(order, self->gram, 0)) {
        return false;
    }
    pp_solve_triangular(order, self->gram, false, weights + 1);
    pp_solve_triangular(order, self->gram, true, weights + 1);
    weights[0] = 1;
    for (size_t i = 1; i <= order; i++) {
        weights[0] -= weights[i];
    }
    return true;
}

/* Moves the weights towards the circumcentre's. Returns true if a member had to leave on the
 * way. */
static bool step(support *self)
{
    double target[MOST_SUPPORT];
    if (!weigh_circumcentre(self, target)) {
        return false;
    }
    double share = 1;
    size_t leaving = self->count;
    for (size_t i = 0; i < self->count; i++) {
        if (target[i] < 0 && self->weights[i] <= share * (self->weights[i] - target[i])) {
            share = self->weights[i] / (self->weights[i] - target[i]);
            leaving = i;
        }
    }
    for (size_t i = 0; i < self->count; i++) {
        self->weights[i] = pp_max(self->weights[i] + share * (target[i] - self->weights[i]), 0);
    }
    if (leaving == self->count) {
        return false;
    }
    self->count--;
    self->members[leaving] = self->members[self->count];
    self->weights[leaving] = self->weights[self->count];
    return true;
}

/* Writes the centre, and returns the squared distance to the furthest member. */
static double find_centre(const support *self, double *centre)
{
    const double *first = pp_point(self->points, self->members[0]);
    for (size_t j = 0; j < self->points.dim; j++) {
        double shift = 0;
        for (size_t i = 1; i < self->count; i++) {
            shift += self->weights[i] * (pp_point(self->points, self->members[i])[j] - first[j]);
        }
        centre[j] = first[j] + shift;
    }
    double squared_radius = 0;
    for (size_t i = 0; i < self->count; i++) {
        squared_radius =
            pp_max(squared_radius, pp_squared_distance(pp_point(self->points, self->members[i]),
                                                       centre, self->points.dim));
    }
    return squared_radius;
}

pp_status pp_enclosing_centre(pp_points points, double *centre, pp_error *err)
{
    const size_t most = points.dim + 3;
    pp_arena memory = {0};
    support self = {.points = points, .count = 1, .weights = {1}};
    self.edges = PP_NEW(&memory, double, 2 * most * most);
    if (!self.edges) {
        return PP_FAIL_MEMORY(err);
    }
    self.gram = self.edges + most * most;
    double squared_radius = find_centre(&self, centre);
    for (size_t i = 0; i < STEPS_PER_DIM * most && self.count < most; i++) {
        double reach = 0;
        self.members[self.count] = find_furthest(points, centre, &reach);
        if (reach <= squared_radius * (1 + TOLERANCE)) {
            break;
        }
        self.weights[self.count++] = 0;
        while (step(&self)) {
        }
        squared_radius = find_centre(&self, centre);
    }
    pp_arena_release(&memory);
    return PP_OK;
}
