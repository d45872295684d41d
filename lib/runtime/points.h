/* A view of coordinates, and the limits on them. */
#ifndef PP_RUNTIME_POINTS_H
#define PP_RUNTIME_POINTS_H

#include <pointproc/base.h>

#define PP_MAX_ROWS 2000000000 /* a row's number fits an int, as Qhull needs */
#define PP_MAX_DIM 256
#define PP_MAX_COORDINATE 1e60 /* its fourth power is still a double */

/* Finite points, row by row. Borrowed. */
typedef struct {
    const double *coords;
    size_t n, dim;
} pp_points;

/* Checks the limits above and that every coordinate is finite. */
pp_status pp_points_check(pp_points points, pp_error *err);

static inline const double *pp_point(pp_points points, size_t index)
{
    return points.coords + index * points.dim;
}

#endif
