/* Choosing the cells that make the feature. */
#ifndef PP_ESTIMATORS_CELLS_REGION_H
#define PP_ESTIMATORS_CELLS_REGION_H

#include "geometry/voronoi/tessellation.h"

/* Points in a volume. */
typedef struct {
    double points, volume;
} pp_tally;

typedef struct {
    size_t smallest; /* the number of cells in the maximum-likelihood estimate */
    /* For the smoothed region against one rate. There are features if it is above 0. */
    double evidence;
    uint8_t *members; /* for each site, whether it is in the region */
} pp_region;

/* `smoothing` is the reach of closing and opening, in cells. With 0 the region is left as it was
 * estimated, but is still reported only if its smoothed form is evidence of a feature. */
pp_status pp_region_find(const pp_job *job, pp_arena *memory, const pp_tessellation *cells,
                         size_t smoothing, pp_region *region);

#endif
