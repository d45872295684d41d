/* Gaussian clusters whose proportions come from each point's neighbours (Kayabol 2012). */
#ifndef PP_ESTIMATORS_DCM_DCM_H
#define PP_ESTIMATORS_DCM_DCM_H

#include "handles/method.h"

extern const pp_method pp_method_dcm;

#endif
