/* Gaussian features in uniform clutter (Dasgupta and Raftery 1998). */
#ifndef PP_ESTIMATORS_MIXTURE_MIXTURE_H
#define PP_ESTIMATORS_MIXTURE_MIXTURE_H

/* These are also what another estimator may build on. */
#include "engines/gaussian/moments.h"
#include "engines/gaussian_search/fields.h"
#include "engines/gaussian_search/plan.h"
#include "engines/gaussian_search/sample.h"
#include "engines/gaussian_search/select.h"

extern const pp_method pp_method_mixture;

#endif
