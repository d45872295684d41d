/* Polygons as windows. */
#include "geometry/shapes/extent.h"
#include "geometry/shapes/sweep.h"
#include "geometry/windows/shapes.h"
#include "runtime/scalar.h"

/* These limits bound the time and memory that a polygon from outside can take. */
enum { MOST_VERTICES = 1000000, MOST_RINGS = 10000 };

static bool contains(const pp_window *window, const double *point)
{
    return pp_polygon_contains(window->outline, point, (double[]){0, 0}, pp_window_slack(window));
}

static void sample(const pp_window *window, pp_random *random, double *point)
{
    pp_triangles_sample(window->detail, window->outline->origin, random, point);
}

static double ball_share(const pp_window *window, const double *centre, double radius)
{
    return pp_max(pp_polygon_disc_share(window->outline, centre, radius), DBL_MIN);
}

static double clip(const pp_window *window, const double *site, pp_cell *cell)
{
    return pp_polygon_clip_area(window->outline, site, &cell->flat);
}

static double depth(const pp_window *window, const double *point)
{
    return pp_polygon_distance(window->outline, point);
}

static const pp_shape polygon_shape = {PP_POLYGON, contains, sample, ball_share,
                                       clip,       NULL,     NULL,   depth};

static pp_status fail_without_area(pp_error *err)
{
    return PP_FAIL(err, PP_BAD_DATA,
                   "the polygon has no area: give a ring of at least three vertices that are not "
                   "on one line, and give it once");
}

pp_status pp_fill_polygon(pp_window *window, pp_rings rings, const double *origin, pp_error *err)
{
    pp_arena *memory = &window->memory;
    pp_polygon *outline = PP_NEW(memory, pp_polygon, 1);
    pp_triangles *triangles = PP_NEW(memory, pp_triangles, 1);
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    *triangles = pp_triangles_in(memory);
    PP_TRY(pp_sweep_rings(rings, origin, triangles, err));
    pp_polygon_build(memory, rings, origin, outline);
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    window->shape = &polygon_shape;
    window->detail = triangles;
    window->outline = outline;
    window->volume = outline->area;
    window->log_volume = log(outline->area);
    const double across =
        window->bounds[1] - window->bounds[0] + window->bounds[3] - window->bounds[2];
    /* A sliver no wider than rounding has at most this area. */
    const double least_area = pp_max(pp_window_slack(window), PP_LEAST_SPREAD) * across;
    if (pp_min(outline->area, triangles->area) > least_area) {
        return PP_OK;
    }
    return fail_without_area(err);
}

/* Copies a ring without repeated vertices, and returns how many are left. */
static size_t copy_ring(const double *coords, size_t size, const double *origin, double *copy)
{
    size_t kept = 0;
    for (size_t i = 0; i < size; i++) {
        copy[2 * kept] = coords[2 * i] - origin[0];
        copy[2 * kept + 1] = coords[2 * i + 1] - origin[1];
        kept += kept == 0 || pp_squared_distance(copy + 2 * kept, copy + 2 * kept - 2, 2) > 0;
    }
    return kept - (kept > 1 && pp_squared_distance(copy, copy + 2 * kept - 2, 2) == 0);
}

static pp_status count_vertices(const size_t *sizes, size_t rings, size_t *total, pp_error *err)
{
    if (!sizes) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT, "pass no NULL for the sizes of the rings");
    }
    for (size_t ring = 0; ring < rings && rings <= MOST_RINGS; ring++) {
        *total += pp_min_size(sizes[ring], MOST_VERTICES + 1);
    }
    if (rings > MOST_RINGS || *total > MOST_VERTICES) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED,
                       "the polygon is past the limit of %d rings or %d vertices: simplify it",
                       MOST_RINGS, MOST_VERTICES);
    }
    return *total > 0 ? PP_OK : fail_without_area(err);
}

static pp_status fill_known(pp_window *window, const double *coords, const size_t *sizes,
                            size_t count, pp_error *err)
{
    size_t total = 0;
    PP_TRY(count_vertices(sizes, count, &total, err));
    PP_TRY(pp_check_numbers(coords, 2 * total, "vertices", err));
    size_t *kept_sizes = PP_NEW(&window->memory, size_t, count);
    pp_rings rings = {PP_NEW(&window->memory, double, 2 * total), kept_sizes, 0};
    if (window->memory.failed) {
        return PP_FAIL_MEMORY(err);
    }
    double origin[2];
    pp_bounding_box((pp_points){coords, total, 2}, window->bounds);
    pp_box_centre(2, window->bounds, window->centre);
    pp_exact_origin(2, window->bounds, origin);
    for (size_t ring = 0, used = 0; ring < count; coords += 2 * sizes[ring++]) {
        const size_t size = copy_ring(coords, sizes[ring], origin, rings.coords + 2 * used);
        if (size >= 3) { /* a smaller ring encloses nothing */
            kept_sizes[rings.count++] = size;
            used += size;
        }
    }
    return pp_fill_polygon(window, rings, origin, err);
}

pp_status pp_window_create_polygon(const double *coords, const size_t *ring_sizes, size_t rings,
                                   pp_window **out, pp_error *err)
{
    pp_window *window = NULL;
    PP_TRY(pp_window_begin(2, out, &window, err));
    return pp_window_finish(window, fill_known(window, coords, ring_sizes, rings, err), out);
}

void pp_record_polygon(const pp_window *window, pp_list *numbers)
{
    const pp_rings *rings = &window->outline->rings;
    size_t total = 0;
    pp_record_numbers(numbers, window->outline->origin, 2);
    PP_PUSH(numbers, double, (double)rings->count);
    for (size_t ring = 0; ring < rings->count; total += rings->sizes[ring++]) {
        PP_PUSH(numbers, double, (double)rings->sizes[ring]);
    }
    pp_record_numbers(numbers, rings->coords, 2 * total);
}

pp_status pp_restore_polygon(pp_window *window, const double *numbers, size_t count, pp_error *err)
{
    if (window->dim != 2 || count < 3 || numbers[2] < 1 || numbers[2] > (double)(count - 3)) {
        return PP_BAD_DATA;
    }
    const size_t ring_count = (size_t)numbers[2];
    const size_t coords = count - 3 - ring_count;
    size_t *sizes = PP_NEW(&window->memory, size_t, ring_count);
    const pp_rings rings = {
        pp_arena_copy(&window->memory, numbers + 3 + ring_count, coords, sizeof *numbers), sizes,
        ring_count};
    if (window->memory.failed) {
        return PP_FAIL_MEMORY(err);
    }
    for (size_t ring = 0; ring < ring_count; ring++) {
        sizes[ring] = (size_t)pp_clamp(numbers[3 + ring], 3, MOST_VERTICES);
    }
    size_t total = 0;
    PP_TRY(count_vertices(sizes, ring_count, &total, err));
    return 2 * total == coords ? pp_fill_polygon(window, rings, numbers, err) : PP_BAD_DATA;
}
