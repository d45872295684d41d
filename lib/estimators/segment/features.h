/* The connected regions in which the probability of a feature passes the threshold. */
#ifndef PP_ESTIMATORS_SEGMENT_FEATURES_H
#define PP_ESTIMATORS_SEGMENT_FEATURES_H

#include "handles/result.h"

/* Fills n_features, label, counts, volumes and the rings, given the draws and `probability`. */
pp_status pp_segment_features(const pp_job *job, pp_arena *memory, pp_points points,
                              pp_result *result);

#endif
