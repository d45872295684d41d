/* The report of uniformity. */
#include "reports/reports.h"

static void write_holes(FILE *out, const view *result)
{
    const field centres = field_of(result, "hole_centres");
    for (size_t k = 0; k < centres.extents[0] && k < MOST_LISTED; k++) {
        (void)fprintf(
            out, "%s%4zu %8.3g %8.3g  ", k == 0 ? "\nhole    share  p-value  centre\n" : "", k + 1,
            field_of(result, "hole_shares").reals[k], field_of(result, "hole_p_values").reals[k]);
        write_position(out, centres.reals + k * centres.extents[1], centres.extents[1], 1);
        (void)putc('\n', out);
    }
}

void write_uniformity(FILE *out, const view *result)
{
    (void)fprintf(out,
                  "%s\n\nTest: %s, on %.0f points. Window: %s.\nStatistic: %.6g. The p-value is %s",
                  field_of(result, "verdict").texts[0], field_of(result, "test").texts[0],
                  field_value(result, "n_tested"), field_of(result, "window").texts[0],
                  field_value(result, "statistic"), field_of(result, "calibration").texts[0]);
    if (field_value(result, "n_simulations") > 0) {
        (void)fprintf(out, ", from %.0f patterns", field_value(result, "n_simulations"));
    }
    (void)fputs(".\n", out);
    const field parts = field_of(result, "part_names");
    for (size_t k = 0; k < parts.count; k++) {
        (void)fprintf(out, "%s%8.3g  %s\n", k == 0 ? "\n p alone  part\n" : "",
                      field_of(result, "part_p_values").reals[k], parts.texts[k]);
    }
    write_holes(out, result);
}
