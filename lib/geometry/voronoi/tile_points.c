#include "geometry/voronoi/tile_points.h"

#include "geometry/voronoi/nearest_site.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_CAPACITY = 8 * PP_RIVALS_PADDING };

static bool resize(pp_herd *herd, size_t capacity)
{
    double *block = calloc(capacity, 2 * sizeof(double) + 1);
    if (!block) {
        return false;
    }
    const pp_herd resized = {block, block + capacity, (uint8_t *)(block + 2 * capacity),
                             herd->count, capacity};
    if (herd->count > 0) {
        memcpy(resized.x, herd->x, herd->count * sizeof(double));
        memcpy(resized.y, herd->y, herd->count * sizeof(double));
        memcpy(resized.kinds, herd->kinds, herd->count);
    }
    free(herd->x);
    *herd = resized;
    return true;
}

bool pp_herd_add(pp_herd *herd, double x, double y, uint8_t kind)
{
    if (herd->count == herd->capacity &&
        !resize(herd, herd->capacity ? 2 * herd->capacity : LEAST_CAPACITY)) {
        return false;
    }
    herd->x[herd->count] = x;
    herd->y[herd->count] = y;
    herd->kinds[herd->count++] = kind;
    return true;
}

void pp_herd_remove(pp_herd *herd, size_t index)
{
    const size_t last = --herd->count;
    herd->x[index] = herd->x[last];
    herd->y[index] = herd->y[last];
    herd->kinds[index] = herd->kinds[last];
    if (herd->capacity > 16 * LEAST_CAPACITY && 8 * herd->count < herd->capacity) {
        (void)resize(herd, herd->capacity / 4); /* if that fails, it stays as it is */
    }
}

void pp_herd_release(pp_herd *herd)
{
    free(herd->x);
    *herd = (pp_herd){0};
}
