/* The points that `detect` is fitted to, and how much each counts. */
#ifndef PP_ESTIMATORS_DETECT_INPUT_H
#define PP_ESTIMATORS_DETECT_INPUT_H

#include "estimators/detect/model/grid.h"
#include "handles/result.h"
#include "runtime/list.h"

typedef struct {
    pp_frame frame;
    pp_points points;      /* in working coordinates, with their rounding undone */
    const double *weights; /* NULL if all are 1 */
    const double *errors;  /* the covariance of each point's location, or NULL */
    pp_list fixed_depths;  /* of doubles, rising, in the user's coordinates */
    /* The user's points that a weight of 1 stands for. Weights are scaled so that a sum of them has
     * a variance equal to its mean, as a count has (Kish 1965). */
    double points_per_weight;
} pp_detect_input;

/* Leaves out remote rows, those of weight 0 and those at fixed depths, and discounts rows that only
 * repeat a place. Sets the result's window, and adds the warnings that go with those steps. */
pp_status pp_detect_prepare(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                            pp_result *result, pp_detect_input *input);

#endif
