/* Sampling a set near the convex hull, without finding it (Smith 1982, section 6.2). */
#ifndef PP_ESTIMATORS_UNIFORMITY_MST_HEURISTIC_H
#define PP_ESTIMATORS_UNIFORMITY_MST_HEURISTIC_H

#include "handles/dataset.h"
#include "runtime/job.h"

/* Draws between one and `most` samples, each as large as the data, and stores them one after
 * another. Fails with PP_LIMIT_EXCEEDED if even one sample would take too long. */
pp_status pp_sample_near_hull(const pp_job *job, pp_arena *memory, pp_points data, size_t most,
                              pp_points *samples);

#endif
