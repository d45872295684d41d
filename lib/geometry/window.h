/* Windows: the region in which points were observed, and over which clutter is spread. */
#ifndef PP_GEOMETRY_WINDOW_H
#define PP_GEOMETRY_WINDOW_H

#include "core/dataset.h"

typedef struct pp_window pp_window;

/* The first member of each kind's own struct. */
struct pp_window {
    const char *kind;
    size_t dim;
    double log_volume;
    /* About what share of a ball, centred in the window, lies inside it. Positive. */
    double (*ball_share)(const pp_window *window, const double *centre, double radius);
};

/* Each makes a window around the points in `memory`, or fails if it would have no volume. */
pp_status pp_window_box(pp_arena *memory, pp_points points, const pp_window **out, pp_error *err);
pp_status pp_window_principal_box(pp_arena *memory, pp_points points, const pp_window **out,
                                  pp_error *err);
pp_status pp_window_hull(pp_arena *memory, pp_points points, const pp_window **out, pp_error *err);

/* The dataset's window, or else its bounding box, made in `memory`. */
pp_status pp_window_of(pp_arena *memory, const pp_dataset *data, const pp_window **out,
                       pp_error *err);

#endif
