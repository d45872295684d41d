/* What can be asked of a window, whatever its shape. */
#ifndef PP_GEOMETRY_WINDOW_H
#define PP_GEOMETRY_WINDOW_H

#include "core/dataset.h"
#include "core/random.h"
#include "core/window.h"
#include "geometry/cell.h"

typedef struct pp_shape {
    /* The boundary is inside, to within rounding. */
    bool (*contains)(const pp_window *window, const double *point);

    /* Draws an exactly uniform point. */
    void (*sample)(const pp_window *window, pp_random *random, double *point);

    /* About what share of a ball, centred in the window, lies inside it. Positive. */
    double (*ball_share)(const pp_window *window, const double *centre, double radius);

    /* The exact volume of the part of a cell that lies inside. It may spoil the cell. */
    double (*clip)(const pp_window *window, const double *site, pp_cell *cell);
} pp_shape;

/* Whether it is a box along the coordinate axes, which can be wrapped into a torus. */
bool pp_window_is_box(const pp_window *window);

/* How far outside a point on the boundary may have been put by rounding. */
double pp_window_slack(const pp_window *window);

#endif
