/* Checking and rescaling the coordinates of points whose window is unknown. */
#ifndef PP_ESTIMATORS_UNIFORMITY_COLUMNS_H
#define PP_ESTIMATORS_UNIFORMITY_COLUMNS_H

#include "handles/dataset.h"

/* A point z in the new units is mean + lower z in the user's. */
typedef struct {
    double *mean;
    double *lower; /* dim by dim, lower-triangular */
} pp_rescaling;

/* Fails, naming them, if some coordinates are constant or depend on others. */
pp_status pp_check_columns(pp_arena *memory, pp_points points, pp_error *err);

/* Moves checked points to a mean of 0 and variances of 1; if `whiten`, also to no correlation. */
pp_status pp_rescale(pp_arena *memory, double *coords, size_t n, size_t dim, bool whiten,
                     pp_rescaling *out, pp_error *err);

#endif
