#include "geometry/shapes/overlap.h"

#include "geometry/shapes/simplex.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <math.h>

/* The lens is two caps, cut off by the plane in which the spheres meet (Smith 1982, appendix B). A
 * cap may be more than half of its ball. */
double pp_ball_share_in_ball(size_t dim, double radius, double other_radius, double distance)
{
    const double volume_ratio = pp_exp_finite((double)dim * log(other_radius / radius));
    if (distance <= fabs(radius - other_radius)) {
        return pp_min(volume_ratio, 1);
    }
    const double to_plane =
        (distance + (radius - other_radius) * (radius + other_radius) / distance) / 2;
    return pp_min(pp_ball_cap_share(dim, to_plane / radius) +
                      volume_ratio * pp_ball_cap_share(dim, (distance - to_plane) / other_radius),
                  1);
}

double pp_box_share_in_box(size_t dim, const double *bounds, const double *other_bounds)
{
    double share = 1;
    for (size_t j = 0; j < 2 * dim; j += 2) {
        const double common =
            pp_min(bounds[j + 1], other_bounds[j + 1]) - pp_max(bounds[j], other_bounds[j]);
        share *= common > 0 ? common / (bounds[j + 1] - bounds[j]) : 0;
    }
    return share;
}

/* A segment, in coordinates in which it runs from (from, gap) to (to, gap). It is inside a disc
 * about the origin between `enters` and `leaves`. */
typedef struct {
    double gap, from, enters, leaves, to;
} chord;

static chord place_chord(double gap, double from, double to, double squared_radius)
{
    const double reach = sqrt(pp_max(squared_radius - gap * gap, 0));
    return (chord){gap, from, pp_clamp(-reach, from, to), pp_clamp(reach, from, to), to};
}

double pp_angle_between(double gap, double from, double to)
{
    return from < to && gap != 0 ? atan2(gap * (to - from), gap * gap + from * to) : 0;
}

static double angle_outside(chord c)
{
    return pp_angle_between(c.gap, c.from, c.enters) + pp_angle_between(c.gap, c.leaves, c.to);
}

static chord chord_between(const double *a, const double *b)
{
    const double length = sqrt(pp_squared_distance(a, b, 2));
    if (length == 0) {
        return (chord){0};
    }
    const double along[2] = {(b[0] - a[0]) / length, (b[1] - a[1]) / length};
    const double from = pp_dot(a, along, 2);
    return place_chord(a[0] * along[1] - a[1] * along[0], from, from + length, 1);
}

double pp_triangle_area_in_disc(const double *a, const double *b)
{
    const chord c = chord_between(a, b);
    return (c.gap * (c.leaves - c.enters) + angle_outside(c)) / 2;
}

/* The solid angle of the triangle between the foot of a plane, `height` away, and two places on a
 * chord in it (Van Oosterom and Strackee's formula). */
static double solid_angle(double height, double gap, double from, double to)
{
    const double base = height * height + gap * gap;
    const double first = sqrt(base + from * from);
    const double second = sqrt(base + to * to);
    const double across = first * second + height * (first + second) + base + from * to;
    return from < to && gap != 0 ? 2 * atan2(gap * (to - from), across) : 0;
}

/* Three times the volume, inside the unit ball, of the cone from the origin over that triangle.
 * Where the triangle is in the ball the cone is a pyramid; elsewhere it is a sector of the ball. */
static double cone_in_ball(double height, double gap, double from, double to)
{
    const double nearest = pp_min(height, 1);
    const double squared_radius = 1 - nearest * nearest;
    const chord c = place_chord(gap, from, to, squared_radius);
    const double angle = angle_outside(c);
    const double flat_area = (gap * (c.leaves - c.enters) + angle * squared_radius) / 2;
    return height * flat_area + solid_angle(height, gap, from, c.enters) +
           solid_angle(height, gap, c.leaves, to) - angle * (1 - nearest);
}

static void cross(const double *a, const double *b, double *product)
{
    for (size_t j = 0; j < 3; j++) {
        product[j] = a[(j + 1) % 3] * b[(j + 2) % 3] - a[(j + 2) % 3] * b[(j + 1) % 3];
    }
}

static double normalise(double *vector)
{
    const double length = sqrt(pp_dot(vector, vector, 3));
    for (size_t j = 0; j < 3 && length > 0; j++) {
        vector[j] /= length;
    }
    return length;
}

/* Returns the volume inside the ball of the cone over a triangle. It is negative if the origin sees
 * the triangle anticlockwise. */
static double face_cone_in_ball(const double *const face[3])
{
    double edges[3][3];
    double lengths[3];
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 0; j < 3; j++) {
            edges[i][j] = face[(i + 1) % 3][j] - face[i][j];
        }
        lengths[i] = normalise(edges[i]);
    }
    double normal[3];
    cross(edges[0], edges[1], normal);
    if (normalise(normal) == 0) {
        return 0;
    }
    const double height = pp_dot(normal, face[0], 3);
    double sum = 0;
    for (size_t i = 0; i < 3; i++) {
        double outward[3];
        cross(edges[i], normal, outward);
        const double from = pp_dot(face[i], edges[i], 3);
        sum += cone_in_ball(fabs(height), pp_dot(face[i], outward, 3), from, from + lengths[i]);
    }
    return (height < 0 ? -sum : sum) / 3;
}

double pp_tetrahedron_volume_in_ball(const double *const *corners)
{
    const double whole = pp_simplex_volume(3, corners);
    double longest = 0;
    bool inside = true;
    for (size_t i = 0; i < 4; i++) {
        inside &= pp_dot(corners[i], corners[i], 3) <= 1;
        longest = pp_max(longest, pp_squared_distance(corners[i], corners[0], 3));
    }
    /* A sliver's volume is within some fifty roundings of 0. Its faces have no reliable normals,
     * and it holds next to nothing. */
    if (inside || fabs(whole) < 1e-14 * longest * sqrt(longest)) {
        return whole;
    }
    static const size_t faces[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
    double sum = 0;
    for (size_t i = 0; i < 4; i++) {
        const double *const face[3] = {corners[faces[i][0]], corners[faces[i][1]],
                                       corners[faces[i][2]]};
        sum += face_cone_in_ball(face);
    }
    return copysign(pp_min(fabs(sum), fabs(whole)), whole);
}
