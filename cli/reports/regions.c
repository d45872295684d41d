/* The reports of knn, cells, segment and intensity. */
#include "reports/reports.h"

#include <inttypes.h>
#include <math.h>

static void write_rates(FILE *out, const view *result)
{
    (void)fprintf(out, "Evidence for a feature: %.1f, where more than 0 is needed.\n",
                  field_value(result, "evidence"));
    (void)fprintf(out, "Points per unit volume: %.4g in the clutter",
                  field_value(result, "clutter_rate"));
    if (field_value(result, "n_features") > 0) {
        (void)fprintf(out, ", %.4g in the feature", field_value(result, "feature_rate"));
    }
    (void)fputs(".\n", out);
}

void write_knn(FILE *out, const view *result)
{
    write_verdict(out, result);
    (void)fprintf(out, "k = %.0f. ", field_value(result, "k"));
    write_rates(out, result);
}

static void write_regions(FILE *out, const view *result)
{
    const field counts = field_of(result, "counts");
    for (size_t k = 0; k < counts.count && k < MOST_LISTED; k++) {
        (void)fprintf(out, "%s%7zu %8" PRId64 " %12.5g\n",
                      k == 0 ? "\nfeature   points       volume\n" : "", k + 1, counts.ints[k],
                      field_of(result, "volumes").reals[k]);
    }
    if (counts.count > MOST_LISTED) {
        (void)fprintf(out, "and %zu smaller; --json lists them all.\n", counts.count - MOST_LISTED);
    }
}

void write_cells(FILE *out, const view *result)
{
    write_verdict(out, result);
    write_rates(out, result);
    write_regions(out, result);
}

static void write_chains(FILE *out, const view *result)
{
    (void)fprintf(out,
                  "Tiles: %.0f on average. Chains: %s after %.0f moves each; R-hat %.3f, effective "
                  "sample size %.0f.\n",
                  field_value(result, "mean_tiles"), field_of(result, "status").texts[0],
                  field_value(result, "n_moves"), field_value(result, "r_hat"),
                  field_value(result, "effective_size"));
}

static void write_estimate(FILE *out, const char *title, const view *result, const char *name,
                           const char *bounds_name)
{
    const double *bounds = field_of(result, bounds_name).reals;
    (void)fprintf(out, "%s: %.4g (%.4g to %.4g)\n", title, field_value(result, name), bounds[0],
                  bounds[1]);
}

void write_segment(FILE *out, const view *result)
{
    write_verdict(out, result);
    (void)fprintf(out, "Probability of no feature: %.3f\n",
                  field_value(result, "probability_none"));
    write_estimate(out, "Points per unit area in the clutter", result, "clutter_rate",
                   "clutter_rate_bounds");
    if (field_value(result, "feature_area") > 0) {
        write_estimate(out, "Points per unit area in the features", result, "feature_rate",
                       "feature_rate_bounds");
        write_estimate(out, "Area of the features", result, "feature_area", "feature_area_bounds");
    }
    write_chains(out, result);
    write_regions(out, result);
}

void write_intensity(FILE *out, const view *result)
{
    const field intensity = field_of(result, "intensity");
    double least = INFINITY;
    double greatest = 0;
    for (size_t i = 0; i < intensity.count; i++) {
        least = intensity.reals[i] > 0 ? fmin(least, intensity.reals[i])
                                       : least; /* 0 is a row left out */
        greatest = fmax(greatest, intensity.reals[i]);
    }
    (void)fprintf(out,
                  "Points per unit area: %.4g overall, and from %.4g to %.4g at the points. "
                  "--points writes it for each.\n",
                  field_value(result, "n_points") / field_value(result, "volume"), least, greatest);
    write_chains(out, result);
}
