/* Candidate lines, from the directions in which each point's neighbours lie. */
#ifndef PP_ESTIMATORS_LINES_PROPOSE_H
#define PP_ESTIMATORS_LINES_PROPOSE_H

#include "estimators/lines/judge.h"

/* Writes for each position the most significant strip that was found through it; one of log_p 0 if
 * there is none. `views` has one for each of the job's threads. O(n log n) for large n. */
pp_status pp_propose_lines(const pp_job *job, pp_arena *memory, const pp_view *views,
                           pp_verdict *proposals);

#endif
