/* What the shapes of windows share. */
#include "geometry/windows/shapes.h"

#include "runtime/scalar.h"

pp_status pp_set_outline(pp_window *window, const double *coords, size_t size, pp_error *err)
{
    pp_arena *memory = &window->memory;
    const pp_rings ring = {pp_arena_copy(memory, coords, 2 * size, sizeof *coords),
                           pp_arena_copy(memory, &size, 1, sizeof size), 1};
    pp_polygon *outline = PP_NEW(memory, pp_polygon, 1);
    if (!memory->failed) {
        pp_polygon_build(memory, ring, window->centre, outline);
    }
    window->outline = outline;
    return memory->failed ? PP_FAIL_MEMORY(err) : PP_OK;
}

pp_status pp_check_numbers(const double *numbers, size_t count, const char *what, pp_error *err)
{
    if (!numbers) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT, "pass no NULL for the window's %s", what);
    }
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(numbers[i]) <= PP_MAX_COORDINATE)) {
            return PP_FAIL(err, isfinite(numbers[i]) ? PP_LIMIT_EXCEEDED : PP_BAD_DATA,
                           "the window has %g in its %s: give finite numbers up to %g", numbers[i],
                           what, PP_MAX_COORDINATE);
        }
    }
    return PP_OK;
}

pp_status pp_fail_flat(const char *what, pp_error *err)
{
    return PP_FAIL(
        err, PP_BAD_DATA,
        "the %s has no volume, because the points lie on a line or in a plane: leave out "
        "a dependent column, or use another window",
        what);
}

double pp_window_slack(const pp_window *window)
{
    double size = 0;
    for (size_t j = 0; j < 2 * window->dim; j++) {
        size = pp_max(size, fabs(window->bounds[j]));
    }
    /* A test of containment sums a term for each axis, and each term has a few roundings. */
    return 4 * (double)window->dim * DBL_EPSILON * size;
}

/* The rays come in opposite pairs, so that a flat boundary through the centre gives exactly a
 * half. */
double *pp_spread_rays(pp_window *window)
{
    const size_t dim = window->dim;
    double *rays = PP_NEW(&window->memory, double, PP_RAYS *dim);
    pp_random random = pp_random_stream(0, PP_RANDOM_DIRECTIONS, 0);
    for (size_t ray = 0; rays && ray < PP_RAYS; ray += 2) {
        double *direction = rays + ray * dim;
        pp_random_direction(&random, dim, direction);
        for (size_t j = 0; j < dim; j++) {
            direction[dim + j] = -direction[j];
        }
    }
    return rays;
}

/* A ray that leaves after a share t of the radius stands for a cone, of which t^d is inside. */
double pp_share_from_rays(size_t dim, const double *reaches)
{
    double sum = 0;
    for (size_t ray = 0; ray < PP_RAYS; ray++) {
        sum += reaches[ray] < 1 ? pow(reaches[ray], (double)dim) : 1;
    }
    return pp_max(sum / PP_RAYS, DBL_MIN);
}
