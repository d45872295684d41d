#include "estimators/caveats.h"

#include "geometry/neighbours/coincident.h"
#include "geometry/shapes/extent.h"

/* Rounding makes a few copies in most catalogues, so only a larger share than this draws a warning.
 */
#define NOTABLE_COPIES 0.1

static pp_status warn_of_copies(pp_arena *memory, pp_points points, pp_result *result,
                                pp_error *err)
{
    uint32_t *first = PP_NEW(memory, uint32_t, points.n);
    if (!first) {
        return PP_FAIL_MEMORY(err);
    }
    size_t distinct = 0;
    PP_TRY(pp_find_coincident(points, first, &distinct, err));
    if ((double)(points.n - distinct) > NOTABLE_COPIES * (double)points.n) {
        pp_result_warn(result,
                       "%zu of the %zu points lie exactly on another. Each counts as evidence of a "
                       "feature, so remove them if they are the same event listed again.",
                       points.n - distinct, points.n);
    }
    return PP_OK;
}

pp_status pp_warn_of_caveats(pp_arena *memory, pp_points points, pp_result *result, pp_error *err)
{
    if (*pp_result_ints(result, "n_features") > 0) {
        PP_TRY(warn_of_copies(memory, points, result, err));
    }
    size_t rank = 0;
    PP_TRY(pp_affine_rank(memory, points, &rank, err));
    if (rank < points.dim && rank + 1 < points.n) {
        pp_result_warn(
            result,
            "The points span only %zu of the %zu dimensions, so the window is mostly "
            "empty and anything looks dense. Leave out the columns that depend on others.",
            rank, points.dim);
    }
    return PP_OK;
}
