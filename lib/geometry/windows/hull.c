/* Convex hulls as windows (Smith 1982, section 4.6). In the plane they are polygons. */
#include "geometry/shapes/hull.h"
#include "geometry/shapes/extent.h"
#include "geometry/shapes/simplex.h"
#include "geometry/windows/shapes.h"
#include "numeric/order.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

/* Everything here is measured from the window's centre, which is the hull's centroid. */
typedef struct {
    pp_hull hull; /* its corners are places in `vertices` */
    double *vertices;
    pp_ranked *nearest;   /* facets by their distance, negated */
    double *running_sums; /* of the volumes of the cones over the facets, in any unit */
    const double *rays;
    pp_points recorded; /* the points that it is saved as, and that give this very window again */
} polytope;

static const double *nearest_plane(const pp_window *window, size_t rank)
{
    const polytope *self = window->detail;
    return self->hull.planes + self->nearest[rank].index * (window->dim + 1);
}

/* Writes the point's offset from the centre, and counts the nearest facets that may come within
 * `reach` of it. */
static size_t facets_in_reach(const pp_window *window, const double *point, double reach,
                              double *offset)
{
    const polytope *self = window->detail;
    for (size_t j = 0; j < window->dim; j++) {
        offset[j] = point[j] - window->centre[j];
    }
    reach += sqrt(pp_dot(offset, offset, window->dim));
    size_t count = 0;
    while (count < self->hull.facet_count && -self->nearest[count].score <= reach) {
        count++;
    }
    return count;
}

static double gap_to(const double *plane, const double *offset, size_t dim)
{
    return plane[dim] - pp_dot(plane, offset, dim);
}

static bool contains(const pp_window *window, const double *point)
{
    /* A facet's plane is computed from several vertices, so it has more rounding than they do. */
    const double slack = 16 * pp_window_slack(window);
    double offset[PP_MAX_HULL_DIM];
    size_t count = facets_in_reach(window, point, 0, offset);
    while (count > 0 && gap_to(nearest_plane(window, count - 1), offset, window->dim) >= -slack) {
        count--;
    }
    return count == 0;
}

static void find_cone(const polytope *self, size_t dim, size_t facet, const double **corners)
{
    static const double centre[PP_MAX_HULL_DIM] = {0};
    corners[0] = centre;
    for (size_t i = 0; i < dim; i++) {
        corners[i + 1] = self->vertices + self->hull.corners[facet * dim + i] * dim;
    }
}

static void sample(const pp_window *window, pp_random *random, double *point)
{
    const polytope *self = window->detail;
    const double *corners[PP_MAX_HULL_DIM + 1];
    find_cone(self, window->dim,
              pp_draw_by_weight(random, self->running_sums, self->hull.facet_count), corners);
    pp_simplex_sample(window->dim, corners, window->centre, random, point);
}

static double ball_share(const pp_window *window, const double *centre, double radius)
{
    const polytope *self = window->detail;
    const size_t dim = window->dim;
    double offset[PP_MAX_HULL_DIM];
    double reaches[PP_RAYS];
    for (size_t ray = 0; ray < PP_RAYS; ray++) {
        reaches[ray] = 1;
    }
    for (size_t count = facets_in_reach(window, centre, radius, offset); count-- > 0;) {
        const double *plane = nearest_plane(window, count);
        const double gap = pp_max(gap_to(plane, offset, dim) / radius, 0);
        for (size_t ray = 0; gap < 1 && ray < PP_RAYS; ray++) {
            const double approach = pp_dot(plane, self->rays + ray * dim, dim);
            reaches[ray] = approach * reaches[ray] > gap ? gap / approach : reaches[ray];
        }
    }
    /* From a sharp vertex every ray may leave at once. The share is then taken as half a ray's. */
    return pp_max(pp_share_from_rays(dim, reaches), 0.5 / PP_RAYS);
}

static double clip(const pp_window *window, const double *site, pp_cell *cell)
{
    double offset[3] = {0};
    double reach = 0;
    for (size_t i = 0; i < pp_cell_vertex_count(cell); i++) {
        pp_cell_vertex(cell, i, offset);
        reach = pp_max(reach, sqrt(pp_dot(offset, offset, 3)));
    }
    for (size_t count = facets_in_reach(window, site, reach, offset); count-- > 0;) {
        const double *plane = nearest_plane(window, count);
        const double gap = gap_to(plane, offset, 3);
        if (gap < reach) {
            pp_cell_cut(cell, plane, gap, PP_NO_TAG);
        }
    }
    return pp_cell_volume(cell);
}

