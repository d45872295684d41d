/* Tests for clustering that need no window, only that it be convex. All are conservative. */
#ifndef PP_ESTIMATORS_UNIFORMITY_WINDOWLESS_H
#define PP_ESTIMATORS_UNIFORMITY_WINDOWLESS_H

#include "estimators/uniformity/trial.h"

enum { PP_CHORD_PLACES = 3, PP_VALLEY_AXES = 3 };

/* These write a p-value for each place along a chord, and for each leading principal axis. */
pp_status pp_test_chords(const pp_trial *trial, double *p_values);
pp_status pp_test_valleys(const pp_trial *trial, double *p_values);

/* Both, joined by Bonferroni's bound. Reports the parts. */
pp_test pp_test_windowless;

#endif
