/* Undoing the rounding of points, since distances on a grid would pass for structure. */
#ifndef PP_GEOMETRY_WINDOWS_RESOLUTION_H
#define PP_GEOMETRY_WINDOWS_RESOLUTION_H

#include "geometry/rounding/rounding.h"
#include "geometry/windows/window.h"

/* Dithered points: each has been moved at random within the cell to which it was rounded. */
typedef struct {
    pp_points points;
    pp_resolution resolution;
    const uint32_t *representatives; /* see pp_representative; NULL if no copies were parted */
} pp_dithered;

/* Equal points are moved apart, but must get equal labels. So each takes the label of the copy that
 * was moved the least, whose index this returns. */
static inline size_t pp_representative(const pp_dithered *dithered, size_t point)
{
    return dithered->representatives ? dithered->representatives[point] : point;
}

/* Moves each point to a random place in its own cell, within the window. `given` is as for
 * pp_find_rounding. The copy is in `memory`; unrounded points are not copied.
 *
 * `window` gets a hold on the dataset's window, which the caller releases even after a failure. If
 * the dataset has none, it is the bounding box, widened by half a step where the outermost rows of
 * the grid are as full as those next to them. */
pp_status pp_dither(const pp_job *job, pp_arena *memory, const pp_dataset *data, double given,
                    pp_dithered *out, pp_window **window);

/* The same for a rounding that has been found. A coordinate is left alone if its step, in the
 * dataset's units, is at most `least_moved`. */
pp_status pp_undo_rounding(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                           const pp_rounding *rounding, double least_moved, pp_dithered *out,
                           pp_window **window);

#endif
