#include "estimators/detect/model/grid.h"

#include <math.h>

/* Enough cells to make a ball of one scale's diameter round, and few enough that a pass over them
 * costs less than one over a few thousand points. */
static double cells_per_scale(size_t dim)
{
    return dim == 2 ? 8 : 4;
}

#define MOST_CELLS_ALONG 512.0
#define MOST_CELLS 262144.0
/* Along each axis of a cell, to find how much of it is in the window. */
#define PROBES ((size_t)3)

pp_frame pp_frame_of(const pp_window *window)
{
    pp_frame frame = {window, window->dim, .unit = exp(window->log_volume / (double)window->dim)};
    for (size_t j = 0; j < frame.dim; j++) {
        frame.sides[j] = (window->bounds[2 * j + 1] - window->bounds[2 * j]) / frame.unit;
    }
    return frame;
}

void pp_frame_enter(const pp_frame *frame, const double *point, double *working)
{
    for (size_t j = 0; j < frame->dim; j++) {
        working[j] = (point[j] - frame->window->bounds[2 * j]) / frame->unit;
    }
}

void pp_frame_leave(const pp_frame *frame, const double *working, double *point)
{
    for (size_t j = 0; j < frame->dim; j++) {
        point[j] = frame->window->bounds[2 * j] + working[j] * frame->unit;
    }
}

bool pp_frame_contains(const pp_frame *frame, const double *working)
{
    double point[PP_SPACE] = {0};
    pp_frame_leave(frame, working, point);
    return frame->window->shape->contains(frame->window, point);
}

double pp_least_scale(size_t dim)
{
    return cells_per_scale(dim) / pow(MOST_CELLS, 1 / (double)dim);
}

static double cell_side(const pp_grid *grid, size_t axis)
{
    return grid->frame.sides[axis] / (double)grid->sizes[axis];
}

static void choose_sizes(pp_grid *grid)
{
    double side = grid->scale / cells_per_scale(grid->frame.dim);
    do {
        grid->count = 1;
        for (size_t j = 0; j < PP_SPACE; j++) {
            grid->sizes[j] =
                (size_t)pp_clamp(round(grid->frame.sides[j] / side), 1, MOST_CELLS_ALONG);
            grid->count *= grid->sizes[j];
        }
        side *= 1.1;
    } while ((double)grid->count > MOST_CELLS);
}

static double share_inside(const pp_grid *grid, const double *centre)
{
    const size_t dim = grid->frame.dim;
    const size_t probes = PROBES * PROBES * (dim == 2 ? 1 : PROBES);
    size_t inside = 0;
    for (size_t probe = 0; probe < probes; probe++) {
        double point[PP_SPACE] = {0};
        for (size_t j = 0, rest = probe; j < dim; j++, rest /= PROBES) {
            const double offset = ((double)(rest % PROBES) + 0.5) / (double)PROBES - 0.5;
            point[j] = centre[j] + offset * cell_side(grid, j);
        }
        inside += pp_frame_contains(&grid->frame, point);
    }
    return (double)inside / (double)probes;
}

void pp_grid_build(pp_arena *memory, const pp_frame *frame, double scale, pp_grid *grid)
{
    *grid = (pp_grid){.frame = *frame, .scale = scale};
    choose_sizes(grid);
    grid->centres = PP_NEW(memory, double, grid->count * frame->dim);
    grid->volumes = PP_NEW(memory, double, grid->count);
    if (memory->failed) {
        return;
    }
    const bool is_box = pp_window_is_box(frame->window);
    double total = 0;
    for (size_t cell = 0; cell < grid->count; cell++) {
        double *centre = grid->centres + cell * frame->dim;
        for (size_t j = 0, rest = cell; j < frame->dim; rest /= grid->sizes[j++]) {
            centre[j] = ((double)(rest % grid->sizes[j]) + 0.5) * cell_side(grid, j);
        }
        grid->volumes[cell] = is_box ? 1 : share_inside(grid, centre);
        total += grid->volumes[cell];
    }
    for (size_t cell = 0; cell < grid->count; cell++) {
        /* A window so thin that it misses every probe is spread over all the cells. */
        grid->volumes[cell] = total > 0 ? grid->volumes[cell] / total : 1 / (double)grid->count;
    }
}

size_t pp_grid_cell(const pp_grid *grid, const double *point)
{
    size_t cell = 0;
    for (size_t j = grid->frame.dim; j-- > 0;) {
        const double index = point[j] / cell_side(grid, j);
        cell = cell * grid->sizes[j] + (size_t)pp_clamp(index, 0, (double)grid->sizes[j] - 1);
    }
    return cell;
}

/* The greatest of sign * value over the cells within `radius` of one, times the sign. */
static double extreme_near(const pp_grid *grid, const double *values, double sign, double radius,
                           size_t cell)
{
    const size_t dim = grid->frame.dim;
    size_t from[PP_SPACE] = {0};
    size_t to[PP_SPACE] = {0};
    for (size_t j = 0, rest = cell; j < dim; rest /= grid->sizes[j++]) {
        const size_t index = rest % grid->sizes[j];
        const double reach = j == 2 && grid->frame.has_depth ? 0 : radius;
        const size_t steps = (size_t)pp_min(reach / cell_side(grid, j), MOST_CELLS_ALONG);
        from[j] = index - pp_min_size(index, steps);
        to[j] = pp_min_size(index + steps, grid->sizes[j] - 1);
    }
    double extreme = grid->volumes[cell] > 0 ? sign * values[cell] : -INFINITY;
    for (size_t z = from[2]; z <= to[2]; z++) {
        for (size_t y = from[1]; y <= to[1]; y++) {
            for (size_t x = from[0]; x <= to[0]; x++) {
                const size_t other = (z * grid->sizes[1] + y) * grid->sizes[0] + x;
                if (sign * values[other] > extreme && grid->volumes[other] > 0 &&
                    pp_squared_distance(grid->centres + cell * dim, grid->centres + other * dim,
                                        dim) <= radius * radius) {
                    extreme = sign * values[other];
                }
            }
        }
    }
    return isfinite(extreme) ? sign * extreme : 0;
}

void pp_grid_erode(const pp_grid *grid, const double *values, double radius, double *out)
{
    for (size_t cell = 0; cell < grid->count; cell++) {
        out[cell] = extreme_near(grid, values, -1, radius, cell);
    }
}

void pp_grid_dilate(const pp_grid *grid, const double *values, double radius, double *out)
{
    for (size_t cell = 0; cell < grid->count; cell++) {
        out[cell] = extreme_near(grid, values, 1, radius, cell);
    }
}
