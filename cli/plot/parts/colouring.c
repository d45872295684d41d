#include "plot/parts/colouring.h"

#include <math.h>
#include <stdlib.h>

enum {
    CELLS = 96, /* along each side of the map: a cell is then a few dots wide */
    REACH = 12  /* in cells. Parts that are further apart are not mistaken for one another */
};

typedef struct {
    double use[PALETTE_SIZE]; /* of each colour nearby */
    size_t last_part;         /* the number of the last part that was counted here */
} cell;

static int place_along(const scene *self, const double *point, size_t axis)
{
    const double share = (point[axis] - self->bounds[axis][0]) / scene_extent(self, axis);
    return (int)fmin(CELLS * share, CELLS - 1);
}

static size_t least_used(const scene *self, const cell *grid, const part *of, size_t preferred)
{
    double use[PALETTE_SIZE] = {0};
    for (size_t i = 0; i < of->count; i++) {
        const double *point = scene_point(self, of->rows[i]);
        const cell *here = &grid[place_along(self, point, 1) * CELLS + place_along(self, point, 0)];
        for (size_t c = 0; c < PALETTE_SIZE; c++) {
            use[c] += here->use[c];
        }
    }
    size_t best = preferred;
    for (size_t c = 0; c < PALETTE_SIZE; c++) {
        best = use[c] < use[best] ? c : best;
    }
    return best;
}

/* The use falls with the fourth power of distance, so a part that touches outweighs many that are
 * merely near. */
static void spread_use(cell *grid, int column, int row, size_t chosen)
{
    for (int y = row - REACH; y <= row + REACH; y++) {
        for (int x = column - REACH; x <= column + REACH; x++) {
            const double square = 1 + (x - column) * (x - column) + (y - row) * (y - row);
            if (x >= 0 && x < CELLS && y >= 0 && y < CELLS) {
                grid[y * CELLS + x].use[chosen] += 1 / (square * square);
            }
        }
    }
}

static void record_use(const scene *self, cell *grid, const part *of, size_t chosen)
{
    for (size_t i = 0; i < of->count; i++) {
        const double *point = scene_point(self, of->rows[i]);
        const int column = place_along(self, point, 0);
        const int row = place_along(self, point, 1);
        if (grid[row * CELLS + column].last_part != of->number) {
            grid[row * CELLS + column].last_part = of->number;
            spread_use(grid, column, row, chosen);
        }
    }
}

outcome colour_parts(scene *self)
{
    cell *grid = calloc((size_t)CELLS * CELLS, sizeof *grid);
    if (!grid) {
        return FAIL_MEMORY();
    }
    for (size_t k = 0; k < self->part_count; k++) {
        part *next = &self->parts[k];
        const size_t chosen = k < PALETTE_SIZE ? k : least_used(self, grid, next, k % PALETTE_SIZE);
        next->ink = colour_of_palette(chosen);
        record_use(self, grid, next, chosen);
    }
    free(grid);
    return DONE;
}
