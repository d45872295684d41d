/* Simplices, and regions of the plane divided into triangles. */
#ifndef PP_GEOMETRY_SHAPES_SIMPLEX_H
#define PP_GEOMETRY_SHAPES_SIMPLEX_H

#include "runtime/list.h"
#include "runtime/random.h"

/* A simplex is dim + 1 corners, in up to 8 dimensions. Its volume is negative if they are in
 * left-handed order. */
double pp_simplex_volume(size_t dim, const double *const *corners);

/* Draws a uniform point of it, and adds `origin`. */
void pp_simplex_sample(size_t dim, const double *const *corners, const double *origin,
                       pp_random *random, double *point);

/* Starts as pp_triangles_in(arena); test the arena's `failed` after adding. */
typedef struct {
    pp_list corners;       /* double: six for each triangle */
    pp_list running_areas; /* double */
    double area;
} pp_triangles;

static inline pp_triangles pp_triangles_in(pp_arena *memory)
{
    return (pp_triangles){{.memory = memory}, {.memory = memory}, 0};
}

void pp_triangles_add(pp_triangles *region, const double *const *corners);

/* Draws a uniform point of a region that has some area, and adds `origin`. */
void pp_triangles_sample(const pp_triangles *region, const double *origin, pp_random *random,
                         double *point);

#endif
