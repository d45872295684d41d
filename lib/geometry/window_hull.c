/* The convex hull as a window. */
#include "core/error.h"
#include "core/random.h"
#include "core/scalar.h"
#include "geometry/hull.h"
#include "geometry/window.h"

#include <math.h>

enum { RAYS = 128 };

typedef struct {
    pp_window base;
    pp_hull hull;
    double *rays; /* RAYS unit vectors */
} hull_window;

/* A ray that leaves the hull after a share t of the radius stands for a cone, of which t^d is
 * inside. */
static double ball_share(const pp_window *window, const double *centre, double radius)
{
    const hull_window *self = (const hull_window *)window;
    const size_t dim = window->dim;
    double reach[RAYS];
    for (size_t ray = 0; ray < RAYS; ray++) {
        reach[ray] = 1;
    }
    for (size_t facet = 0; facet < self->hull.facet_count; facet++) {
        const double *plane = self->hull.planes + facet * (dim + 1);
        double gap = plane[dim];
        for (size_t j = 0; j < dim; j++) {
            gap -= plane[j] * (centre[j] - self->hull.origin[j]);
        }
        gap = pp_max(gap / radius, 0);
        for (size_t ray = 0; gap < 1 && ray < RAYS; ray++) {
            const double approach = pp_dot(plane, self->rays + ray * dim, dim);
            reach[ray] = approach * reach[ray] > gap ? gap / approach : reach[ray];
        }
    }
    double sum = 0;
    for (size_t ray = 0; ray < RAYS; ray++) {
        sum += reach[ray] < 1 ? pow(reach[ray], (double)dim) : 1;
    }
    return pp_max(sum, 0.5) / RAYS;
}

/* Evenly spaced in the plane; elsewhere fixed random directions, in opposite pairs. */
static void spread_rays(size_t dim, double *rays)
{
    pp_random random = pp_random_stream(0, PP_RANDOM_DIRECTIONS, 0);
    for (size_t ray = 0; ray < RAYS; ray += 2) {
        double *direction = rays + ray * dim;
        if (dim == 2) {
            direction[0] = cos(PP_PI * (double)(ray + 1) / RAYS);
            direction[1] = sin(PP_PI * (double)(ray + 1) / RAYS);
        } else {
            pp_random_direction(&random, dim, direction);
        }
        for (size_t j = 0; j < dim; j++) {
            direction[dim + j] = -direction[j];
        }
    }
}

pp_status pp_window_hull(pp_arena *memory, pp_points points, const pp_window **out, pp_error *err)
{
    if (points.dim == 1) {
        return pp_window_box(memory, points, out, err);
    }
    hull_window *self = PP_NEW(memory, hull_window, 1);
    double *rays = PP_NEW(memory, double, RAYS *points.dim);
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    PP_TRY(pp_hull_build(memory, points, &self->hull, err));
    spread_rays(points.dim, rays);
    self->base = (pp_window){"hull", points.dim, self->hull.log_volume, ball_share};
    self->rays = rays;
    *out = &self->base;
    return PP_OK;
}