static double depth(const pp_window *window, const double *point)
{
    double offset[PP_MAX_HULL_DIM];
    double least = INFINITY;
    for (size_t count = facets_in_reach(window, point, INFINITY, offset); count-- > 0;) {
        least = pp_min(least, gap_to(nearest_plane(window, count), offset, window->dim));
    }
    return least;
}

static const pp_shape hull_shape = {PP_POLYTOPE, contains, sample, ball_share,
                                    clip,        NULL,     NULL,   depth};

/* Sets the vertices, measured from the centre and multiplied by `scale`. */
static void place_vertices(const pp_window *window, polytope *self, pp_points points, double scale)
{
    for (size_t i = 0; i < self->hull.vertex_count; i++) {
        for (size_t j = 0; j < points.dim; j++) {
            self->vertices[i * points.dim + j] =
                scale * (pp_point(points, self->hull.vertices[i])[j] - window->centre[j]);
        }
    }
}

/* Sums the volumes of the cones from the centre over the facets. With `move`, it then moves the
 * centre to the centroid. */
static void weigh_cones(pp_window *window, polytope *self, pp_points points, bool move)
{
    const size_t dim = points.dim;
    const double unit = pp_spread(points);
    double moment[PP_MAX_HULL_DIM] = {0};
    double total = 0;
    place_vertices(window, self, points, 1 / unit);
    for (size_t facet = 0; facet < self->hull.facet_count; facet++) {
        const double *corners[PP_MAX_HULL_DIM + 1];
        find_cone(self, dim, facet, corners);
        const double volume = fabs(pp_simplex_volume(dim, corners));
        self->running_sums[facet] = total += volume;
        for (size_t i = 1; i <= dim; i++) {
            for (size_t j = 0; j < dim; j++) {
                moment[j] += volume * corners[i][j];
            }
        }
    }
    for (size_t j = 0; move && total > 0 && j < dim; j++) {
        window->centre[j] += unit * moment[j] / (total * (double)(dim + 1));
    }
}

static void dilate(pp_window *window, polytope *self, pp_points points, double factor)
{
    const size_t dim = points.dim;
    place_vertices(window, self, points, factor);
    pp_bounding_box((pp_points){self->vertices, self->hull.vertex_count, dim}, window->bounds);
    double shift[PP_MAX_HULL_DIM];
    for (size_t j = 0; j < dim; j++) {
        window->bounds[2 * j] += window->centre[j];
        window->bounds[2 * j + 1] += window->centre[j];
        shift[j] = window->centre[j] - self->hull.origin[j];
    }
    for (size_t facet = 0; facet < self->hull.facet_count; facet++) {
        double *plane = self->hull.planes + facet * (dim + 1);
        plane[dim] = factor * gap_to(plane, shift, dim);
        self->nearest[facet] = (pp_ranked){-plane[dim], facet};
    }
    pp_sort_ranked(self->nearest, self->hull.facet_count);
    window->log_volume = self->hull.log_volume + (double)dim * log(factor);
    window->volume = pp_exp_finite(window->log_volume);
}

static pp_status become_polygon(pp_window *window, polytope *self, pp_error *err)
{
    const size_t size = self->hull.vertex_count;
    const pp_rings ring = {PP_NEW(&window->memory, double, 2 * size), &self->hull.vertex_count, 1};
    pp_ranked *turns = PP_NEW(&window->memory, pp_ranked, size);
    if (window->memory.failed) {
        return PP_FAIL_MEMORY(err);
    }
    const double *bounds = window->bounds;
    for (size_t i = 0; i < size; i++) {
        turns[i] = (pp_ranked){-atan2(self->vertices[2 * i + 1] / (bounds[3] - bounds[2]),
                                      self->vertices[2 * i] / (bounds[1] - bounds[0])),
                               i};
    }
    pp_sort_ranked(turns, size);
    for (size_t i = 0; i < 2 * size; i++) {
        ring.coords[i] = self->vertices[2 * turns[i / 2].index + i % 2];
    }
    return pp_fill_polygon(window, ring, window->centre, err);
}

