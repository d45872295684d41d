#include "geometry/shapes/polygon.h"

#include "geometry/shapes/overlap.h"
#include "runtime/scalar.h"

#include <string.h>

/* A run of fewer places, about half as many edges, is quicker to visit than to test against a cell.
 */
#define LONG_RUN ((size_t)6)

double pp_ring_area(const double *coords, size_t size)
{
    double twice = 0;
    for (size_t i = 1; i + 1 < size; i++) {
        const double *a = coords + 2 * i;
        twice += (a[0] - coords[0]) * (a[3] - coords[1]) - (a[1] - coords[1]) * (a[2] - coords[0]);
    }
    return twice / 2;
}

/* A run of m edges takes 2 m - 1 places. */
static void index_ring(const double *coords, size_t size, pp_run *runs, size_t root)
{
    runs[root] = (pp_run){.from = coords, .to = coords, .past = root + 2 * size - 1};
    for (size_t i = root; i < runs[root].past; i++) {
        const size_t half = (runs[i].past - i + 1) / 4;
        if (half > 0) {
            const double *middle = runs[i].from + 2 * half;
            runs[i + 1] = (pp_run){.from = runs[i].from, .to = middle, .past = i + 2 * half};
            runs[i + 2 * half] = (pp_run){.from = middle, .to = runs[i].to, .past = runs[i].past};
        }
    }
    for (size_t i = runs[root].past; i-- > root;) {
        pp_run *run = &runs[i];
        if (run->past > i + 1) {
            const double *middle = run[1].to;
            run->bulge = run[1].bulge + runs[run[1].past].bulge +
                         pp_ring_area((double[]){run->from[0], run->from[1], middle[0], middle[1],
                                                 run->to[0], run->to[1]},
                                      3);
        }
        for (size_t j = 0; j < 2; j++) {
            if (run->past == i + 1) { /* a single edge */
                run->bounds[2 * j] = pp_min(run->from[j], run->to[j]);
                run->bounds[2 * j + 1] = pp_max(run->from[j], run->to[j]);
            } else {
                const double *first = run[1].bounds;
                const double *second = runs[run[1].past].bounds;
                run->bounds[2 * j] = pp_min(first[2 * j], second[2 * j]);
                run->bounds[2 * j + 1] = pp_max(first[2 * j + 1], second[2 * j + 1]);
            }
        }
    }
}

void pp_polygon_build(pp_arena *memory, pp_rings rings, const double *origin, pp_polygon *polygon)
{
    *polygon = (pp_polygon){.rings = rings, .origin = {origin[0], origin[1]}};
    for (size_t ring = 0; ring < rings.count; ring++) {
        polygon->run_count += 2 * rings.sizes[ring] - 1;
    }
    polygon->runs = PP_NEW(memory, pp_run, polygon->run_count);
    const double *coords = rings.coords;
    for (size_t ring = 0, root = 0; ring < rings.count && polygon->runs; ring++) {
        index_ring(coords, rings.sizes[ring], polygon->runs, root);
        polygon->area += pp_ring_area(coords, rings.sizes[ring]);
        root = polygon->runs[root].past;
        coords += 2 * rings.sizes[ring];
    }
}

pp_edge_walk pp_polygon_walk(const pp_polygon *polygon, const double *centre, const double *bounds)
{
    pp_edge_walk walk = {.polygon = polygon};
    for (size_t j = 0; j < 4; j++) {
        walk.centre[j / 2] = centre[j / 2] - polygon->origin[j / 2];
        walk.bounds[j] = bounds[j];
    }
    return walk;
}

/* Whether the run's box lies wholly beyond one side of the walk's cell, or wholly within all of
 * them. */
static bool is_clear_of_sides(pp_edge_walk *walk, const pp_run *run)
{
    const pp_corner *corners = pp_convex_corners(walk->cell);
    const size_t count = walk->cell->corners.count;
    const double half[2] = {(run->bounds[1] - run->bounds[0]) / 2,
                            (run->bounds[3] - run->bounds[2]) / 2};
    const double middle[2] = {run->bounds[0] - walk->centre[0] + half[0],
                              run->bounds[2] - walk->centre[1] + half[1]};
    bool inside = true;
    for (size_t i = 0, before = count - 1; i < count; before = i++) {
        const double outward[2] = {corners[i].y - corners[before].y,
                                   corners[before].x - corners[i].x};
        const double height =
            outward[0] * (middle[0] - corners[i].x) + outward[1] * (middle[1] - corners[i].y);
        const double reach = fabs(outward[0]) * half[0] + fabs(outward[1]) * half[1];
        if (height > reach) {
            return true;
        }
        inside = inside && height < -reach;
    }
    walk->bulges += inside ? run->bulge : 0;
    return inside;
}

