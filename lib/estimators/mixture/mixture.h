/* Gaussian features in uniform clutter (Dasgupta and Raftery 1998). */
#ifndef PP_ESTIMATORS_MIXTURE_MIXTURE_H
#define PP_ESTIMATORS_MIXTURE_MIXTURE_H

#include "handles/method.h"

extern const pp_method pp_method_mixture;

#endif
