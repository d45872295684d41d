/* Rows so far from the rest that they stretch an estimated window, such as a missing place written
 * as (0, 0). */
#ifndef PP_GEOMETRY_WINDOWS_REMOTE_H
#define PP_GEOMETRY_WINDOWS_REMOTE_H

#include "handles/dataset.h"
#include "runtime/job.h"

/* Sets remote[i] to 1 or 0 for each point, and `count` to the number that are remote. That is at
 * most a fifth of the points on each axis.
 *
 * Each axis is judged alone, so units do not matter. The few values furthest from the median are
 * remote if they are over four times as far from it as all the others, and if the tail of those
 * others is too light to explain such a gap. O(n dim). */
pp_status pp_find_remote(const pp_job *job, pp_points points, uint8_t *remote, size_t *count);

/* Makes `rest` a view of the dataset without the points that `omitted` marks. Its rows keep their
 * numbers, weights and rounding, and it has no window. It borrows from `data` and `memory`, and is
 * not to be destroyed. Test memory->failed afterwards. */
void pp_dataset_view_without(pp_arena *memory, const pp_dataset *data, const uint8_t *omitted,
                             pp_dataset *rest);

#endif
