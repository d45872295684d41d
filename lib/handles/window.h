/* What every window holds. Its shapes are in geometry/. */
#ifndef PP_HANDLES_WINDOW_H
#define PP_HANDLES_WINDOW_H

#include "runtime/arena.h"
#include "runtime/list.h"

#include <pointproc/window.h>

#include <stdatomic.h>

struct pp_window {
    const struct pp_shape *shape;
    const void *detail; /* the shape's own data */
    size_t dim;
    double volume, log_volume;
    double *bounds; /* as pp_window_bounds gives them */
    double *centre; /* inside the window, if that is convex */
    /* In the plane, the boundary; that of a round window is approximate. Otherwise NULL. */
    const struct pp_polygon *outline;
    atomic_size_t holders;
    pp_arena memory; /* holds this struct too */
};

/* Checks the caller's `dim` and `out`, and makes an empty window for a shape to fill.
 * pp_window_finish must follow. */
pp_status pp_window_begin(size_t dim, pp_window *const *out, pp_window **window, pp_error *err);

/* Hands the window to `out` if it was `filled`, and releases it otherwise. Returns `filled`. */
pp_status pp_window_finish(pp_window *window, pp_status filled, pp_window **out);

/* Takes another hold on the window, for pp_window_destroy to release. */
pp_window *pp_window_share(const pp_window *window);

/* The saved form of a window. Each shape has its own, so geometry/windows/record.c defines these.
 */

/* Appends the doubles from which pp_window_restore makes the window again: exactly, but for a hull
 * above two dimensions, which is the same to within rounding. */
void pp_window_record(const pp_window *window, pp_list *numbers);

/* The numbers may be any. If they are not a window it fails, perhaps with no message. */
pp_status pp_window_restore(const double *numbers, size_t count, size_t dim, pp_window **out,
                            pp_error *err);

#endif
