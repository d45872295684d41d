/* The grid to which a whole column was rounded. */
#ifndef PP_GEOMETRY_ROUNDING_GRID_H
#define PP_GEOMETRY_ROUNDING_GRID_H

#include "runtime/arena.h"
#include "runtime/points.h"

typedef struct {
    double steps[PP_MAX_DIM]; /* to which each coordinate was rounded */
    double coarsest, finest;
    double floor; /* the step of a coordinate that shows no rounding */
} pp_resolution;

/* The floor: 2e-7 of the spread. Finer than that, a variance is lost in the rounding of a
 * covariance matrix. */
double pp_least_step(pp_points points);

/* Estimates a step for each axis from the ties in a sample, or writes 0. The grid may have any step
 * and any origin. */
pp_status pp_find_grid_steps(pp_points points, double *steps, pp_error *err);

/* The finest difference that a sorted column can show: the step of a grid that holds all of it, its
 * last decimal place, or the precision of the type in which it was stored. Positive. */
double pp_column_grain(const double *sorted, size_t count);

/* Where only some values were rounded, they lie in heaps at even steps. Returns that step and sets
 * heaped[i] for each value on a heap, or returns 0. Test memory->failed afterwards. */
double pp_find_heaps(pp_arena *memory, const double *values, size_t count, uint8_t *heaped);

#endif
