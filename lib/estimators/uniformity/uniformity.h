/* The method `uniformity`. */
#ifndef PP_ESTIMATORS_UNIFORMITY_UNIFORMITY_H
#define PP_ESTIMATORS_UNIFORMITY_UNIFORMITY_H

#include "handles/method.h"

extern const pp_method pp_method_uniformity;

#endif
