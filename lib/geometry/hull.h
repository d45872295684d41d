/* Convex hulls, by Qhull (Barber, Dobkin and Huhdanpaa 1996). */
#ifndef PP_GEOMETRY_HULL_H
#define PP_GEOMETRY_HULL_H

#include "core/dataset.h"

typedef struct {
    double log_volume;
    size_t facet_count;
    /* For each facet its outward unit normal, then an offset. A point x is inside when
     * normal . (x - origin) <= offset for every facet. */
    double *planes;
    double *origin;
} pp_hull;

/* The hull of points in 2 to 8 dimensions, in `memory`. Fails with PP_BAD_DATA if it has no
 * volume, and with PP_LIMIT_EXCEEDED if there are too many points for the dimension. */
pp_status pp_hull_build(pp_arena *memory, pp_points points, pp_hull *hull, pp_error *err);

#endif
