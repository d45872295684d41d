#include "reports/report.h"

#include "globe.h"
#include "reports/reports.h"

#include <string.h>

static const struct {
    const char *method;
    report_body *write;
} bodies[] = {
    {"detect", write_detect},
    {"mixture", write_mixture},
    {"dcm", write_dcm},
    {"knn", write_knn},
    {"cells", write_cells},
    {"segment", write_segment},
    {"intensity", write_intensity},
    {"hull", write_hull},
    {"voronoi", write_voronoi},
    {"lines", write_lines},
    {"uniformity", write_uniformity},
};

static report_body *find_body(const char *method)
{
    for (size_t i = 0; i < sizeof bodies / sizeof bodies[0]; i++) {
        if (strcmp(method, bodies[i].method) == 0) {
            return bodies[i].write;
        }
    }
    return write_generic;
}

static void suggest_depth(FILE *out, const loaded *source, const view *result)
{
    const choice *used = &source->input.choice;
    size_t column = NO_COLUMN;
    const bool on_a_map = used->dim == 2 && is_horizontal(used->coordinates[0].meaning) &&
                          is_horizontal(used->coordinates[1].meaning);
    if (on_a_map && has_depth_option(pp_result_method(result->raw)) &&
        columns_find(&source->input.columns, span_of("depth"), &column)) {
        (void)fputs(
            "The file has depths: --depth uses them, and finds planes with strike and dip.\n", out);
    }
}

void report_write(FILE *out, const loaded *source, const view *result)
{
    const char *method = pp_method_name(pp_result_method(result->raw));
    (void)fprintf(out, "%s: %.0f points, from the columns ", method,
                  field_value(result, "n_points"));
    write_coordinate_names(out, source);
    (void)fprintf(out, "\nFormat: %s%s. ", source->input.columns.format,
                  source->input.decimal_comma ? " and decimal commas" : "");
    if (source->projection) {
        (void)fprintf(out,
                      "Projection: Lambert's equal-area about %s %.4f, %s %.4f; "
                      "lengths are in %s.\n",
                      globe_angle_name(source, false), source->centre[0],
                      globe_angle_name(source, true), source->centre[1], source->unit);
    } else {
        (void)fputs("No projection.\n", out);
    }
    find_body(method)(out, result);
    suggest_depth(out, source, result);
    const field warnings = field_of(result, "warnings");
    for (size_t i = 0; i < warnings.count; i++) {
        (void)fprintf(out, "%sWarning: %s\n", i == 0 ? "\n" : "", warnings.texts[i]);
    }
}
