/* What several reports share. */
#include "reports/reports.h"

#include <math.h>

size_t count_labels(const view *result, int64_t label)
{
    const field labels = field_of(result, "label");
    size_t count = 0;
    for (size_t i = 0; i < labels.count; i++) {
        count += labels.ints[i] == label;
    }
    return count;
}

void write_verdict(FILE *out, const view *result)
{
    const size_t features = (size_t)field_value(result, "n_features");
    const size_t points = (size_t)field_value(result, "n_points");
    const size_t clutter = count_labels(result, 0);
    if (features == 0) {
        (void)fputs("No feature found: all points are clutter.\n", out);
    } else {
        (void)fprintf(out,
                      "%zu feature%s found. %zu points are labelled feature and %zu clutter.\n",
                      features, features == 1 ? "" : "s", points - clutter, clutter);
    }
}

void write_position(FILE *out, const double *point, size_t dim, double size)
{
    for (size_t j = 0; j < dim; j++) {
        const double digits = fmin(4 + log10(fmax(fabs(point[j]) / size, 1)), 17);
        (void)fprintf(out, "%s%.*g", j > 0 ? ", " : "(", (int)ceil(digits), point[j]);
    }
    (void)fputs(")", out);
}
