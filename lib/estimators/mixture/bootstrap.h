/* The weighted likelihood bootstrap (Newton and Raftery 1994). */
#ifndef PP_ESTIMATORS_MIXTURE_BOOTSTRAP_H
#define PP_ESTIMATORS_MIXTURE_BOOTSTRAP_H

#include "estimators/mixture/report.h"

/* Fills the standard errors, bounds and probabilities of a result that has its estimates. */
pp_status pp_bootstrap(const pp_job *job, pp_arena *memory, const pp_clouds *clouds,
                       const pp_selection *selection, pp_result *result);

#endif
