/* Filling the fields of a mixture's result, but for those per point. */
#ifndef PP_ESTIMATORS_MIXTURE_REPORT_H
#define PP_ESTIMATORS_MIXTURE_REPORT_H

#include "core/result.h"
#include "estimators/mixture/search.h"

pp_status pp_mixture_report(pp_arena *memory, const pp_search_plan *plan,
                            const pp_candidates *candidates, pp_result *result, pp_error *err);

#endif
