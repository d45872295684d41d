#include "report.h"

#include "field.h"

#include <ctype.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MOST_LISTED = 30 };

static size_t count_labels(const pp_result *result, int64_t label)
{
    const field labels = field_of(result, "label");
    size_t count = 0;
    for (size_t i = 0; i < labels.count; i++) {
        count += labels.ints[i] == label;
    }
    return count;
}

static void write_verdict(FILE *out, const pp_result *result)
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

/* With enough digits to place it within a thousandth of `size`, however far it is from 0. */
static void write_position(FILE *out, const double *point, size_t dim, double size)
{
    for (size_t j = 0; j < dim; j++) {
        const double digits = fmin(4 + log10(fmax(fabs(point[j]) / size, 1)), 17);
        (void)fprintf(out, "%s%.*g", j > 0 ? ", " : "(", (int)ceil(digits), point[j]);
    }
    (void)fputs(")", out);
}

static void write_gaussians(FILE *out, const pp_result *result)
{
    const field means = field_of(result, "means");
    const size_t dim = means.extents[1];
    (void)fputs("\nfeature   points     length      width  strike  centre\n", out);
    for (size_t k = 0; k < means.extents[0]; k++) {
        const double length = field_of(result, "lengths").reals[k];
        (void)fprintf(out, "%7zu %8zu %10.4g %10.4g %7.1f  ", k + 1,
                      count_labels(result, (int64_t)k + 1), length,
                      field_of(result, "widths").reals[k], field_of(result, "strikes").reals[k]);
        write_position(out, means.reals + k * dim, dim, length);
        (void)putc('\n', out);
    }
    (void)fprintf(out, "\nClutter: %.1f %% of the points, over a volume of %.7g.\n",
                  100 * field_value(result, "clutter_share"), field_value(result, "volume"));
}

static void write_family(FILE *out, const pp_result *result)
{
    const char *family = field_of(result, "covariance").texts[0];
    const field shape = field_of(result, "shape");
    if (strcmp(family, "common-shape") != 0) {
        (void)fprintf(out, "Covariances: %s.\n", family);
    } else if (shape.count > 1) {
        (void)fprintf(out, "Common shape: alpha = %.4g.\n", shape.reals[1]);
    }
    if (field_value(result, "mark_slope") != 0) {
        (void)fprintf(
            out,
            "Marks: the log odds of a feature rise by %.3g for each unit of their normal score.\n",
            field_value(result, "mark_slope"));
    }
}

static void write_polylines(FILE *out, const pp_result *result)
{
    const field chains = field_of(result, "chains");
    const field sizes = field_of(result, "chain_sizes");
    const field points = field_of(result, "chain_points");
    for (size_t chain = 0, first = 0; chain < sizes.count; first += (size_t)sizes.ints[chain++]) {
        const double length = field_of(result, "chain_lengths").reals[chain];
        if (sizes.ints[chain] == 2) {
            continue;
        }
        (void)fputs("Features", out);
        for (size_t k = 0; k < chains.count; k++) {
            if (chains.ints[k] == (int64_t)chain + 1) {
                (void)fprintf(out, " %zu", k + 1);
            }
        }
        (void)fprintf(out, " meet end to end, as one of length %.4g:", length);
        for (size_t i = first; i < first + (size_t)sizes.ints[chain]; i++) {
            (void)putc(' ', out);
            write_position(out, points.reals + i * points.extents[1], points.extents[1], length);
        }
        (void)putc('\n', out);
    }
}

static void write_intervals(FILE *out, const pp_result *result)
{
    static const char *const names[] = {"lengths_bounds", "widths_bounds", "strikes_bounds"};
    const field errors = field_of(result, "means_se");
    (void)fprintf(
        out,
        "\nIntervals from %.0f replicates:\nfeature %22s %22s %22s  standard error of the centre\n",
        field_value(result, "n_replicates"), "length", "width", "strike");
    for (size_t k = 0; k < errors.extents[0]; k++) {
        (void)fprintf(out, "%7zu", k + 1);
        for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
            const double *bounds = field_of(result, names[i]).reals + 2 * k;
            (void)fprintf(out, " %9.4g to %9.4g", bounds[0], bounds[1]);
        }
        (void)fputs("  ", out);
        write_position(out, errors.reals + k * errors.extents[1], errors.extents[1], INFINITY);
        (void)putc('\n', out);
    }
}

