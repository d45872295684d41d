/* The points that lie in one tile of a dynamic Voronoi diagram. */
#ifndef PP_GEOMETRY_VORONOI_TILE_POINTS_H
#define PP_GEOMETRY_VORONOI_TILE_POINTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as {0}. The arrays are not in an arena, because a tile may hold most of the points for a
 * moment and few afterwards. */
typedef struct {
    double *x, *y;    /* padded for the kernels of nearest_site.h */
    uint32_t *copies; /* that each stands for */
    uint8_t *kinds;
    size_t count, capacity;
} pp_tile_points;

/* Returns false if there is no memory, and the point is then lost. */
bool pp_tile_points_add(pp_tile_points *points, double x, double y, uint8_t kind, uint32_t copies);

/* Removes a point by moving the last one into its place. */
void pp_tile_points_remove(pp_tile_points *points, size_t index);

void pp_tile_points_release(pp_tile_points *points);

#endif
