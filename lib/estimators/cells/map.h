/* The fitted region as a map of two rates, from the fields of its result. */
#ifndef PP_ESTIMATORS_CELLS_MAP_H
#define PP_ESTIMATORS_CELLS_MAP_H

#include "handles/result.h"

enum { PP_CELLS_PROBABILITY, PP_CELLS_INTENSITY };

pp_status pp_cells_predict(const pp_job *job, pp_arena *memory, const pp_result *result,
                           const pp_query *query);
pp_status pp_cells_sample(const pp_job *job, pp_arena *memory, const pp_result *result,
                          const pp_draws *draws);
bool pp_cells_is_usable(const pp_result *result);

#endif
