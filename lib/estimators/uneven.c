/* The window's box is cut into about as many cells as there are points, and the cells are grouped
 * in 6 by 6 blocks. A block's rate of clutter is estimated from its share of empty cells. A small
 * or thin feature fills few cells, however many points it has, so it hardly changes that share.
 *
 * The sparsest quarter of the blocks is then compared with a rate that is too widespread to be a
 * feature's: one that half of all blocks reach, or every block of some square half as wide as the
 * box. In three dimensions the blocks are columns, along each axis in turn. */
#include "estimators/uneven.h"

#include "geometry/shapes/extent.h"
#include "geometry/windows/resolution.h"
#include "numeric/order.h"
#include "runtime/scalar.h"

#include <string.h>

/* Features that cross many blocks raise the widespread rate by up to a half. */
#define LEAST_RATE_RATIO 1.6

/* In even clutter the median block lies 1.3 standard deviations above the mean of the sparsest
 * quarter, give or take 0.25. This is four such errors more. */
#define LEAST_DEVIATIONS 2.3

enum {
    SIDE = 6,
    BLOCKS = SIDE * SIDE,
    SQUARE = SIDE / 2,
    /* So many points fix a block's rate to a tenth, which is ample. */
    SAMPLE = 8192,
    /* A window that covers fewer blocks than this is too narrow to be judged. */
    FEWEST_BLOCKS = 12,
};

typedef enum { OUTSIDE, EMPTY, OCCUPIED } cell_state;

typedef struct {
    size_t dim, side, count; /* it has `side` cells along each axis, and `count` in all */
    uint8_t *cells;          /* the first axis runs fastest */
} grid;

static void take_sample(pp_arena *memory, const pp_dataset *data, pp_dataset *sample)
{
    const pp_points points = data->points;
    const size_t wanted = pp_min_size(points.n, SAMPLE);
    double *coords = PP_NEW(memory, double, wanted *points.dim);
    uint32_t *rows = PP_NEW(memory, uint32_t, wanted);
    size_t count = 0;
    for (size_t i = 0; i < wanted && !memory->failed; i++) {
        const double *point = pp_scattered_point(points, i);
        const size_t row = pp_dataset_row(data, (size_t)(point - points.coords) / points.dim);
        if (!data->weights || data->weights[row] > 0) {
            memcpy(coords + count * points.dim, point, points.dim * sizeof *coords);
            rows[count++] = (uint32_t)row;
        }
    }
    *sample = *data;
    sample->points = (pp_points){coords, count, points.dim};
    sample->row_of = rows;
}

static size_t index_along(const grid *self, size_t cell, size_t axis)
{
    for (size_t j = 0; j < axis; j++) {
        cell /= self->side;
    }
    return cell % self->side;
}

static void fill_grid(const pp_window *window, pp_points points, grid *self)
{
    const double *bounds = window->bounds;
    const double side = (double)self->side;
    for (size_t cell = 0; cell < self->count; cell++) {
        double centre[3];
        for (size_t j = 0; j < self->dim; j++) {
            const double share = ((double)index_along(self, cell, j) + 0.5) / side;
            centre[j] = bounds[2 * j] + share * (bounds[2 * j + 1] - bounds[2 * j]);
        }
        self->cells[cell] = window->shape->contains(window, centre) ? EMPTY : OUTSIDE;
    }
    for (size_t i = 0; i < points.n; i++) {
        size_t cell = 0;
        for (size_t j = self->dim; j-- > 0;) {
            const double share =
                (pp_point(points, i)[j] - bounds[2 * j]) / (bounds[2 * j + 1] - bounds[2 * j]);
            cell = cell * self->side + (size_t)pp_clamp(share * side, 0, side - 1);
        }
        if (self->cells[cell] == EMPTY) {
            self->cells[cell] = OCCUPIED;
        }
    }
}

/* Writes each block's share of occupied cells, or -1 if over half of it is outside the window.
 * Returns the mean number of cells inside the others. */
