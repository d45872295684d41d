/* Warnings about data that make a detector see features too readily. */
#ifndef PP_ESTIMATORS_CAVEATS_H
#define PP_ESTIMATORS_CAVEATS_H

#include "handles/dataset.h"
#include "handles/result.h"

/* Warns when all the points lie in a line or a plane, and, if the result has features, when many
 * are copies of others. */
pp_status pp_warn_of_caveats(pp_arena *memory, pp_points points, pp_result *result, pp_error *err);

/* Only the first of those. */
pp_status pp_warn_of_flatness(pp_arena *memory, pp_points points, pp_result *result, pp_error *err);

/* For a method that leaves the `count` remote points out of its window. */
void pp_warn_of_omitted_remote_rows(const pp_dataset *data, const uint8_t *remote, size_t count,
                                    pp_result *result);

/* Unless the window is known, warns of rows that stretch it, and names the first few. */
pp_status pp_warn_of_remote_rows(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                                 pp_result *result);

/* If the job was asked to finish early, says so and what follows from it. */
void pp_warn_if_finished_early(const pp_job *job, const char *consequence, pp_result *result);

#endif
