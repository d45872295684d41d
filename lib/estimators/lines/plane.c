#include "estimators/lines/plane.h"

#include "estimators/lines/rounding.h"
#include "geometry/neighbours/coincident.h"
#include "geometry/windows/resolution.h"
#include "runtime/scalar.h"

/* With more points than this for each cell of the rounding, about 5 % of the points share a cell by
 * chance, so copies are not merged. */
#define CROWDED_GRID 0.05

/* A point this near to the window, in the plane's units, is inside it but for rounding. */
#define EDGE_SLACK 1e-9

/* A bounding box is widened to hold the cells of the outermost points. */
static void set_units(const pp_dataset *data, const pp_window *window, const double *steps,
                      const double *spans, pp_plane *plane, double *sides)
{
    for (size_t j = 0; j < 2; j++) {
        const double *bounds = window->bounds + 2 * plane->axes[j];
        const double margin = data->window ? 0 : steps[j] / 2;
        plane->origin[j] = bounds[0] - margin;
        sides[j] = bounds[1] - bounds[0] + 2 * margin;
    }
    for (size_t j = 0; j < 2; j++) {
        plane->scales[j] = spans[j] * pp_max(sides[0] / spans[0], sides[1] / spans[1]);
        plane->steps[j] = steps[j] / plane->scales[j];
    }
}

static void set_box(pp_arena *memory, const double *sides, pp_plane *plane)
{
    static const size_t corners = 4;
    const double x = sides[0] / plane->scales[0];
    const double y = sides[1] / plane->scales[1];
    double *coords = pp_arena_copy(memory, (double[]){0, 0, x, 0, x, y, 0, y}, 8, sizeof *coords);
    if (coords) {
        pp_polygon_build(memory, (pp_rings){coords, &corners, 1}, (double[]){0, 0}, &plane->window);
    }
}

static void set_outline(pp_arena *memory, const pp_polygon *outline, pp_plane *plane)
{
    pp_rings rings = outline->rings;
    size_t count = 0;
    for (size_t ring = 0; ring < rings.count; ring++) {
        count += 2 * rings.sizes[ring];
    }
    rings.coords = PP_NEW(memory, double, count);
    for (size_t i = 0; rings.coords && i < count; i++) {
        rings.coords[i] =
            (outline->origin[i % 2] - plane->origin[i % 2] + outline->rings.coords[i]) /
            plane->scales[i % 2];
    }
    if (rings.coords) {
        pp_polygon_build(memory, rings, (double[]){0, 0}, &plane->window);
    }
}

/* Moves each point to a random place in its cell along one axis, by the coarser step if it lies on
 * a heap, a round value that too many points share. */
static pp_status spread_axis(const pp_job *job, pp_arena *memory, const pp_plane *plane, size_t j,
                             bool find_heaps, pp_result *result, double *coords)
{
    const pp_points points = plane->recorded;
    PP_TRY(pp_job_check(job));
    const double *column = pp_column_of(memory, points, j);
    uint8_t *heaped = PP_NEW(memory, uint8_t, points.n);
    const double heap_step =
        find_heaps && !memory->failed ? pp_find_heaps(memory, column, points.n, heaped) : 0;
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    if (heap_step > 0) {
        pp_result_warn(
            result,
            "Some values of coordinate %zu are rounded to %.3g, and were spread over that "
            "step. If their rows are real lines, set resolution to 0.",
            plane->axes[j] + 1, heap_step * plane->scales[j]);
    }
    pp_random random = pp_random_stream(job->seed, PP_RANDOM_DITHER, 2 + (uint32_t)plane->axes[j]);
    for (size_t i = 0; i < points.n; i++) {
        PP_TRY(pp_job_check_at(job, i));
        const double step = heap_step > 0 && heaped[i] ? heap_step : plane->steps[j];
        coords[2 * i + j] = column[i] + step * (pp_random_uniform(&random) - 0.5);
    }
    return PP_OK;
}