static void write_dcm(FILE *out, const pp_result *result)
{
    write_verdict(out, result);
    if (field_value(result, "n_features") > 0) {
        write_gaussians(out, result);
    }
    (void)fprintf(out, "Radius %.4g, clutter density %.4g, MNCL %.4f; %s after %.0f iterations.\n",
                  field_value(result, "radius"), field_value(result, "clutter_density"),
                  field_value(result, "mncl"), field_of(result, "status").texts[0],
                  field_value(result, "n_iterations"));
}

static void write_mixture(FILE *out, const pp_result *result)
{
    const int64_t chosen = (int64_t)field_value(result, "n_features");
    write_verdict(out, result);
    if (chosen > 0) {
        write_gaussians(out, result);
        write_family(out, result);
        write_polylines(out, result);
    }
    if (chosen > 0 && field_value(result, "n_replicates") > 1) {
        write_intervals(out, result);
    }
    const field counts = field_of(result, "candidate_features");
    (void)fputs("\nfeatures  log-likelihood            BIC   difference  status\n", out);
    for (size_t i = 0; i < counts.count; i++) {
        (void)fprintf(out, "%8" PRId64 " %15.2f %14.2f %12.2f  %s%s\n", counts.ints[i],
                      field_of(result, "candidate_log_likelihood").reals[i],
                      field_of(result, "candidate_bic").reals[i],
                      field_of(result, "candidate_bic_difference").reals[i],
                      field_of(result, "candidate_status").texts[i],
                      counts.ints[i] == chosen ? "  <- chosen" : "");
    }
}

static void write_rates(FILE *out, const pp_result *result)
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

static void write_knn(FILE *out, const pp_result *result)
{
    write_verdict(out, result);
    (void)fprintf(out, "k = %.0f. ", field_value(result, "k"));
    write_rates(out, result);
}

static void write_regions(FILE *out, const pp_result *result)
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

static void write_cells(FILE *out, const pp_result *result)
{
    write_verdict(out, result);
    write_rates(out, result);
    write_regions(out, result);
}

static void write_chains(FILE *out, const pp_result *result)
{
    (void)fprintf(out,
                  "Tiles: %.0f on average. Chains: %s after %.0f moves each; R-hat %.3f, effective "
                  "sample size %.0f.\n",
                  field_value(result, "mean_tiles"), field_of(result, "status").texts[0],
                  field_value(result, "n_moves"), field_value(result, "r_hat"),
                  field_value(result, "effective_size"));
}

static void write_estimate(FILE *out, const char *title, const pp_result *result, const char *name,
                           const char *bounds_name)
{
    const double *bounds = field_of(result, bounds_name).reals;
    (void)fprintf(out, "%s: %.4g (%.4g to %.4g)\n", title, field_value(result, name), bounds[0],
                  bounds[1]);
}

static void write_segment(FILE *out, const pp_result *result)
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

static void write_intensity(FILE *out, const pp_result *result)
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

static void write_motion(FILE *out, const pp_result *result, size_t k)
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

static void write_lines(FILE *out, const pp_result *result)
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

static void write_holes(FILE *out, const pp_result *result)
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

static void write_uniformity(FILE *out, const pp_result *result)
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

static void write_hull(FILE *out, const pp_result *result)
{
    (void)fprintf(out,
                  "%zu vertices and %zu facets.\nVolume: %.10g, or %.10g with the Ripley-Rasson "
                  "correction.\n",
                  field_of(result, "vertices").count, field_of(result, "offsets").count,
                  field_value(result, "volume"), field_value(result, "corrected_volume"));
}

static void write_voronoi(FILE *out, const pp_result *result)
{
    (void)fprintf(out, "%.0f cells in a window of volume %.10g. --points writes their areas.\n",
                  field_value(result, "n_cells"), field_value(result, "volume"));
}

static const struct {
    const char *method;
    void (*write)(FILE *out, const pp_result *result);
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
