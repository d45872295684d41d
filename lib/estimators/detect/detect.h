/* Features of any shape in uneven clutter, with a bound on false ones. See docs/detect.md. */
#ifndef PP_ESTIMATORS_DETECT_DETECT_H
#define PP_ESTIMATORS_DETECT_DETECT_H

#include "handles/method.h"

extern const pp_method pp_method_detect;

#endif
