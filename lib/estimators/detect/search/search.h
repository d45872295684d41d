/* The search for the pieces of the intensity. */
#ifndef PP_ESTIMATORS_DETECT_SEARCH_SEARCH_H
#define PP_ESTIMATORS_DETECT_SEARCH_SEARCH_H

#include "estimators/detect/model/fit.h"

/* Gives a fit that has just been created its trend and its pieces. Its arrays are in `memory`.
 * `converged` is false if the job asked it to wrap up first. Progress is reported to `job`, since
 * the fit's own job is quiet. */
pp_status pp_search_pieces(const pp_job *job, pp_arena *memory, pp_intensity_fit *fit,
                           bool *converged);

#endif
