/* A test that needs no window, only that it be convex. */
#ifndef PP_ESTIMATORS_UNIFORMITY_CHORDS_H
#define PP_ESTIMATORS_UNIFORMITY_CHORDS_H

#include "estimators/uniformity/trial.h"

/* Against clustering only, and conservative. */
pp_test pp_test_chords;

#endif