bool pp_edge_walk_next(pp_edge_walk *walk)
{
    const double *centre = walk->centre;
    while (walk->next < walk->polygon->run_count) {
        const pp_run *run = &walk->polygon->runs[walk->next++];
        walk->near = run->bounds[0] - centre[0] <= walk->bounds[1] &&
                     run->bounds[1] - centre[0] >= walk->bounds[0] &&
                     run->bounds[2] - centre[1] <= walk->bounds[3] &&
                     run->bounds[3] - centre[1] >= walk->bounds[2];
        const bool is_long = walk->cell && run->past - walk->next > LONG_RUN;
        if (walk->near && run->past > walk->next && !(is_long && is_clear_of_sides(walk, run))) {
            continue;
        }
        walk->next = run->past;
        if (run->from != run->to) {
            for (size_t j = 0; j < 2; j++) {
                walk->from[j] = run->from[j] - centre[j];
                walk->to[j] = run->to[j] - centre[j];
            }
            return true;
        }
    }
    return false;
}

bool pp_polygon_contains(const pp_polygon *polygon, const double *centre, const double *offset,
                         double slack)
{
    const double x = offset[0];
    const double y = offset[1];
    pp_edge_walk walk =
        pp_polygon_walk(polygon, centre, (double[]){x - slack, x + slack, y - slack, y + slack});
    bool inside = false;
    while (pp_edge_walk_next(&walk)) {
        const double *a = walk.from;
        const double *b = walk.to;
        const double turn = (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
        if (walk.near && fabs(turn) <= slack * sqrt(pp_squared_distance(a, b, 2))) {
            return true;
        }
        inside ^= (a[1] > y) != (b[1] > y) && (turn > 0) == (b[1] > y);
    }
    return inside;
}

/* A segment that is not level, with its lower end first. */
typedef struct {
    double x, bottom, top, slope, direction;
} sloped_edge;

static sloped_edge sloped_edge_between(double from_x, double from_y, double to_x, double to_y)
{
    const double slope = (to_x - from_x) / (to_y - from_y);
    return from_y < to_y ? (sloped_edge){from_x, from_y, to_y, slope, 1}
                         : (sloped_edge){to_x, to_y, from_y, slope, -1};
}

static double x_at(sloped_edge edge, double y)
{
    return edge.x + (y - edge.bottom) * edge.slope;
}

/* The integral of the lesser x of two segments, over the heights that both span. */
static double integrate_lesser(sloped_edge a, sloped_edge b)
{
    const double bottom = pp_max(a.bottom, b.bottom);
    const double top = pp_min(a.top, b.top);
    if (bottom >= top) {
        return 0;
    }
    const double low_gap = x_at(a, bottom) - x_at(b, bottom);
    const double high_gap = x_at(a, top) - x_at(b, top);
    double mean =
        (pp_min(x_at(a, bottom), x_at(b, bottom)) + pp_min(x_at(a, top), x_at(b, top))) / 2;
    if ((low_gap < 0) != (high_gap < 0)) {
        mean += fabs(low_gap * high_gap / (low_gap - high_gap)) / 2;
    }
    return mean * (top - bottom);
}

/* A region is the signed sum, over its edges, of the strips to their left. So the overlap of two is
 * the signed sum of the overlaps of strips, and edges that touch or coincide need no care. */
double pp_polygon_clip_area(const pp_polygon *polygon, const double *centre, const pp_convex *cell)
{
    const pp_corner *corners = pp_convex_corners(cell);
    const size_t count = cell->corners.count;
    double bounds[4];
    pp_convex_bounds(cell, bounds);
    double area = 0;
    pp_edge_walk walk = pp_polygon_walk(polygon, centre, bounds);
    walk.cell = count >= 3 ? cell : NULL;
    while (pp_edge_walk_next(&walk)) {
        const double *a = walk.from;
        const double *b = walk.to;
        if (pp_max(a[1], b[1]) <= bounds[2] || pp_min(a[1], b[1]) >= bounds[3] ||
            pp_max(a[0], b[0]) <= bounds[0] || a[1] == b[1]) {
            continue;
        }
        const sloped_edge edge = sloped_edge_between(a[0], a[1], b[0], b[1]);
        for (size_t i = 0, before = count - 1; i < count; before = i++) {
            if (corners[before].y != corners[i].y) {
                const sloped_edge side = sloped_edge_between(corners[before].x, corners[before].y,
                                                             corners[i].x, corners[i].y);
                area += edge.direction * side.direction * integrate_lesser(edge, side);
            }
        }
    }
    return pp_max(area + walk.bulges, 0);
}

double pp_polygon_disc_share(const pp_polygon *polygon, const double *centre, double radius)
{
    const double bounds[4] = {-radius, radius, -radius, radius};
    pp_edge_walk probe = pp_polygon_walk(polygon, centre, bounds);
    bool near = false;
    while (!near && pp_edge_walk_next(&probe)) {
        near = probe.near;
    }
    if (!near) {
        return pp_polygon_contains(polygon, centre, (double[]){0, 0}, 0);
    }
    double area = 0;
    for (pp_edge_walk walk = pp_polygon_walk(polygon, centre, bounds); pp_edge_walk_next(&walk);) {
        area += pp_triangle_area_in_disc((double[]){walk.from[0] / radius, walk.from[1] / radius},
                                         (double[]){walk.to[0] / radius, walk.to[1] / radius});
    }
    return pp_clamp(area / PP_PI, 0, 1);
}

/* A circle's arc in the polygon is the angle that the edges subtend, less that of their parts
 * inside the circle. An edge is seen as a stretch of a line `gap` away, measured from the foot. */
void pp_polygon_circle_shares(const pp_polygon *polygon, const double *centre, double reach,
                              const double *radii, size_t count, double *shares)
{
    double whole = 0;
    memset(shares, 0, count * sizeof *shares);
    const double bounds[4] = {-reach, reach, -reach, reach};
    for (pp_edge_walk walk = pp_polygon_walk(polygon, centre, bounds); pp_edge_walk_next(&walk);) {
        const double length = pp_max(sqrt(pp_squared_distance(walk.from, walk.to, 2)), DBL_MIN);
        const double along[2] = {(walk.to[0] - walk.from[0]) / length,
                                 (walk.to[1] - walk.from[1]) / length};
        const double gap = walk.from[0] * along[1] - walk.from[1] * along[0];
        const double from = pp_dot(walk.from, along, 2);
        const double nearest = hypot(gap, pp_clamp(0, from, from + length));
        whole += pp_angle_between(gap, from, from + length);
        for (size_t i = 0; nearest < reach && i < count; i++) {
            if (radii[i] > nearest) {
                const double half = sqrt(radii[i] * radii[i] - gap * gap);
                shares[i] -=
                    pp_angle_between(gap, pp_max(from, -half), pp_min(from + length, half));
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        shares[i] = radii[i] > 0 ? pp_clamp((whole + shares[i]) / (2 * PP_PI), 0, 1) : 1;
    }
}

/* The walk's box shrinks to the least distance so far, and so passes over most edges. */
double pp_polygon_distance(const pp_polygon *polygon, const double *point)
{
    double least = INFINITY;
    pp_edge_walk walk =
        pp_polygon_walk(polygon, point, (double[]){-DBL_MAX, DBL_MAX, -DBL_MAX, DBL_MAX});
    while (pp_edge_walk_next(&walk)) {
        const double along[2] = {walk.to[0] - walk.from[0], walk.to[1] - walk.from[1]};
        if (walk.near) {
            const double t = pp_clamp(
                -pp_dot(walk.from, along, 2) / pp_max(pp_dot(along, along, 2), DBL_MIN), 0, 1);
            least = pp_min(least, hypot(walk.from[0] + t * along[0], walk.from[1] + t * along[1]));
            walk.bounds[0] = walk.bounds[2] = -least;
            walk.bounds[1] = walk.bounds[3] = least;
        }
    }
    return least;
}
