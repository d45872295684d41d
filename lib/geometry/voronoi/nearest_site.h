/* Which of a few sites is nearest to each of many points in the plane. */
#ifndef PP_GEOMETRY_VORONOI_NEAREST_SITE_H
#define PP_GEOMETRY_VORONOI_NEAREST_SITE_H

#include "numeric/isa.h"

#include <stddef.h>
#include <stdint.h>

enum { PP_RIVALS_PADDING = 8 }; /* x and y can be read up to a multiple of this */

typedef struct {
    uint32_t point, site;
} pp_defector;

typedef struct {
    /* Lists, in order, the points whose nearest of `count` sites (x and y of each) is not the
     * first. Returns how many they are. `defectors` has room for n + PP_RIVALS_PADDING. */
    size_t (*find_defectors)(const double *x, const double *y, size_t n, const double *sites,
                             size_t count, pp_defector *defectors);
} pp_rival_kernels;

PP_DECLARE_KERNELS(pp_rival_kernels, pp_rival_kernels);

#endif
