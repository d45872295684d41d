/* These tests for clustering assume only that the window is convex. All are conservative. */
#ifndef PP_ESTIMATORS_UNIFORMITY_WINDOWLESS_H
#define PP_ESTIMATORS_UNIFORMITY_WINDOWLESS_H

#include "estimators/uniformity/request.h"

/* Each further place or axis would loosen Bonferroni's bound for all the others. */
enum { PP_CHORD_PLACES = 3, PP_VALLEY_AXES = 3 };

/* These write a p-value for each place along a chord, and for each leading principal axis. */
pp_status pp_test_chords(const pp_test_request *request, double *p_values);
pp_status pp_test_valleys(const pp_test_request *request, double *p_values);

/* Runs both, joins their p-values by Bonferroni's bound, and reports each part in the result. */
pp_test pp_test_windowless;

#endif