/* Sets first[i] to the point that stands for point i, and links the copies. */
static pp_status merge_copies(bool as_recorded, pp_plane *plane, uint32_t *first, pp_error *err)
{
    const size_t n = plane->recorded.n;
    for (uint32_t i = 0; i < n; i++) {
        first[i] = i;
        plane->next_copy[i] = PP_NO_POINT;
    }
    if (as_recorded ||
        (double)n * plane->steps[0] * plane->steps[1] > CROWDED_GRID * plane->window.area) {
        return PP_OK;
    }
    size_t distinct = 0;
    PP_TRY(pp_find_coincident(plane->recorded, first, &distinct, err));
    for (uint32_t i = 0; i < n; i++) {
        if (first[i] != i) {
            plane->next_copy[i] = plane->next_copy[first[i]];
            plane->next_copy[first[i]] = i;
        }
    }
    return PP_OK;
}

/* A point that was moved out of the window is not searched. Kept inside, such points would crowd
 * the edge into a line. */
static pp_status build_tree(const pp_job *job, pp_arena *memory, bool as_recorded, double *coords,
                            pp_plane *plane)
{
    const size_t n = plane->recorded.n;
    uint32_t *first = PP_NEW(memory, uint32_t, n);
    uint32_t *kept = PP_NEW(memory, uint32_t, n);
    plane->next_copy = PP_NEW(memory, uint32_t, n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(merge_copies(as_recorded, plane, first, job->err));
    size_t count = 0;
    for (uint32_t i = 0; i < n; i++) {
        PP_TRY(pp_job_check_at(job, i));
        const double *point = coords + 2 * (size_t)i;
        const bool moved = pp_squared_distance(point, pp_point(plane->recorded, i), 2) > 0;
        if (first[i] == i &&
            (!moved || pp_polygon_contains(&plane->window, point, (double[]){0, 0}, EDGE_SLACK))) {
            coords[2 * count] = point[0];
            coords[2 * count + 1] = point[1];
            kept[count++] = i;
        }
    }
    PP_TRY(
        pp_kdtree_build(job, memory, (pp_points){coords, pp_max_size(count, 1), 2}, &plane->tree));
    for (size_t i = 0; i < count; i++) {
        plane->tree.rows[i] = kept[plane->tree.rows[i]];
    }
    return PP_OK;
}

pp_status pp_plane_build(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                         const pp_plane_request *request, pp_result *result, pp_plane *plane)
{
    const pp_points points = data->points;
    *plane = (pp_plane){.axes = {request->axes[0], request->axes[1]}};
    double steps[2] = {0, 0};
    if (!request->as_recorded) {
        PP_TRY(pp_find_steps(job, memory, points, request, result, steps));
    }
    double sides[2];
    set_units(data, result->window, steps, request->spans, plane, sides);
    if (data->window && data->window->outline) {
        set_outline(memory, data->window->outline, plane);
    } else {
        set_box(memory, sides, plane);
    }
    double *recorded = PP_NEW(memory, double, 2 * points.n);
    double *searched = PP_NEW(memory, double, 2 * points.n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0; i < 2 * points.n; i++) {
        const size_t j = i % 2;
        searched[i] = recorded[i] =
            (pp_point(points, i / 2)[plane->axes[j]] - plane->origin[j]) / plane->scales[j];
    }
    plane->recorded = (pp_points){recorded, points.n, 2};
    for (size_t j = 0; j < 2 && !request->as_recorded; j++) {
        if (!request->spread[j]) {
            PP_TRY(spread_axis(job, memory, plane, j, request->steps[j] < 0, result, searched));
        }
        for (size_t i = 0; request->spread[j] && i < points.n; i++) {
            const double value = request->spread[j][i * points.dim + plane->axes[j]];
            searched[2 * i + j] = (value - plane->origin[j]) / plane->scales[j];
        }
    }
    return build_tree(job, memory, request->as_recorded, searched, plane);
}
