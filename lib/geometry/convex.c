#include "geometry/convex.h"

#include "core/scalar.h"
#include "geometry/simplex.h"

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

/* Measured from the nearer end, which keeps a small cell accurate when the far end is very far. */
static pp_corner crossing(pp_corner kept, pp_corner lost, const double *normal, double offset,
                          uint32_t tag)
{
    const double below = pp_max(-height_of(kept, normal, offset), 0);
    const double above = height_of(lost, normal, offset);
    const pp_corner near = below < above ? kept : lost;
    const pp_corner far = below < above ? lost : kept;
    const double t = pp_min(below, above) / (below + above);
    return (pp_corner){near.x + t * (far.x - near.x), near.y + t * (far.y - near.y), tag};
}

bool pp_convex_cut(pp_convex *polygon, const double *normal, double offset, uint32_t tag)
{
    const pp_corner *corners = polygon->corners.items;
    const size_t count = polygon->corners.count;
    size_t first_lost = 0;
    while (first_lost < count && !is_cut_off(corners[first_lost], normal, offset)) {
        first_lost++;
    }
    if (first_lost == count || !pp_list_reserve(&polygon->spare, 2 * count, sizeof *corners)) {
        return false;
    }
    pp_list result = polygon->spare;
    pp_corner *out = result.items;
    result.count = 0;
    pp_corner from = corners[count - 1];
    bool from_lost = is_cut_off(from, normal, offset);
    for (size_t i = 0; i < count; i++) {
        const pp_corner to = corners[i];
        const bool to_lost = is_cut_off(to, normal, offset);
        if (from_lost != to_lost) {
            out[result.count++] = to_lost ? crossing(from, to, normal, offset, tag)
                                          : crossing(to, from, normal, offset, from.tag);
        }
        if (!to_lost) {
            out[result.count++] = to;
        }
        from = to;
        from_lost = to_lost;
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
