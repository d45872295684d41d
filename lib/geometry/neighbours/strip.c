#include "geometry/neighbours/strip.h"

#include "geometry/neighbours/kdtree_walk.h"
#include "runtime/scalar.h"

pp_strip pp_strip_between(const double *from, const double *to)
{
    const double length = sqrt(pp_squared_distance(from, to, 2));
    return (pp_strip){{(from[0] + to[0]) / 2, (from[1] + to[1]) / 2},
                      {(to[0] - from[0]) / length, (to[1] - from[1]) / length},
                      length / 2,
                      0};
}

typedef enum { MISSES, CROSSES, HOLDS } meeting;

/* Compares a box with the strip along the strip's two axes. The margin of a few roundings keeps a
 * point on the box's edge from being lost. */
static meeting meet_box(const pp_strip *strip, const double *box)
{
    const pp_offset middle = pp_strip_offset(strip, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2);
    const double margin = 8 * DBL_EPSILON * (fabs(box[0]) + fabs(box[1]) + strip->half_length);
    const double half[2] = {(box[2] - box[0]) / 2 + margin, (box[3] - box[1]) / 2 + margin};
    const double cosine = fabs(strip->direction[0]);
    const double sine = fabs(strip->direction[1]);
    const double reach[2] = {half[0] * cosine + half[1] * sine, half[0] * sine + half[1] * cosine};
    const double beyond[2] = {fabs(middle.along) - strip->half_length,
                              fabs(middle.across) - strip->half_width};
    if (beyond[0] > reach[0] || beyond[1] > reach[1]) {
        return MISSES;
    }
    if (beyond[0] < -reach[0] && beyond[1] < -reach[1]) {
        return HOLDS;
    }
    return CROSSES;
}

static size_t gather_run(pp_strip strip, const pp_kdtree *tree, pp_kdnode node, pp_offset *found)
{
    const double *xs = tree->columns;
    const double *ys = tree->columns + tree->stride;
    size_t count = 0;
    for (uint32_t i = node.begin; i < node.end; i++) {
        pp_offset offset = pp_strip_offset(&strip, xs[i], ys[i]);
        offset.position = i;
        found[count] = offset;
        count += (size_t)((fabs(offset.along) <= strip.half_length) &
                          (fabs(offset.across) <= strip.half_width));
    }
    return count;
}

static size_t gather_all(pp_strip strip, const pp_kdtree *tree, pp_kdnode node, pp_offset *found)
{
    for (uint32_t i = node.begin; i < node.end; i++) {
        found[i - node.begin] =
            pp_strip_offset(&strip, tree->columns[i], tree->columns[tree->stride + i]);
        found[i - node.begin].position = i;
    }
    return node.end - node.begin;
}

size_t pp_strip_gather(const pp_strip *strip, const pp_kdtree *tree, pp_offset *found)
{
    size_t count = 0;
    for (pp_kdwalk walk = pp_kdwalk_from(tree, 0); pp_kdwalk_next(&walk);) {
        const meeting met = meet_box(strip, pp_kdtree_box(tree, walk.index));
        if (met == HOLDS) {
            count += gather_all(*strip, tree, walk.node, found + count);
        } else if (met == CROSSES && pp_kdwalk_enter(&walk)) {
            count += gather_run(*strip, tree, walk.node, found + count);
        }
    }
    return count;
}

double pp_strip_area_in(const pp_strip *strip, double right, double left, const pp_polygon *polygon)
{
    const pp_strip centred = {.direction = {strip->direction[0], strip->direction[1]}};
    pp_corner corners[4];
    for (size_t i = 0; i < 4; i++) {
        double point[2];
        pp_strip_point(&centred, i == 1 || i == 2 ? strip->half_length : -strip->half_length,
                       i < 2 ? right : left, point);
        corners[i] = (pp_corner){point[0], point[1], PP_NO_TAG};
    }
    const pp_convex cell = {.corners = {.items = corners, .count = 4}};
    return pp_polygon_clip_area(polygon, strip->centre, &cell);
}

pp_strip pp_strip_fit(const pp_strip *seen_from, const pp_offset_sums *sums)
{
    const double along = sums->along / sums->weight;
    const double across = sums->across / sums->weight;
    const double a = sums->along_along / sums->weight - along * along;
    const double b = sums->along_across / sums->weight - along * across;
    const double c = sums->across_across / sums->weight - across * across;
    const double turn = atan2(2 * b, a - c) / 2;
    const double greater = pp_max((a + c) / 2 + hypot((a - c) / 2, b), DBL_MIN);

    /* The lesser eigenvalue is taken from the determinant, since a difference would cancel. */
    pp_strip fitted = {.half_length = sqrt(greater),
                       .half_width = sqrt(pp_max(a * c - b * b, 0) / greater)};
    const pp_strip centred = {.direction = {seen_from->direction[0], seen_from->direction[1]}};
    pp_strip_point(seen_from, along, across, fitted.centre);
    pp_strip_point(&centred, cos(turn), sin(turn), fitted.direction);
    return fitted;
}
