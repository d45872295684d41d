#include "output/rings.h"

/* Of its shadow on the plane of the coordinates u and v. */
static double area_in_plane(const shape *ring, size_t u, size_t v)
{
    double twice = 0;
    const double *first = ring->points;
    for (size_t i = 1; i + 1 < ring->count; i++) {
        const double *a = first + i * ring->dim;
        const double *b = a + ring->dim;
        twice += (a[u] - first[u]) * (b[v] - first[v]) - (a[v] - first[v]) * (b[u] - first[u]);
    }
    return twice / 2;
}

double ring_area(const shape *ring)
{
    return area_in_plane(ring, 0, 1);
}

/* By the parity of the crossings to the right of the point. */
bool ring_encloses(const shape *ring, const double *point)
{
    const double x = point[0];
    const double y = point[1];
    bool inside = false;
    for (size_t i = 0; i < ring->count; i++) {
        const double *a = ring->points + ring->dim * i;
        const double *b = ring->points + ring->dim * ((i + 1) % ring->count);
        inside ^= (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
    }
    return inside;
}

static double dot(const double *a, const double *b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The areas of the three shadows make the normal (Newell's method). */
void ring_flatten(const shape *ring, double *out)
{
    const double normal[3] = {area_in_plane(ring, 1, 2), area_in_plane(ring, 2, 0),
                              area_in_plane(ring, 0, 1)};
    const double squared = dot(normal, normal);
    double mean = 0;
    for (size_t i = 0; i < ring->count; i++) {
        mean += dot(normal, ring->points + 3 * i) / (double)ring->count;
    }
    for (size_t i = 0; i < ring->count; i++) {
        const double *vertex = ring->points + 3 * i;
        const double excess = squared > 0 ? (dot(normal, vertex) - mean) / squared : 0;
        for (size_t j = 0; j < 3; j++) {
            out[3 * i + j] = vertex[j] - excess * normal[j];
        }
    }
}
