/* What can be asked of a window, whatever its shape. */
#ifndef PP_GEOMETRY_WINDOWS_WINDOW_H
#define PP_GEOMETRY_WINDOWS_WINDOW_H

#include "geometry/shapes/cell.h"
#include "handles/dataset.h"
#include "handles/window.h"
#include "runtime/random.h"

/* Saved results hold these numbers. */
typedef enum { PP_BOX, PP_ROUND, PP_POLYGON, PP_POLYTOPE } pp_form;

typedef struct pp_shape {
    pp_form form;

    /* The boundary is inside, to within rounding. */
    bool (*contains)(const pp_window *window, const double *point);

    /* Draws an exactly uniform point. */
    void (*sample)(const pp_window *window, pp_random *random, double *point);

    /* About what share of a ball, centred in the window, lies inside it. Positive. */
    double (*ball_share)(const pp_window *window, const double *centre, double radius);

    /* The exact volume of the part of a cell that lies inside. It may spoil the cell. */
    double (*clip)(const pp_window *window, const double *site, pp_cell *cell);

    /* A box has a frame in which it is the cube [-1, 1]^d, and a round window one in which it is
     * the unit ball. These move a point to it and back, in place. Other windows have NULL. */
    void (*to_frame)(const pp_window *window, double *point);
    void (*from_frame)(const pp_window *window, double *point);

    /* The distance from a point inside to the boundary, in the frame if there is one. */
    double (*depth)(const pp_window *window, const double *point);
} pp_shape;

/* `kind` is as for pp_dataset_estimate_window. The caller releases the window. */
pp_status pp_window_estimate(pp_points points, const char *kind, pp_window **out, pp_error *err);

/* Whether it is a box along the coordinate axes, which can be wrapped into a torus. */
bool pp_window_is_box(const pp_window *window);

/* How far outside a point on the boundary may have been put by rounding. */
double pp_window_slack(const pp_window *window);

#endif
