/* Warnings about data that make a detector see features too readily. */
#ifndef PP_ESTIMATORS_CAVEATS_H
#define PP_ESTIMATORS_CAVEATS_H

#include "core/dataset.h"
#include "core/result.h"

/* If the result has features, warns when many points are copies of others, and when all lie in a
 * line or a plane. */
pp_status pp_warn_of_caveats(pp_arena *memory, pp_points points, pp_result *result, pp_error *err);

#endif
