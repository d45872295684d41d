/* The model of `segment`: tiles fall into a few classes of rising rate. */
#ifndef PP_ESTIMATORS_SEGMENT_CLASSES_H
#define PP_ESTIMATORS_SEGMENT_CLASSES_H

#include "engines/tiling/tiling.h"

/* Each class's rate is that of the class below plus a gamma increment. With marks, each kind of
 * point (a range of the marks) has increments of its own. */
typedef struct {
    size_t kinds;
    double shape, scale; /* of an increment's prior; its mean is their product */
    double none;         /* the prior probability that there is only clutter */
} pp_class_prior;

typedef struct {
    bool none; /* whether the rate of class 0 holds everywhere */
    double increments[PP_MOST_CLASSES][PP_MOST_KINDS];
    /* Derived from those. */
    double log_rates[PP_MOST_CLASSES][PP_MOST_KINDS], totals[PP_MOST_CLASSES];
    size_t lowest; /* in a draw: the class that is clutter, since none below it has a tile */
} pp_class_state;

enum { PP_FEATURE_AREA = 2, PP_CLUTTER_RATE, PP_FEATURE_RATE }; /* among the monitored */

/* `feature_share` is the prior probability that a tile is not of class 0. The prior is borrowed. */
pp_tile_model pp_class_model(const pp_class_prior *prior, size_t classes, double feature_share);

#endif
