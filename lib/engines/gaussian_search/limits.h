/* Limits on the number of features. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_LIMITS_H
#define PP_ENGINES_GAUSSIAN_SEARCH_LIMITS_H

#define PP_MOST_FEATURES 200 /* that may be asked for */
#define PP_AUTOMATIC_CAP 30  /* that are tried when no maximum is given */

#endif
