/* The reports of hull and voronoi. */
#include "reports/reports.h"

void write_hull(FILE *out, const view *result)
{
    (void)fprintf(out,
                  "%zu vertices and %zu facets.\nVolume: %.10g, or %.10g with the Ripley-Rasson "
                  "correction.\n",
                  field_of(result, "vertices").count, field_of(result, "offsets").count,
                  field_value(result, "volume"), field_value(result, "corrected_volume"));
}

void write_voronoi(FILE *out, const view *result)
{
    (void)fprintf(out, "%.0f cells in a window of volume %.10g. --points writes their areas.\n",
                  field_value(result, "n_cells"), field_value(result, "volume"));
}
