/* Limits on the number of features. */
#ifndef PP_ESTIMATORS_MIXTURE_LIMITS_H
#define PP_ESTIMATORS_MIXTURE_LIMITS_H

#define PP_MOST_FEATURES 200 /* that may be asked for */
#define PP_AUTOMATIC_CAP 30  /* that are tried when no maximum is given */

#endif
