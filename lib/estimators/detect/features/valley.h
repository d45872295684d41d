/* Whether the points show a valley between two pieces. */
#ifndef PP_ESTIMATORS_DETECT_FEATURES_VALLEY_H
#define PP_ESTIMATORS_DETECT_FEATURES_VALLEY_H

#include "estimators/detect/features/scene.h"

/* The lowest intensity on the ridge between two pieces. */
double pp_saddle_intensity(const pp_scene *scene, pp_link pair);

/* The log-likelihood that is lost by filling the dip around that saddle up to `level`, over a
 * breadth whose standard deviation is at least `thickness`. It is about 0 or less if the points
 * there are that dense. */
double pp_valley_evidence(const pp_scene *scene, pp_link pair, double level, double thickness);

#endif
