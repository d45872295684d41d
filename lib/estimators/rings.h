/* Polygons as fields of a result. */
#ifndef PP_ESTIMATORS_RINGS_H
#define PP_ESTIMATORS_RINGS_H

#include "core/result.h"
#include "geometry/outline.h"

/* clang-format off */
#define PP_RING_FIELDS \
    {"ring_sizes", PP_TYPE_INT, "rings", "Vertices in each ring; outer rings run anticlockwise, holes clockwise"}, \
    {"ring_points", PP_TYPE_REAL, "ring_points,2", "The vertices, ring after ring"}
#define PP_RING_EXTENTS(outline) {"rings", (outline).sizes.count}, {"ring_points", (outline).coords.count / 2}
/* clang-format on */

void pp_report_rings(const pp_outline *outline, const char *owners_field, pp_result *result);

#endif