static double measure_blocks(const grid *self, size_t across, size_t up, double *shares)
{
    double inside[BLOCKS] = {0};
    double occupied[BLOCKS] = {0};
    for (size_t cell = 0; cell < self->count; cell++) {
        const size_t block = index_along(self, cell, up) * SIDE / self->side * SIDE +
                             index_along(self, cell, across) * SIDE / self->side;
        inside[block] += self->cells[cell] != OUTSIDE;
        occupied[block] += self->cells[cell] == OCCUPIED;
    }
    double cells = 0;
    double blocks = 0;
    for (size_t block = 0; block < BLOCKS; block++) {
        shares[block] = -1;
        if (2 * BLOCKS * inside[block] >= (double)self->count) {
            shares[block] = occupied[block] / inside[block];
            cells += inside[block];
            blocks++;
        }
    }
    return cells / pp_max(blocks, 1);
}

/* The highest share that all the blocks of some square reach. */
static double share_of_best_square(const double *shares)
{
    double best = 0;
    for (size_t row = 0; row + SQUARE <= SIDE; row++) {
        for (size_t column = 0; column + SQUARE <= SIDE; column++) {
            double least = 1;
            for (size_t i = 0; i < SQUARE * SQUARE; i++) {
                least = pp_min(least, shares[(row + i / SQUARE) * SIDE + column + i % SQUARE]);
            }
            best = pp_max(best, least);
        }
    }
    return best;
}

static bool is_uneven_along(const grid *self, size_t across, size_t up)
{
    double shares[BLOCKS];
    const double cells = measure_blocks(self, across, up, shares);
    double high = share_of_best_square(shares);
    pp_sort_reals(shares, BLOCKS);
    const size_t outside = pp_count_below(shares, BLOCKS, 0);
    const size_t count = BLOCKS - outside;
    if (count < FEWEST_BLOCKS) {
        return false;
    }
    high = pp_max(high, shares[outside + count / 2]);
    const size_t quarter = count / 4;
    double low = 0;
    for (size_t i = 0; i < quarter; i++) {
        low += shares[outside + i] / (double)quarter;
    }
    /* The arcsine gives a binomial share a constant variance. A cell is empty with the probability
     * exp(-rate), so the rates are compared as powers. */
    const double deviations = 2 * sqrt(cells) * (asin(sqrt(high)) - asin(sqrt(pp_min(low, 1))));
    return deviations > LEAST_DEVIATIONS && 1 - high < pow(1 - low, LEAST_RATE_RATIO);
}

pp_status pp_warn_of_uneven_clutter(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                                    pp_result *result)
{
    const size_t dim = data->points.dim;
    if (!result->window || dim < 2 || dim > 3) {
        return PP_OK;
    }
    pp_dataset sample;
    take_sample(memory, data, &sample);
    sample.window = result->window;
    grid cells = {.dim = dim};
    cells.side = SIDE * (size_t)lround(pow((double)sample.points.n, 1 / (double)dim) / SIDE);
    cells.count = cells.side * cells.side * (dim == 3 ? cells.side : 1);
    cells.cells = PP_NEW(memory, uint8_t, cells.count);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    /* With one cell to a block, no share can stand out. */
    if (cells.count <= BLOCKS) {
        return PP_OK;
    }
    /* The rows of a grid would fill some blocks better than others. */
    pp_dithered dithered;
    pp_window *window = NULL;
    const pp_status status = pp_dither(job, memory, &sample, -1, &dithered, &window);
    pp_window_destroy(window);
    PP_TRY(status);
    fill_grid(result->window, dithered.points, &cells);
    if (is_uneven_along(&cells, 0, 1) ||
        (dim == 3 && (is_uneven_along(&cells, 0, 2) || is_uneven_along(&cells, 1, 2)))) {
        pp_result_warn(result,
                       "The clutter is plainly uneven: broad parts of the window differ in "
                       "density. %s assumes even clutter, so it may report the denser parts as "
                       "features. The method detect allows for uneven clutter.",
                       result->model.method->name);
    }
    return PP_OK;
}
