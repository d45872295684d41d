/* Points that lie on the same spot. */
#ifndef PP_GEOMETRY_NEIGHBOURS_COINCIDENT_H
#define PP_GEOMETRY_NEIGHBOURS_COINCIDENT_H

#include "runtime/points.h"

/* Equal points have equal hashes. */
uint64_t pp_hash_point(const double *point, size_t dim);

/* Sets first[i] to the lowest row whose coordinates equal row i's, and `distinct` to the number of
 * rows that are their own first. Expected O(n dim). */
pp_status pp_find_coincident(pp_points points, uint32_t *first, size_t *distinct, pp_error *err);

#endif
