/* Convex hulls. */
#ifndef PP_GEOMETRY_SHAPES_HULL_H
#define PP_GEOMETRY_SHAPES_HULL_H

#include "runtime/arena.h"
#include "runtime/points.h"

/* The number of facets grows as n^(d/2), so above this dimension only tiny sets would be
 * feasible. */
enum { PP_MAX_HULL_DIM = 8 };

typedef struct {
    /* The dimension of the flat that the points span. If it is below their number of coordinates,
     * the hull has vertices but no facets or volume. */
    size_t rank;
    double log_volume;
    size_t vertex_count, facet_count;
    uint32_t *vertices; /* the indices of the points that are vertices, in rising order */
    uint32_t *corners;  /* for each facet its dim points */
    /* For each facet its outward unit normal, then an offset. A point x is inside when
     * normal . (x - origin) <= offset for every facet. */
    double *planes;
    double origin[PP_MAX_HULL_DIM];
} pp_hull;

/* The hull of at least one point, in `memory`. Fails with PP_LIMIT_EXCEEDED if there are too many
 * points for the dimension. */
pp_status pp_hull_build(pp_arena *memory, pp_points points, pp_hull *hull, pp_error *err);

/* The factor n / m by which Ripley and Rasson enlarge the volume of the hull of n points, of which
 * m are not vertices. m is taken as at least 1. */
double pp_hull_correction(const pp_hull *hull, size_t n);

#endif
