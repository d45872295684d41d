/* Two coordinates of the data, made ready for a search. */
#ifndef PP_ESTIMATORS_LINES_PLANE_H
#define PP_ESTIMATORS_LINES_PLANE_H

#include "geometry/neighbours/strip.h"
#include "geometry/windows/window.h"
#include "handles/result.h"

#define PP_NO_POINT UINT32_MAX

/* Everything here is in the plane's own units, (x - origin) / scale, in which the window's bounding
 * box starts at 0 and its longer side is 1. */
typedef struct {
    size_t axes[2]; /* the data's coordinates */
    double origin[2], scales[2];
    pp_polygon window;
    pp_points recorded;  /* every point, as it was given */
    double steps[2];     /* to which they were rounded, or 0 */
    pp_kdtree tree;      /* the points that are searched; its rows index `recorded` */
    uint32_t *next_copy; /* for each point, another that it stands for, or PP_NO_POINT */
} pp_plane;

typedef struct {
    size_t axes[2];
    double spans[2];  /* lengths along the two axes that are to count as equal */
    bool as_recorded; /* neither merge copies nor undo rounding */
    double steps[2];  /* in the data's units; negative to estimate */
    /* Coordinates that were projected are spread in degrees, before the plane is built. For those,
     * this holds every point of the data as it was spread. For others it is NULL. */
    const double *spread[2];
} pp_plane_request;

/* Builds it in `memory`, within result->window, and warns in `result` of what it had to mend. */
pp_status pp_plane_build(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                         const pp_plane_request *request, pp_result *result, pp_plane *plane);

/* How far a cell of the rounding's grid reaches in a direction. */
static inline double pp_plane_cell_extent(const pp_plane *plane, const double *direction)
{
    return fabs(direction[0]) * plane->steps[0] + fabs(direction[1]) * plane->steps[1];
}

#endif
