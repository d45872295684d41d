/* Limits on the number of features. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_LIMITS_H
#define PP_ENGINES_GAUSSIAN_SEARCH_LIMITS_H

#define PP_MOST_FEATURES 200 /* that may be asked for; a label must fit in a byte */
#define PP_AUTOMATIC_CAP 30  /* features tried when no maximum is given, to bound the time */

#endif
