/* A convex polygon that is cut down by half-planes. */
#ifndef PP_GEOMETRY_SHAPES_CONVEX_H
#define PP_GEOMETRY_SHAPES_CONVEX_H

#include "runtime/list.h"
#include "runtime/random.h"

#include <float.h>
#include <math.h>
#include <stdint.h>

#define PP_NO_TAG UINT32_MAX /* of a side of the starting box */

typedef struct {
    double x, y;
    uint32_t tag; /* of the cut that made the side from this corner to the next */
} pp_corner;

/* The corners run anticlockwise. Starts as pp_convex_in(arena); test the arena's `failed` after
 * use. */
typedef struct {
    pp_list corners, spare;
} pp_convex;

static inline pp_convex pp_convex_in(pp_arena *memory)
{
    return (pp_convex){{.memory = memory}, {.memory = memory}};
}

static inline const pp_corner *pp_convex_corners(const pp_convex *polygon)
{
    return polygon->corners.items;
}

/* Makes it the box with these bounds (xmin, xmax, ymin, ymax), seen from `origin`. */
void pp_convex_reset(pp_convex *polygon, const double *bounds, const double *origin);

/* Keeps the part where normal . point <= offset. Returns false if that removes nothing beyond
 * rounding. */
bool pp_convex_cut(pp_convex *polygon, const double *normal, double offset, uint32_t tag);

static inline bool pp_convex_has_tag(const pp_convex *polygon, uint32_t tag)
{
    bool found = false;
    for (size_t i = 0; i < polygon->corners.count; i++) {
        found |= pp_convex_corners(polygon)[i].tag == tag;
    }
    return found;
}

/* Draws a uniform point of a polygon that holds (0, 0), and adds `origin`. */
void pp_convex_sample(const pp_convex *polygon, const double *origin, pp_random *random,
                      double *point);

double pp_convex_area(const pp_convex *polygon);

/* Writes the bounding box, as xmin, xmax, ymin, ymax. */
void pp_convex_bounds(const pp_convex *polygon, double *bounds);

/* Tests whether a point is past a plane by more than rounding. `height` is normal . point - offset,
 * and `size` is the sum of the absolute values of its terms. The margin is many roundings wide,
 * because a corner carries the errors of all the cuts that made it. */
static inline bool pp_is_beyond(double height, double size)
{
    return height > 256 * DBL_EPSILON * size;
}

#endif
