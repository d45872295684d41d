#include "geometry/shapes/hull.h"

#include "geometry/shapes/extent.h"
#include "geometry/shapes/qhull.h"
#include "runtime/error.h"
#include "runtime/scalar.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A coordinate with a smaller half range counts as constant. The normals are divided by the half
 * range, and would overflow. */
#define LEAST_HALF_SIDE 1e-300

/* drop_interior finds the extreme points along the axes and the diagonals, both ways. */
enum { DIRECTIONS = 8 };

/* Facets grow as n^(d/2). These limits keep a hull of uniform points to a few seconds. */
static pp_status check_size(pp_points points, pp_error *err)
{
    static const size_t limits[] = {[5] = 200000, [6] = 10000, [7] = 1000, [8] = 200};
    if (points.dim > PP_MAX_HULL_DIM) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED,
                       "a convex hull is limited to %d dimensions, and there are %zu: use fewer "
                       "columns, or a box or a ball",
                       PP_MAX_HULL_DIM, points.dim);
    }
    if (limits[points.dim] > 0 && points.n > limits[points.dim]) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED,
                       "a convex hull in %zu dimensions is limited to %zu points, and there are "
                       "%zu: use fewer columns or points, or a box or a ball",
                       points.dim, limits[points.dim], points.n);
    }
    return PP_OK;
}

/* The points, moved into the cube [-1, 1]^d. */
typedef struct {
    size_t n, dim;
    double *coords;
    double half_sides[PP_MAX_HULL_DIM];
    double noise; /* the rounding of the coordinates, in these units */
} cube;

static void fit_in_cube(pp_points points, double *origin, cube *self)
{
    double bounds[2 * PP_MAX_HULL_DIM];
    pp_bounding_box(points, bounds);
    for (size_t j = 0; j < points.dim; j++) {
        const double half = (bounds[2 * j + 1] - bounds[2 * j]) / 2;
        origin[j] = bounds[2 * j] + half;
        const bool varies = half > LEAST_HALF_SIDE;
        self->half_sides[j] = varies ? half : 1;
        if (varies) {
            /* The first term allows for our own arithmetic, and the second for the digits that the
             * input lost by lying far from the origin. */
            self->noise = pp_max(self->noise, DBL_EPSILON * (256 + 4 * fabs(origin[j]) / half));
        }
        for (size_t i = 0; i < points.n; i++) {
            self->coords[i * points.dim + j] =
                (pp_point(points, i)[j] - origin[j]) / self->half_sides[j];
        }
    }
}

/* Writes the part of the vector from point 0 to point i that is orthogonal to the basis, and
 * returns its squared length. */
static double residual(const cube *self, size_t i, const double *basis, size_t rank, double *rest)
{
    for (size_t j = 0; j < self->dim; j++) {
        rest[j] = self->coords[i * self->dim + j] - self->coords[j];
    }
    for (const double *axis = basis; axis < basis + rank * self->dim; axis += self->dim) {
        const double along = pp_dot(rest, axis, self->dim);
        for (size_t j = 0; j < self->dim; j++) {
            rest[j] -= along * axis[j];
        }
    }
    return pp_dot(rest, rest, self->dim);
}

/* Finds a basis by Gram-Schmidt, each time towards the furthest point, and returns the number of
 * axes. A point half a unit away gives an accurate axis, so the search for the furthest stops
 * there. A point a tenth of a unit away always counts, however coarse the rounding. */
static size_t span(const cube *self, double *basis)
{
    size_t rank = 0;
    for (; rank < self->dim; rank++) {
        double *axis = basis + rank * self->dim;
        size_t furthest = 0;
        double greatest = 0;
        for (size_t i = 1; i < self->n && greatest < 0.25; i++) {
            const double squared = residual(self, i, basis, rank, axis);
            furthest = squared > greatest ? i : furthest;
            greatest = pp_max(greatest, squared);
        }
        const double length = sqrt(residual(self, furthest, basis, rank, axis));
        if (length <= pp_min(self->noise, 0.1)) {
            break;
        }
        for (size_t j = 0; j < self->dim; j++) {
            axis[j] /= length;
        }
    }
    return rank;
}

static void project(cube *self, const double *basis, size_t rank)
{
    for (size_t i = 0; i < self->n; i++) {
        double point[PP_MAX_HULL_DIM];
        memcpy(point, self->coords + i * self->dim, self->dim * sizeof *point);
        for (size_t j = 0; j < rank; j++) {
            self->coords[i * rank + j] = pp_dot(point, basis + j * self->dim, self->dim);
        }
    }
}

/* On a line the facets are the two ends. */
static pp_status find_ends(pp_arena *memory, const cube *self, pp_facets *facets)
{
    uint32_t ends[2] = {0, 0};
    for (uint32_t i = 1; i < self->n; i++) {
        ends[0] = self->coords[i] < self->coords[ends[0]] ? i : ends[0];
        ends[1] = self->coords[i] > self->coords[ends[1]] ? i : ends[1];
    }
    const double planes[] = {-1, -self->coords[ends[0]], 1, self->coords[ends[1]]};
    *facets = (pp_facets){.count = 2, .volume = planes[1] + planes[3]};
    facets->corners = pp_arena_copy(memory, ends, 2, sizeof *ends);
    facets->planes = pp_arena_copy(memory, planes, 4, sizeof *planes);
    return memory->failed ? PP_OUT_OF_MEMORY : PP_OK;
}

/* Drops the points of the plane that are well inside the polygon of the extremes in eight
 * directions (Akl and Toussaint 1978). Writes where each of the others was, and returns how many
 * they are. */
