/* Polygons and regions as fields of a result. */
#ifndef PP_ESTIMATORS_RINGS_H
#define PP_ESTIMATORS_RINGS_H

#include "geometry/voronoi/outline.h"
#include "handles/result.h"

/* clang-format off */
#define PP_RING_FIELDS \
    {"ring_sizes", PP_TYPE_INT, "rings", \
     "Vertices in each ring; outer rings run anticlockwise, holes clockwise", \
     .role = PP_ROLE_RING_SIZE, .subject = "ring_points"}, \
    {"ring_points", PP_TYPE_REAL, "ring_points,2", "The vertices, ring after ring", \
     .role = PP_ROLE_POSITION}
#define PP_RING_EXTENTS(outline) {"rings", (outline).sizes.count}, {"ring_points", (outline).coords.count / 2}
#define PP_REGION_FIELDS \
    {"counts", PP_TYPE_INT, "features", \
     "Points in each connected part of the region, the most first", .role = PP_ROLE_COUNT}, \
    {"volumes", PP_TYPE_REAL, "features", "Area or volume of each", .role = PP_ROLE_VOLUME}, \
    PP_RING_FIELDS, \
    {"ring_labels", PP_TYPE_INT, "rings", \
     "The feature that each ring bounds; there are rings only in the plane", \
     .role = PP_ROLE_LABEL, .subject = "counts"}
/* clang-format on */

void pp_report_rings(const pp_outline *outline, const char *owners_field, pp_result *result);

/* Reports as features the connected parts of the union of the cells for which `members` is not 0.
 * The first n points of the tessellation are the data, and a part with none of them is dropped from
 * the members. Fills n_features, label and the fields above, in a result that has been allocated.
 */
pp_status pp_report_regions(const pp_job *job, pp_arena *memory, const pp_tessellation *cells,
                            uint8_t *members, size_t n, pp_result *result);

#endif
