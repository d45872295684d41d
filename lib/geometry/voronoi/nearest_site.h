/* Which of a few sites is nearest to each of many points in the plane. */
#ifndef PP_GEOMETRY_VORONOI_NEAREST_SITE_H
#define PP_GEOMETRY_VORONOI_NEAREST_SITE_H

#include "numeric/isa.h"

#include <stddef.h>
#include <stdint.h>

/* The kernels read x and y up to a multiple of this, the number of lanes in the widest vector. */
enum { PP_NEAREST_SITE_PADDING = 8 };

/* A point whose nearest site is not the first, and the site that is. */
typedef struct {
    uint32_t point, site;
} pp_reassigned_point;

typedef struct {
    /* Lists, in order, the points whose nearest of `count` sites (x and y of each) is not the
     * first. Returns how many they are. `reassigned` has room for n + PP_NEAREST_SITE_PADDING. */
    size_t (*find_reassigned)(const double *x, const double *y, size_t n, const double *sites,
                              size_t count, pp_reassigned_point *reassigned);
} pp_nearest_site_kernels;

PP_DECLARE_KERNELS(pp_nearest_site_kernels, pp_nearest_site_kernels);

#endif
