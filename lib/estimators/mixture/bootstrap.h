/* The weighted likelihood bootstrap (Newton and Raftery 1994). */
#ifndef PP_ESTIMATORS_MIXTURE_BOOTSTRAP_H
#define PP_ESTIMATORS_MIXTURE_BOOTSTRAP_H

#include "estimators/mixture/report.h"

/* Fills the standard errors, bounds and probabilities of a result that has its estimates. */
pp_status pp_bootstrap(const pp_job *job, pp_arena *memory, const pp_em_data *em_data,
                       const pp_selection *selection, pp_result *result);

#endif
