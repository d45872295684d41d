/* Evaluating a fitted mixture at any points, from the fields of its result. */
#ifndef PP_ESTIMATORS_MIXTURE_PREDICT_H
#define PP_ESTIMATORS_MIXTURE_PREDICT_H

#include "handles/dataset.h"
#include "handles/result.h"

/* Where to write each point's values. Any may be NULL. */
typedef struct {
    double *probability, *intensity;
    double *memberships; /* clutter, then each feature */
    int64_t *label;
    double *real_label;
} pp_mixture_outputs;

/* `offsets` are as the Gaussian engine takes them, for the points in their order. */
pp_status pp_mixture_evaluate(const pp_job *job, pp_arena *memory, const pp_result *result,
                              pp_points points, const double *offsets,
                              const pp_mixture_outputs *outputs);

#endif
