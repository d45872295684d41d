/* Candidate lines, from the directions in which each point's neighbours lie. */
#ifndef PP_ESTIMATORS_LINES_PROPOSE_H
#define PP_ESTIMATORS_LINES_PROPOSE_H

#include "estimators/lines/strip_test.h"

/* Writes for each position the most significant strip that was found through it, or a strip with a
 * log_p of 0 if there is none. `finders` has an element for each of the job's threads. It takes O(n
 * log n) time for large n. */
pp_status pp_propose_lines(const pp_job *job, pp_arena *memory, const pp_strip_finder *finders,
                           pp_tested_strip *proposals);

#endif
