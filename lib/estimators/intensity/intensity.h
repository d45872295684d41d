/* A Bayesian map of the intensity (Byers and Raftery 1997, section 3). */
#ifndef PP_ESTIMATORS_INTENSITY_INTENSITY_H
#define PP_ESTIMATORS_INTENSITY_INTENSITY_H

#include "handles/method.h"

extern const pp_method pp_method_intensity;

#endif
