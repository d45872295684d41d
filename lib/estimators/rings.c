#include "estimators/rings.h"

void pp_report_rings(const pp_outline *outline, const char *owners_field, pp_result *result)
{
    int64_t *sizes = pp_result_ints(result, "ring_sizes");
    int64_t *owners = pp_result_ints(result, owners_field);
    double *coords = pp_result_reals(result, "ring_points");
    for (size_t ring = 0; ring < outline->sizes.count; ring++) {
        sizes[ring] = (int64_t)((const size_t *)outline->sizes.items)[ring];
        owners[ring] = ((const int64_t *)outline->owners.items)[ring];
    }
    for (size_t i = 0; i < outline->coords.count; i++) {
        coords[i] = ((const double *)outline->coords.items)[i];
    }
}