static size_t drop_interior(cube *self, uint32_t *places)
{
    static const double directions[DIRECTIONS][2] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                                     {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    const double *extremes[DIRECTIONS];
    double furthest[DIRECTIONS];
    for (size_t w = 0; w < DIRECTIONS; w++) {
        extremes[w] = self->coords;
        furthest[w] = -INFINITY;
    }
    for (size_t i = 0; i < self->n; i++) {
        for (size_t w = 0; w < DIRECTIONS; w++) {
            if (pp_dot(directions[w], self->coords + 2 * i, 2) > furthest[w]) {
                extremes[w] = self->coords + 2 * i;
                furthest[w] = pp_dot(directions[w], extremes[w], 2);
            }
        }
    }
    double sides[DIRECTIONS][3];
    for (size_t w = 0; w < DIRECTIONS; w++) {
        const double *from = extremes[w];
        const double *to = extremes[(w + 1) % DIRECTIONS];
        sides[w][0] = to[1] - from[1];
        sides[w][1] = from[0] - to[0];
        /* Each side is moved inwards by more than rounding, so that no vertex is dropped. */
        sides[w][2] = from == to ? 1 : pp_dot(sides[w], from, 2) - 1e-9 - 4 * self->noise;
    }
    size_t kept = 0;
    for (uint32_t i = 0; i < self->n; i++) {
        bool inside = true;
        for (size_t w = 0; w < DIRECTIONS; w++) {
            inside &= pp_dot(sides[w], self->coords + 2 * i, 2) < sides[w][2];
        }
        if (!inside) {
            memmove(self->coords + 2 * kept, self->coords + 2 * i, 2 * sizeof *self->coords);
            places[kept++] = i;
        }
    }
    return kept;
}

static pp_status find_facets(pp_arena *memory, pp_arena *scratch, cube *self, size_t rank,
                             pp_facets *facets)
{
    if (rank == 0) {
        return PP_OK;
    }
    if (rank == 1) {
        return find_ends(memory, self, facets);
    }
    if (rank > 2) {
        return pp_qhull_hull(memory, self->coords, self->n, rank, facets);
    }
    uint32_t *places = PP_NEW(scratch, uint32_t, self->n);
    if (!places) {
        return PP_OUT_OF_MEMORY;
    }
    PP_TRY(pp_qhull_hull(memory, self->coords, drop_interior(self, places), 2, facets));
    for (size_t i = 0; i < 2 * facets->count; i++) {
        facets->corners[i] = places[facets->corners[i]];
    }
    return PP_OK;
}

static void unscale(const cube *self, const pp_facets *facets, pp_hull *hull)
{
    const size_t dim = self->dim;
    hull->facet_count = facets->count;
    hull->corners = facets->corners;
    hull->planes = facets->planes;
    hull->log_volume = log(facets->volume);
    for (size_t j = 0; j < dim; j++) {
        hull->log_volume += log(self->half_sides[j]);
    }
    for (double *plane = hull->planes; plane < hull->planes + facets->count * (dim + 1);
         plane += dim + 1) {
        double length = 0;
        for (size_t j = 0; j < dim; j++) {
            plane[j] /= self->half_sides[j];
            length = hypot(length, plane[j]);
        }
        for (size_t j = 0; j <= dim; j++) {
            plane[j] /= length;
        }
    }
}

static void list_vertices(pp_arena *memory, const pp_facets *facets, size_t n, bool *marks,
                          pp_hull *hull)
{
    marks[0] = hull->rank == 0;
    for (size_t i = 0; i < facets->count * hull->rank; i++) {
        marks[facets->corners[i]] = true;
    }
    hull->vertices = PP_NEW(memory, uint32_t, pp_min_size(n, facets->count * hull->rank + 1));
    for (uint32_t i = 0; i < n && hull->vertices; i++) {
        if (marks[i]) {
            hull->vertices[hull->vertex_count++] = i;
        }
    }
}

static pp_status build(pp_arena *memory, pp_arena *scratch, pp_points points, pp_hull *hull,
                       pp_error *err)
{
    cube self = {points.n, points.dim, PP_NEW(scratch, double, points.n *points.dim), {0}, 0};
    bool *marks = PP_NEW(scratch, bool, points.n);
    if (scratch->failed) {
        return PP_FAIL_MEMORY(err);
    }
    double basis[PP_MAX_HULL_DIM * PP_MAX_HULL_DIM] = {0};
    fit_in_cube(points, hull->origin, &self);
    hull->rank = span(&self, basis);
    if (hull->rank < points.dim) {
        project(&self, basis, hull->rank);
    }
    pp_facets facets = {0};
    const pp_status status = find_facets(memory, scratch, &self, hull->rank, &facets);
    if (status == PP_BAD_DATA) {
        return PP_FAIL(err, PP_FAILED,
                       "the convex hull is too nearly flat to compute: leave out a dependent "
                       "column, or round the coordinates");
    }
    if (status != PP_OK) {
        return PP_FAIL_MEMORY(err);
    }
    list_vertices(memory, &facets, points.n, marks, hull);
    if (hull->rank == points.dim) {
        unscale(&self, &facets, hull);
    }
    return memory->failed ? PP_FAIL_MEMORY(err) : PP_OK;
}

pp_status pp_hull_build(pp_arena *memory, pp_points points, pp_hull *hull, pp_error *err)
{
    PP_TRY(check_size(points, err));
    *hull = (pp_hull){.log_volume = -INFINITY};
    pp_arena scratch = {0};
    const pp_status status = build(memory, &scratch, points, hull, err);
    pp_arena_release(&scratch);
    return status;
}

double pp_hull_correction(const pp_hull *hull, size_t n)
{
    return (double)n / (double)pp_max_size(n - hull->vertex_count, 1);
}
