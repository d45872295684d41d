#include "geometry/shapes/convex.h"

#include "geometry/shapes/simplex.h"
#include "runtime/scalar.h"

void pp_convex_reset(pp_convex *polygon, const double *bounds, const double *origin)
{
    polygon->corners.count = 0;
    for (size_t i = 0; i < 4; i++) {
        const pp_corner corner = {bounds[i == 1 || i == 2] - origin[0],
                                  bounds[2 + i / 2] - origin[1], PP_NO_TAG};
        PP_PUSH(&polygon->corners, pp_corner, corner);
    }
}

static inline double height_of(pp_corner corner, const double *normal, double offset)
{
    return normal[0] * corner.x + normal[1] * corner.y - offset;
}

static inline bool is_cut_off(pp_corner corner, const double *normal, double offset)
{
    return pp_is_beyond(height_of(corner, normal, offset),
                        fabs(normal[0] * corner.x) + fabs(normal[1] * corner.y) + fabs(offset));
}

/* Finds where a side crosses the cutting line. It is measured from the nearer end, which keeps a
 * small cell accurate when the far end is very far. */
PP_ALWAYS_INLINE pp_corner crossing(pp_corner kept, pp_corner lost, const double *normal,
                                    double offset, uint32_t tag)
{
    const double below = pp_max(-height_of(kept, normal, offset), 0);
    const double above = height_of(lost, normal, offset);
    /* The ends are picked by an index, because a branch would be hard to predict. */
    const pp_corner *const ends[2] = {&lost, &kept};
    const pp_corner *near = ends[below < above];
    const pp_corner *far = ends[!(below < above)];
    const double t = pp_min(below, above) / (below + above);
    return (pp_corner){near->x + t * (far->x - near->x), near->y + t * (far->y - near->y), tag};
}

static inline size_t step_on(size_t index, size_t count)
{
    return index + 1 < count ? index + 1 : 0;
}

static inline size_t step_back(size_t index, size_t count)
{
    return (index > 0 ? index : count) - 1;
}

/* Consecutive corners. */
typedef struct {
    size_t first, count;
} run;

/* Finds the run of lost corners about the highest one. Taking one run keeps the polygon simple even
 * where rounding would put a corner on the wrong side. */
static run find_highest_run(const pp_corner *corners, size_t count, const double *normal,
                            double offset)
{
    run lost = {0, 0};
    for (size_t i = 1; i < count; i++) {
        if (height_of(corners[i], normal, offset) >
            height_of(corners[lost.first], normal, offset)) {
            lost.first = i;
        }
    }
    for (size_t at = lost.first; lost.count < count && is_cut_off(corners[at], normal, offset);
         at = step_on(at, count)) {
        lost.count++;
    }
    for (; lost.count > 0 && lost.count < count &&
           is_cut_off(corners[step_back(lost.first, count)], normal, offset);
         lost.count++) {
        lost.first = step_back(lost.first, count);
    }
    return lost;
}

/* Gives the same answer as find_highest_run, faster. Nearly always there are at most 64 corners and
 * the lost ones form one run. A bit mask then gives that run with no loop whose length the
 * processor would have to guess. */
PP_ALWAYS_INLINE run find_lost(const pp_corner *corners, size_t count, const double *normal,
                               double offset)
{
    uint64_t mask = 0;
    size_t lost = 0;
    for (size_t i = 0; i < count; i++) {
        const bool beyond = is_cut_off(corners[i], normal, offset);
        mask |= (uint64_t)beyond << i % 64;
        lost += beyond;
    }
    if (lost == 0) {
        return (run){0, 0};
    }
    const uint64_t starts = mask & ~(mask << 1 | mask >> (count - 1) % 64);
    if (count <= 64 && starts != 0 && (starts & (starts - 1)) == 0) {
        return (run){(size_t)__builtin_ctzll(starts), lost};
    }
    return find_highest_run(corners, count, normal, offset);
}

bool pp_convex_cut(pp_convex *polygon, const double *normal, double offset, uint32_t tag)
{
    const size_t count = polygon->corners.count;
    const pp_corner *corners = polygon->corners.items;
    const run lost = find_lost(corners, count, normal, offset);
    if (lost.count == 0 || (polygon->spare.capacity <= count &&
                            !pp_list_reserve(&polygon->spare, count + 1, sizeof *corners))) {
        return false;
    }
    size_t last = lost.first + lost.count - 1;
    last -= last >= count ? count : 0;
    pp_list result = polygon->spare;
    pp_corner *out = result.items;
    result.count = lost.count < count ? count - lost.count + 2 : 0;
    out[0] =
        crossing(corners[step_back(lost.first, count)], corners[lost.first], normal, offset, tag);
    out[1] =
        crossing(corners[step_on(last, count)], corners[last], normal, offset, corners[last].tag);
    for (size_t i = 2; i < result.count; i++) {
        last = step_on(last, count);
        out[i] = corners[last];
    }
    polygon->spare = polygon->corners;
    polygon->corners = result;
    return true;
}

double pp_convex_area(const pp_convex *polygon)
{
    const pp_corner *corners = polygon->corners.items;
    double twice = 0;
    for (size_t i = 0, before = polygon->corners.count - 1; i < polygon->corners.count;
         before = i++) {
        twice += corners[before].x * corners[i].y - corners[before].y * corners[i].x;
    }
    return pp_max(twice / 2, 0);
}

void pp_convex_bounds(const pp_convex *polygon, double *bounds)
{
    const pp_corner *corners = polygon->corners.items;
    bounds[0] = bounds[2] = INFINITY;
    bounds[1] = bounds[3] = -INFINITY;
    for (size_t i = 0; i < polygon->corners.count; i++) {
        bounds[0] = pp_min(bounds[0], corners[i].x);
        bounds[1] = pp_max(bounds[1], corners[i].x);
        bounds[2] = pp_min(bounds[2], corners[i].y);
        bounds[3] = pp_max(bounds[3], corners[i].y);
    }
}

void pp_convex_sample(const pp_convex *polygon, const double *origin, pp_random *random,
                      double *point)
{
    const pp_corner *corners = polygon->corners.items;
    double left = 2 * pp_convex_area(polygon) * pp_random_uniform(random);
    pp_corner a = {0};
    pp_corner b = {0};
    for (size_t i = 0, before = polygon->corners.count - 1; i < polygon->corners.count && left > 0;
         before = i++) {
        a = corners[before];
        b = corners[i];
        left -= a.x * b.y - a.y * b.x;
    }
    pp_simplex_sample(
        2, (const double *[]){(double[]){0, 0}, (double[]){a.x, a.y}, (double[]){b.x, b.y}}, origin,
        random, point);
}
