/* The reports of mixture and dcm. */
#include "reports/reports.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void write_gaussians(FILE *out, const view *result)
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

static void write_family(FILE *out, const view *result)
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

static void write_polylines(FILE *out, const view *result)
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

static void write_intervals(FILE *out, const view *result)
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

void write_dcm(FILE *out, const view *result)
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

void write_mixture(FILE *out, const view *result)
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
