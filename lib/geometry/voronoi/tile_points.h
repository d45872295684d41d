/* The points that one tile of a tiling holds. */
#ifndef PP_GEOMETRY_VORONOI_TILE_POINTS_H
#define PP_GEOMETRY_VORONOI_TILE_POINTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as {0}. Not in an arena: a tile may hold most of the points for a moment and few after. */
typedef struct {
    double *x, *y; /* padded for the kernels of rivals.h */
    uint8_t *kinds;
    size_t count, capacity;
} pp_herd;

/* False if there is no memory; the point is then lost. */
bool pp_herd_add(pp_herd *herd, double x, double y, uint8_t kind);

/* The last point takes its place. */
void pp_herd_remove(pp_herd *herd, size_t index);

void pp_herd_release(pp_herd *herd);

#endif