/* Renumbers the corners, from points to places among the vertices. */
static void number_corners(pp_hull *hull, size_t dim, uint32_t *places)
{
    for (uint32_t i = 0; i < hull->vertex_count; i++) {
        places[hull->vertices[i]] = i;
    }
    for (size_t i = 0; i < hull->facet_count * dim; i++) {
        hull->corners[i] = places[hull->corners[i]];
    }
}

/* The corrected hull is dilated about its centroid. The window refers to the points. */
static pp_status fill(pp_window *window, pp_points points, bool corrected, pp_error *err)
{
    pp_arena *memory = &window->memory;
    const size_t dim = points.dim;
    polytope *self = PP_NEW(memory, polytope, 1);
    if (!self) {
        return PP_FAIL_MEMORY(err);
    }
    PP_TRY(pp_hull_build(memory, points, &self->hull, err));
    if (self->hull.rank < dim) {
        return pp_fail_flat("convex hull", err);
    }
    self->vertices = PP_NEW(memory, double, self->hull.vertex_count *dim);
    self->nearest = PP_NEW(memory, pp_ranked, self->hull.facet_count);
    self->running_sums = PP_NEW(memory, double, self->hull.facet_count);
    self->rays = pp_spread_rays(window);
    uint32_t *places = PP_NEW(memory, uint32_t, points.n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    self->recorded = points;
    number_corners(&self->hull, dim, places);
    pp_mean(points, window->centre);
    weigh_cones(window, self, points, true);
    weigh_cones(window, self, points, false);
    dilate(window, self, points,
           corrected ? pow(pp_hull_correction(&self->hull, points.n), 1 / (double)dim) : 1);
    window->shape = &hull_shape;
    window->detail = self;
    return dim == 2 ? become_polygon(window, self, err) : PP_OK;
}

static pp_status fill_from_vertices(pp_window *window, pp_points vertices, pp_error *err)
{
    vertices.coords =
        pp_arena_copy(&window->memory, vertices.coords, vertices.n * vertices.dim, sizeof(double));
    return vertices.coords ? fill(window, vertices, false, err) : PP_FAIL_MEMORY(err);
}

/* Draws depend on the order of the facets, and that on the points that were not vertices. So the
 * hull is made again from its vertices alone, as a saved one will be. */
static pp_status fill_repeatably(pp_window *window, pp_points points, bool corrected, pp_error *err)
{
    PP_TRY(fill(window, points, corrected, err));
    if (points.dim == 2) { /* it has become a polygon */
        return PP_OK;
    }
    const polytope *first = window->detail;
    const size_t dim = points.dim;
    double *coords = PP_NEW(&window->memory, double, first->hull.vertex_count *dim);
    if (!coords) {
        return PP_FAIL_MEMORY(err);
    }
    for (size_t i = 0; i < first->hull.vertex_count * dim; i++) {
        coords[i] = corrected ? window->centre[i % dim] + first->vertices[i]
                              : pp_point(points, first->hull.vertices[i / dim])[i % dim];
    }
    return fill(window, (pp_points){coords, first->hull.vertex_count, dim}, false, err);
}

pp_status pp_fill_corrected_hull(pp_window *window, pp_points points, pp_error *err)
{
    return fill_repeatably(window, points, true, err);
}

pp_status pp_fill_tight_hull(pp_window *window, pp_points points, pp_error *err)
{
    return fill_repeatably(window, points, false, err);
}

pp_status pp_window_create_hull(const double *coords, size_t n, size_t dim, pp_window **out,
                                pp_error *err)
{
    const pp_points points = {coords, n, dim};
    pp_window *window = NULL;
    PP_TRY(pp_points_check(points, err));
    if (n <= dim) {
        return pp_fail_flat("convex hull", err);
    }
    PP_TRY(pp_require_spread(points, err));
    PP_TRY(pp_window_begin(dim, out, &window, err));
    return pp_window_finish(window, fill_repeatably(window, points, false, err), out);
}

void pp_record_hull(const pp_window *window, pp_list *numbers)
{
    const polytope *self = window->detail;
    pp_record_numbers(numbers, self->recorded.coords, self->recorded.n * window->dim);
}

pp_status pp_restore_hull(pp_window *window, const double *numbers, size_t count, pp_error *err)
{
    const pp_points vertices = {numbers, count / window->dim, window->dim};
    if (count % window->dim != 0 || vertices.n <= window->dim) {
        return PP_BAD_DATA;
    }
    PP_TRY(pp_require_spread(vertices, err));
    return fill_from_vertices(window, vertices, err);
}
