/* kth-neighbour clutter removal (Byers and Raftery 1998). */
#ifndef PP_ESTIMATORS_KNN_KNN_H
#define PP_ESTIMATORS_KNN_KNN_H

#include "handles/method.h"

extern const pp_method pp_method_knn;

#endif
