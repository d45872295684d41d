#include "estimators/uniformity/windowless.h"

enum { PARTS = PP_CHORD_PLACES + PP_VALLEY_AXES };

static const char *const names[PARTS] = {
    "empty midpoints of chords", "empty quarters of chords",
    "empty tenths of chords",    "a valley along the first principal axis",
    "a valley along the second", "a valley along the third"};

/* The statistic is the log of the greatest surprise, which is one over a p-value. */
pp_status pp_test_windowless(const pp_trial *trial, pp_outcome *outcome)
{
    PP_TRY(pp_result_extend(trial->result, (pp_extent[]){{"parts", PARTS}, {0}}, trial->job->err));
    double *p_values = pp_result_reals(trial->result, "part_p_values");
    PP_TRY(pp_test_chords(trial, p_values));
    PP_TRY(pp_test_valleys(trial, p_values + PP_CHORD_PLACES));
    double least = 1;
    for (size_t k = 0; k < PARTS; k++) {
        pp_result_texts(trial->result, "part_names")[k] = names[k];
        least = pp_min(least, p_values[k]);
    }
    *outcome = (pp_outcome){log(1 / pp_max(least, DBL_MIN)), pp_min(PARTS * least, 1),
                            .calibration = "conservative"};
    return PP_OK;
}
