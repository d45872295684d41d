/* The report of detect. */
#include "reports/reports.h"

#include <inttypes.h>
#include <math.h>

enum {
    TABLE_ROWS = 11,    /* of features and parts together, so that the report fits in 24 lines */
    FEWEST_FEATURES = 4 /* of those rows; the parts, which say more, get the rest */
};

/* Clutter that varies by less than this factor is called even. */
#define EVEN_RATIO 1.2
/* Below this a q-value says nothing more that a reader could use. */
#define LEAST_SHOWN_Q 1e-9

static void write_conclusion(FILE *out, const view *result)
{
    const size_t features = (size_t)field_value(result, "n_features");
    if (features == 0) {
        (void)fputs("No feature found: nothing stands out from the clutter by more than chance.\n",
                    out);
        return;
    }
    const size_t points = (size_t)field_value(result, "n_points");
    const size_t held = points - count_labels(result, 0);
    (void)fprintf(out, "%zu feature%s found, holding %zu of the %zu points (%.0f %%).\n", features,
                  features == 1 ? "" : "s", held, points, 100.0 * (double)held / (double)points);
}

static void write_clutter(FILE *out, const view *result)
{
    const double *range = field_of(result, "clutter_range").reals;
    const char *measure = field_value(result, "dim") == 2 ? "area" : "volume";
    if (range[1] < EVEN_RATIO * range[0]) {
        (void)fprintf(out, "The clutter is even, at %.3g points per unit %s.\n",
                      (range[0] + range[1]) / 2, measure);
    } else {
        (void)fprintf(out, "The clutter is uneven: from %.3g to %.3g points per unit %s.\n",
                      range[0], range[1], measure);
    }
    (void)fprintf(out, "Anything wider than %.3g in every direction counts as clutter (--scale).\n",
                  field_value(result, "scale"));
}

static size_t count_parts(const view *result, size_t feature)
{
    const field owners = field_of(result, "part_features");
    size_t count = 0;
    for (size_t i = 0; i < owners.count; i++) {
        count += (size_t)owners.ints[i] == feature + 1;
    }
    return count;
}

static void write_feature(FILE *out, const view *result, size_t k)
{
    const field centres = field_of(result, "centres");
    const double q_value = field_of(result, "q_values").reals[k];
    (void)fprintf(out, "%7zu %8" PRId64, k + 1, field_of(result, "counts").ints[k]);
    if (q_value < LEAST_SHOWN_Q) {
        (void)fprintf(out, "   <%.0e", LEAST_SHOWN_Q);
    } else {
        (void)fprintf(out, " %8.2g", q_value);
    }
    const double contrast = field_of(result, "contrasts").reals[k];
    (void)fprintf(out, " %9.*f %6zu  ", contrast < 10, contrast, count_parts(result, k));
    write_position(out, centres.reals + k * centres.extents[1], centres.extents[1],
                   fmin(field_value(result, "scale"), 10));
    (void)putc('\n', out);
}

static size_t least_of(size_t a, size_t b)
{
    return a < b ? a : b;
}

static void write_tables(FILE *out, const view *result)
{
    const size_t features = (size_t)field_value(result, "n_features");
    const size_t parts = (size_t)field_value(result, "n_parts");
    const size_t parts_shown = least_of(parts, TABLE_ROWS - least_of(features, FEWEST_FEATURES));
    const size_t features_shown = least_of(features, TABLE_ROWS - parts_shown);
    (void)fputs("\nfeature   points  q-value  contrast  parts  centre\n", out);
    for (size_t k = 0; k < features_shown; k++) {
        write_feature(out, result, k);
    }
    (void)putc('\n', out);
    write_largest_parts(out, result, parts_shown);
    if (features_shown < features || parts_shown < parts) {
        (void)fprintf(
            out,
            "Shown: %zu of %zu features, and %zu of %zu parts. --json and --parts out.csv "
            "have all; --min-points N drops small features.\n",
            features_shown, features, parts_shown, parts);
    }
}

void write_detect(FILE *out, const view *result)
{
    write_conclusion(out, result);
    write_clutter(out, result);
    if (field_value(result, "converged") == 0) {
        (void)fputs("The search was stopped early, so features may be missing.\n", out);
    }
    if (field_value(result, "n_features") == 0) {
        return;
    }
    write_tables(out, result);
    (void)fputs("\n--plot map.png draws the features, and --points out.csv labels each row.\n",
                out);
}
