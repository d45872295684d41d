#include "geometry/voronoi/tile_points.h"

#include "geometry/voronoi/nearest_site.h"

#include <stdlib.h>
#include <string.h>

/* Every capacity is a multiple of the padding, so the kernels can read whole vectors. */
enum { LEAST_CAPACITY = 8 * PP_NEAREST_SITE_PADDING };

static bool resize(pp_tile_points *points, size_t capacity)
{
    double *block = calloc(capacity, 2 * sizeof(double) + sizeof(uint32_t) + 1);
    if (!block) {
        return false;
    }
    uint32_t *copies = (uint32_t *)(block + 2 * capacity);
    const pp_tile_points resized = {
        block, block + capacity, copies, (uint8_t *)(copies + capacity), points->count, capacity};
    if (points->count > 0) {
        memcpy(resized.x, points->x, points->count * sizeof(double));
        memcpy(resized.y, points->y, points->count * sizeof(double));
        memcpy(resized.copies, points->copies, points->count * sizeof(uint32_t));
        memcpy(resized.kinds, points->kinds, points->count);
    }
    free(points->x);
    *points = resized;
    return true;
}

bool pp_tile_points_add(pp_tile_points *points, double x, double y, uint8_t kind, uint32_t copies)
{
    if (points->count == points->capacity &&
        !resize(points, points->capacity ? 2 * points->capacity : LEAST_CAPACITY)) {
        return false;
    }
    points->x[points->count] = x;
    points->y[points->count] = y;
    points->copies[points->count] = copies;
    points->kinds[points->count++] = kind;
    return true;
}

void pp_tile_points_remove(pp_tile_points *points, size_t index)
{
    const size_t last = --points->count;
    points->x[index] = points->x[last];
    points->y[index] = points->y[last];
    points->copies[index] = points->copies[last];
    points->kinds[index] = points->kinds[last];
    /* A large array that is under an eighth full shrinks to a quarter. It is then half empty, so a
     * count that wavers does not resize it again and again. */
    if (points->capacity > 16 * LEAST_CAPACITY && 8 * points->count < points->capacity) {
        (void)resize(points, points->capacity / 4); /* if that fails, it stays as it is */
    }
}

void pp_tile_points_release(pp_tile_points *points)
{
    free(points->x);
    *points = (pp_tile_points){0};
}
