/* How each point of a dataset was rounded, in the units in which it was recorded. */
#ifndef PP_GEOMETRY_ROUNDING_ROUNDING_H
#define PP_GEOMETRY_ROUNDING_ROUNDING_H

#include "geometry/rounding/grid.h"
#include "geometry/rounding/precisions.h"
#include "handles/dataset.h"

typedef struct {
    pp_points recorded;        /* the points, with degrees in place of projected coordinates */
    const pp_places *places;   /* which say how those are projected; NULL if none are */
    double steps[PP_MAX_DIM];  /* the usual step of each recorded coordinate, or 0 if it is exact */
    double scales[PP_MAX_DIM]; /* the most that a recorded unit measures in the dataset's units */
    pp_precisions *mixed;      /* for the axes on which rows may differ in their steps */
    size_t mixed_count;
    /* In the dataset's units. Its steps are the usual ones, and its coarsest is that of any row. */
    pp_resolution resolution;
} pp_rounding;

/* If `given` is not negative, it is every step, in the dataset's units. Otherwise a step is the one
 * that the dataset states, or else is estimated from a sample. The result borrows from `data` and
 * `memory`. */
pp_status pp_find_rounding(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                           double given, pp_rounding *self);

/* Writes the step of each recorded coordinate of a point. */
void pp_steps_of_point(const pp_rounding *self, size_t point, double *steps);

/* The coarsest of the axes' usual steps, in the dataset's units. */
double pp_coarsest_usual_step(const pp_rounding *self);

#endif
