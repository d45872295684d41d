/* Bayesian regions of high and low rate (Byers and Raftery 1997, section 4). */
#ifndef PP_ESTIMATORS_SEGMENT_SEGMENT_H
#define PP_ESTIMATORS_SEGMENT_SEGMENT_H

#include "handles/method.h"

extern const pp_method pp_method_segment;

#endif
