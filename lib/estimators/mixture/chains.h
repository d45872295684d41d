/* Features that meet end to end, joined into polylines. */
#ifndef PP_ESTIMATORS_MIXTURE_CHAINS_H
#define PP_ESTIMATORS_MIXTURE_CHAINS_H

#include "handles/result.h"

/* Fills the fields about chains from those about features, and from `label`. */
pp_status pp_report_chains(pp_result *result, size_t n, pp_error *err);

#endif
