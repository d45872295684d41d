/* How finely points were recorded. */
#ifndef PP_GEOMETRY_WINDOWS_RESOLUTION_H
#define PP_GEOMETRY_WINDOWS_RESOLUTION_H

#include "geometry/windows/window.h"
#include "runtime/job.h"

typedef struct {
    double steps[PP_MAX_DIM]; /* to which each coordinate was rounded */
    double coarsest, finest;
    double floor; /* the step of a coordinate that shows no rounding */
} pp_resolution;

/* Every step is `given`, or if that is negative is estimated from the ties in a sample. None is
 * below 2e-7 of the spread: finer than that, a variance is lost in the rounding of a covariance
 * matrix. */
pp_status pp_find_resolution(pp_points points, double given, pp_resolution *resolution,
                             pp_error *err);

/* Dithered points: each has been moved at random within the cell to which it was rounded. */
typedef struct {
    pp_points points;
    pp_resolution resolution;
} pp_dithered;

/* Moves each point to a random place in its cell of the grid, within the window. The copy is in
 * `memory`; unrounded points are not copied. `window` gets a hold on the dataset's window. If that
 * has none, it is the bounding box, widened by half a step where the outermost rows of the grid are
 * as full as those next to them. */
pp_status pp_dither(const pp_job *job, pp_arena *memory, const pp_dataset *data, double given,
                    pp_dithered *out, pp_window **window);

/* Where only some values were rounded, they lie in heaps at even steps. Returns that step and sets
 * heaped[i] for each value on a heap, or returns 0. Test memory->failed afterwards. */
double pp_find_heaps(pp_arena *memory, const double *values, size_t count, uint8_t *heaped);

#endif
