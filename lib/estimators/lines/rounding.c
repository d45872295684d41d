#include "estimators/lines/rounding.h"

#include "geometry/neighbours/coincident.h"
#include "geometry/windows/resolution.h"
#include "numeric/order.h"

enum {
    /* So many different values must recur before the gaps between values are taken for a step. A
       few defaults, such as a fixed depth, are not rounding. */
    MANY_TIES = 16,
    /* A turned grid is looked for only if it has left so many copies. */
    MANY_COPIES = 4,
    /* The least distance is compared with the one of this rank. Each close pair appears twice, so
       it is that of about the 30th pair. */
    CLOSEST_POINTS = 60
};

/* A step above this share of the range gets a warning. It is wider than the widest core of a line
 * across the whole range, 1/32. */
#define NOTABLE_STEP 0.04

/* On a grid the least distance over the 30th least is 1. Without one it is about sqrt(1/30), or
 * 0.2. */
#define LEAST_GRID_RATIO 0.8

/* The least distance is the shorter side of a cell, so this factor allows for cells that are not
 * square. */
#define GRID_STRETCH 1.3

/* The range must span more steps than this. Two or three values are rows, not a grid. */
#define FEWEST_STEPS 2.5

double *pp_column_of(pp_arena *memory, pp_points points, size_t axis)
{
    double *column = PP_NEW(memory, double, points.n);
    for (size_t i = 0; column && i < points.n; i++) {
        column[i] = pp_point(points, i)[axis];
    }
    return column;
}

/* Steps such as a hundredth of a minute, written in degrees, are too uneven to be taken for a grid.
 * But wherever many values recur, the smaller gaps between values show how fine they are. The step
 * is the gap that a tenth of the gaps are below. This overwrites the sorted column. */
static double step_from_ties(double *column, size_t count)
{
    size_t gaps = 0;
    size_t tied_values = 0;
    bool tied = false;
    for (size_t i = 1; i < count; i++) {
        const double gap = column[i] - column[i - 1];
        tied_values += gap == 0 && !tied;
        tied = gap == 0;
        column[gaps] = gap;
        gaps += !tied;
    }
    return tied_values >= MANY_TIES ? pp_select(column, gaps, gaps / 10).value : 0;
}

static pp_status find_step(pp_arena *memory, pp_points points, size_t axis, pp_result *result,
                           double *step, pp_error *err)
{
    double *column = pp_column_of(memory, points, axis);
    if (!column) {
        return PP_FAIL_MEMORY(err);
    }
    PP_TRY(pp_find_grid_steps((pp_points){column, points.n, 1}, step, err));
    const bool on_grid = *step > pp_least_step((pp_points){column, points.n, 1});
    pp_sort_reals(column, points.n);
    const double range = column[points.n - 1] - column[0];
    if (!on_grid) {
        *step = step_from_ties(column, points.n);
    }
    if (FEWEST_STEPS * *step >= range) {
        *step = 0;
    }
    if (*step > NOTABLE_STEP * range) {
        pp_result_warn(result,
                       "Coordinate %zu looks rounded to %.3g, which hides most lines. If its rows "
                       "are real lines, "
                       "set resolution to 0.",
                       axis + 1, *step);
    }
    return PP_OK;
}

/* A grid that has been turned or projected shows in neither coordinate. But it leaves copies, and a
 * least distance that many pairs share. Writes that distance, in spans, or 0. */
static pp_status find_turned_grid(const pp_job *job, pp_arena *memory, pp_points points,
                                  const pp_plane_request *request, double *step)
{
    double *coords = PP_NEW(memory, double, 2 * points.n);
    double *squares = PP_NEW(memory, double, points.n);
    uint32_t *first = PP_NEW(memory, uint32_t, points.n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0; i < 2 * points.n; i++) {
        const size_t axis = request->axes[i % 2];
        coords[i] = (pp_point(points, i / 2)[axis] - points.coords[axis]) / request->spans[i % 2];
    }
    size_t distinct = 0;
    PP_TRY(pp_find_coincident((pp_points){coords, points.n, 2}, first, &distinct, job->err));
    if (distinct + MANY_COPIES > points.n || distinct <= CLOSEST_POINTS) {
        return PP_OK;
    }
    for (size_t i = 0, kept = 0; i < 2 * points.n; i++) {
        coords[kept] = coords[i];
        kept += first[i / 2] == i / 2;
    }
    pp_kdtree tree;
    PP_TRY(pp_kdtree_build(job, memory, (pp_points){coords, distinct, 2}, &tree));
    for (size_t i = 0; i < distinct; i++) {
        PP_TRY(pp_job_check_at(job, i));
        pp_neighbour nearest[2];
        pp_kdtree_nearest(&tree, coords + 2 * i, 2, nearest);
        squares[i] = nearest[1].squared_distance;
    }
    const double least = sqrt(pp_select(squares, distinct, 0).value);
    *step = least > LEAST_GRID_RATIO * sqrt(pp_select(squares, distinct, CLOSEST_POINTS).value)
                ? least
                : 0;
    return PP_OK;
}

pp_status pp_find_steps(const pp_job *job, pp_arena *memory, pp_points points,
                        const pp_plane_request *request, pp_result *result, double *steps)
{
    for (size_t j = 0; j < 2; j++) {
        PP_TRY(pp_job_check(job));
        steps[j] = request->steps[j];
        if (steps[j] < 0) {
            PP_TRY(find_step(memory, points, request->axes[j], result, &steps[j], job->err));
        }
    }
    PP_TRY(pp_job_check(job));
    double turned = 0;
    if (request->steps[0] < 0 && request->steps[1] < 0) {
        PP_TRY(find_turned_grid(job, memory, points, request, &turned));
    }
    for (size_t j = 0; j < 2; j++) {
        const double step = turned * request->spans[j];
        if (steps[j] < step / 2) { /* the coordinate alone did not show this grid */
            steps[j] = GRID_STRETCH * step;
        }
    }
    return pp_job_check(job);
}

pp_status pp_take_known_steps(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                              pp_plane_request *request)
{
    const pp_places *places = data->places;
    pp_dithered dithered = {0};
    if (places && (request->steps[0] < 0 || request->steps[1] < 0)) {
        pp_dataset unbounded = *data;
        unbounded.window = NULL;
        pp_window *box = NULL;
        const pp_status status = pp_dither(job, memory, &unbounded, -1, &dithered, &box);
        pp_window_destroy(box);
        if (status != PP_OK && status != PP_BAD_DATA) { /* a flat box is still a line */
            return status;
        }
        pp_error_clear(job->err);
    }
    const bool moved = dithered.points.coords && dithered.points.coords != data->points.coords;
    for (size_t j = 0; j < 2; j++) {
        const size_t axis = request->axes[j];
        if (request->steps[j] >= 0) {
            continue;
        }
        if (moved && (axis == places->east || axis == places->north)) {
            const double step = dithered.resolution.steps[axis];
            request->steps[j] = step > dithered.resolution.floor ? step : 0;
            request->spread[j] = dithered.points.coords;
        } else if (data->rounding) {
            request->steps[j] = data->rounding[axis];
        }
    }
    return PP_OK;
}
