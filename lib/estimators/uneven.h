/* A cheap check of what the papers' detectors assume: that clutter is even over the window. */
#ifndef PP_ESTIMATORS_UNEVEN_H
#define PP_ESTIMATORS_UNEVEN_H

#include "handles/result.h"

/* Warns if the clutter is plainly uneven over result->window, and names the method `detect`. So it
 * looks only at 2 and 3 dimensions, where that method works. Its cost does not grow with n. */
pp_status pp_warn_of_uneven_clutter(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                                    pp_result *result);

#endif
