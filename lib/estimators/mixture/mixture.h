/* Gaussian features in uniform clutter (Dasgupta and Raftery 1998). */
#ifndef PP_ESTIMATORS_MIXTURE_MIXTURE_H
#define PP_ESTIMATORS_MIXTURE_MIXTURE_H

/* These are also what another estimator may build on. */
#include "estimators/mixture/gaussians.h"
#include "estimators/mixture/moments.h"
#include "estimators/mixture/plan.h"
#include "estimators/mixture/sample.h"
#include "estimators/mixture/select.h"

extern const pp_method pp_method_mixture;

#endif
