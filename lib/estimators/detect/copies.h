/* How much rows count for when they share a place. */
#ifndef PP_ESTIMATORS_DETECT_COPIES_H
#define PP_ESTIMATORS_DETECT_COPIES_H

#include "runtime/arena.h"
#include "runtime/job.h"
#include "runtime/points.h"

/* Changes the points' weights in two ways. A place that is far heavier than those around it is made
 * lighter. Copies that their rounding does not explain give all their weight to the first of them.
 * `dithered` are the same points with their rounding undone. `weighted` is false if the weights are
 * all 1 to begin with. */
pp_status pp_weigh_copies(const pp_job *job, pp_arena *scratch, pp_points points,
                          pp_points dithered, bool weighted, double *weights);

#endif
