/* The report of lines. */
#include "reports/reports.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

static void write_motion(FILE *out, const view *result, size_t k)
{
    const char *kind = field_of(result, "kinds").texts[k];
    const double *bounds = field_of(result, "speed_bounds").reals + 2 * k;
    (void)fprintf(out, "%6s%s", "", kind);
    if (strcmp(kind, "migration") == 0) {
        const int64_t *plane = field_of(result, "planes").ints + 2 * k;
        (void)fprintf(out, " in coordinate %" PRId64 " at %.4g (%.4g to %.4g) in unit time",
                      plane[plane[0] == (int64_t)field_value(result, "time_axis")],
                      field_of(result, "speeds").reals[k], bounds[0], bounds[1]);
    }
    const int64_t partner = field_of(result, "confirmed_by").ints[k];
    if (partner > 0) {
        (void)fprintf(out, "; confirmed by line %" PRId64, partner);
    }
    (void)putc('\n', out);
}

void write_lines(FILE *out, const view *result)
{
    const field segments = field_of(result, "segments");
    const size_t count = segments.extents[0];
    const size_t dim = segments.extents[2];
    if (field_value(result, "time_axis") > 0) {
        (void)fprintf(out, "Coordinate %.0f is taken as time.\n", field_value(result, "time_axis"));
    }
    if (field_value(result, "n_strips") > 0) {
        (void)fprintf(out, "%.0f strips reject; --json lists them.\n",
                      field_value(result, "n_strips"));
    }
    if (count == 0) {
        (void)fputs("No line found.\n", out);
        return;
    }
    (void)fprintf(
        out, "%zu line%s found.\n\nline   p-value   points  expected   angle      width  ends\n",
        count, count == 1 ? "" : "s");
    for (size_t k = 0; k < count && k < MOST_LISTED; k++) {
        const double *ends = segments.reals + 2 * k * dim;
        const double size = fmax(100 * field_of(result, "widths").reals[k], DBL_MIN);
        (void)fprintf(out, "%4zu %9.2g %8" PRId64 " %9.3g %7.2f %10.3g  ", k + 1,
                      field_of(result, "p_values").reals[k], field_of(result, "counts").ints[k],
                      field_of(result, "expected_counts").reals[k],
                      field_of(result, "angles").reals[k], field_of(result, "widths").reals[k]);
        write_position(out, ends, dim, size);
        (void)fputs(" to ", out);
        write_position(out, ends + dim, dim, size);
        (void)putc('\n', out);
        if (field_value(result, "time_axis") > 0) {
            write_motion(out, result, k);
        }
    }
    if (count > MOST_LISTED) {
        (void)fprintf(out, "and %zu less significant; --json lists them all.\n",
                      count - MOST_LISTED);
    }
}
