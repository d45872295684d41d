#include "estimators/uniformity/windowless.h"

enum { PARTS = PP_CHORD_PLACES + PP_VALLEY_AXES };

static const char *const names[PARTS] = {
    "empty midpoints of chords", "empty quarters of chords",
    "empty tenths of chords",    "a valley along the first principal axis",
    "a valley along the second", "a valley along the third"};

/* The statistic is minus the logarithm of the smallest p-value among the parts. */
pp_status pp_test_windowless(const pp_test_request *request, pp_outcome *outcome)
{
    PP_TRY(
        pp_result_extend(request->result, (pp_extent[]){{"parts", PARTS}, {0}}, request->job->err));
    double *p_values = pp_result_reals(request->result, "part_p_values");
    PP_TRY(pp_test_chords(request, p_values));
    PP_TRY(pp_test_valleys(request, p_values + PP_CHORD_PLACES));
    double least = 1;
    for (size_t k = 0; k < PARTS; k++) {
        pp_result_texts(request->result, "part_names")[k] = names[k];
        least = pp_min(least, p_values[k]);
    }
    *outcome = (pp_outcome){log(1 / pp_max(least, DBL_MIN)), pp_min(PARTS * least, 1),
                            .calibration = "conservative"};
    return PP_OK;
}
