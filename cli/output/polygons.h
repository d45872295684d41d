/* Rings as polygons that are valid by the OGC's rules: cut at the antimeridian, closed over a pole,
 * and mended where rounding or the projection makes them touch or cross. */
#ifndef CLI_OUTPUT_POLYGONS_H
#define CLI_OUTPUT_POLYGONS_H

#include "output/trace.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

typedef struct {
    GEOSContextHandle_t geos;
    map_frame frame;
    size_t flattened; /* how many rings in space were moved to their mean plane */
} polygon_maker;

/* The area within `outer` and outside the holes, as a polygon or a multipolygon. It is empty if
 * there is no such area, and NULL without memory. The caller destroys it. */
GEOSGeometry *polygons_make(polygon_maker *self, const shape *outer, const shape *holes,
                            size_t hole_count);

#endif
