/* Finds the steps to which coordinates were rounded, since rows of rounded values would pass for
 * lines. */
#ifndef PP_ESTIMATORS_LINES_ROUNDING_H
#define PP_ESTIMATORS_LINES_ROUNDING_H

#include "estimators/lines/plane.h"

/* Copies one coordinate of every point. Returns NULL without memory. */
double *pp_column_of(pp_arena *memory, pp_points points, size_t axis);

/* Fills in those unknown steps of the request that the dataset states, or that show in the degrees
 * from which it was projected. */
pp_status pp_take_known_steps(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                              pp_plane_request *request);

/* Writes the step of each of the plane's coordinates, in the data's units, or 0. Warns of a coarse
 * one. */
pp_status pp_find_steps(const pp_job *job, pp_arena *memory, pp_points points,
                        const pp_plane_request *request, pp_result *result, double *steps);

#endif
