/* The method `lines`. */
#ifndef PP_ESTIMATORS_LINES_LINES_H
#define PP_ESTIMATORS_LINES_LINES_H

#include "handles/method.h"

extern const pp_method pp_method_lines;

#endif
