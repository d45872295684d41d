/* The one place that calls Qhull (Barber, Dobkin and Huhdanpaa 1996). */
#ifndef PP_GEOMETRY_SHAPES_QHULL_H
#define PP_GEOMETRY_SHAPES_QHULL_H

#include "runtime/arena.h"
#include "runtime/points.h"

/* The simplices that Qhull found. */
typedef struct {
    size_t count;
    uint32_t *corners; /* the points of each */
    /* Only a hull has planes and a volume. A plane is the outward normal, then the offset that
     * bounds normal . x. */
    double *planes;
    double volume;
    /* A triangulation is certain if nothing was decided within rounding. Otherwise some points may
     * be missing, and nearly cospherical ones may be joined either way. */
    bool certain;
} pp_facets;

/* Qhull loses points that are far from the origin, so the caller has centred them and scaled them
 * to about [-1, 1]. Both fail with PP_OUT_OF_MEMORY, or with PP_BAD_DATA if the points are too few
 * or too flat. The output is in `memory`. */

/* Each facet has dim corners. */
pp_status pp_qhull_hull(pp_arena *memory, double *coords, size_t n, size_t dim, pp_facets *facets);

/* Each simplex has dim + 1 corners. Those outside the hull have n, for infinity, as a corner. */
pp_status pp_qhull_delaunay(pp_arena *memory, double *coords, size_t n, size_t dim,
                            pp_facets *simplices);

#endif
