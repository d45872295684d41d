#include "report.h"

#include "reports/reports.h"

#include <ctype.h>
#include <string.h>

static const struct {
    const char *method;
    report_body *write;
} bodies[] = {
    {"mixture", write_mixture}, {"dcm", write_dcm},
    {"knn", write_knn},         {"cells", write_cells},
    {"segment", write_segment}, {"intensity", write_intensity},
    {"hull", write_hull},       {"voronoi", write_voronoi},
    {"lines", write_lines},     {"uniformity", write_uniformity},
};

void report_columns(FILE *out, const columns *input)
{
    for (size_t j = 0; j < input->dim; j++) {
        (void)fputs(j > 0 ? ", " : "", out);
        for (const char *c = input->names[input->chosen[j]]; *c; c++) {
            (void)putc(iscntrl((unsigned char)*c) ? '?' : *c, out);
        }
    }
}

void report_write(FILE *out, const columns *input, const pp_result *result)
{
    const char *method = pp_method_name(pp_result_method(result));
    (void)fprintf(out, "%s: %.0f points, from the columns ", method,
                  field_value(result, "n_points"));
    report_columns(out, input);
    (void)putc('\n', out);
    for (size_t i = 0; i < sizeof bodies / sizeof bodies[0]; i++) {
        if (strcmp(method, bodies[i].method) == 0) {
            bodies[i].write(out, result);
        }
    }
    const field warnings = field_of(result, "warnings");
    for (size_t i = 0; i < warnings.count; i++) {
        (void)fprintf(out, "%sWarning: %s\n", i == 0 ? "\n" : "", warnings.texts[i]);
    }
}
