/* Checking a vertex of a Voronoi cell against all sites. */
#ifndef PP_GEOMETRY_VORONOI_CLOSER_SITE_H
#define PP_GEOMETRY_VORONOI_CLOSER_SITE_H

#include "geometry/neighbours/kdtree.h"
#include "runtime/list.h"

/* Finds the point nearest to site + vertex, if any is nearer to it than the site is by more than
 * rounding. Positions in `known` (uint32_t) are passed over. In 2 or 3 dimensions. */
bool pp_find_closer_site(const pp_kdtree *sites, const double *site, const double *vertex,
                         const pp_list *known, uint32_t *position);

#endif
