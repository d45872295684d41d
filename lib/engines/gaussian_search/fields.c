#include "engines/gaussian_search/fields.h"

#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <pointproc/window.h>

#include <math.h>
#include <string.h>

/* A share to seven places, so that features of equal weight keep their order in other units. */
static double rounded_share(const double *record)
{
    return round(record[0] * 1e7);
}

static void swap_records(double *a, double *b, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const double kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

void pp_sort_features(size_t dim, pp_fit *fit)
{
    const size_t size = pp_record_size(dim);
    for (size_t k = 1; k < fit->count; k++) {
        double *record = fit->moments + k * size;
        while (record > fit->moments && rounded_share(record - size) < rounded_share(record)) {
            swap_records(record - size, record, size);
            record -= size;
        }
    }
}

/* An axis has no sign of its own, so its largest coordinate is made positive. Among coordinates
 * within 0.1 % of each other the first is taken, so that rounding does not decide the sign. Adding
 * 0 turns -0 into 0. */
static void copy_axis(size_t dim, const double *axis, double *copy)
{
    size_t largest = 0;
    for (size_t j = 1; j < dim; j++) {
        largest = fabs(axis[j]) > 1.001 * fabs(axis[largest]) ? j : largest;
    }
    for (size_t j = 0; j < dim; j++) {
        copy[j] = 0 + (axis[largest] < 0 ? -axis[j] : axis[j]);
    }
}

static void report_gaussian(const pp_gaussians *gaussians, size_t k, const double *record,
                            size_t place, pp_result *result)
{
    const size_t dim = gaussians->dim;
    pp_result_reals(result, "weights")[place] = record[0];
    memcpy(pp_result_reals(result, "means") + place * dim, PP_MEAN(record), dim * sizeof *record);
    memset(pp_result_reals(result, "covariances") + place * dim * dim, 0,
           dim * dim * sizeof *record);
    for (size_t i = 0; i < dim; i++) {
        const double variance = gaussians->variances[k * dim + i];
        double *axis = pp_result_reals(result, "axes") + (place * dim + i) * dim;
        copy_axis(dim, gaussians->axes + (k * dim + i) * dim, axis);
        pp_result_reals(result, "variances")[place * dim + i] = variance;
        pp_add_outer_product(dim, variance, axis,
                             pp_result_reals(result, "covariances") + place * dim * dim);
    }
}

/* A uniform bar of length sqrt(12) sigma has standard deviation sigma. */
static void report_segment(size_t place, pp_result *result)
{
    const size_t dim = result->dim;
    const double *mean = pp_result_reals(result, "means") + place * dim;
    const double *axis = pp_result_reals(result, "axes") + place * dim * dim;
    const double *variances = pp_result_reals(result, "variances") + place * dim;
    const double length = sqrt(12 * variances[0]);
    pp_result_reals(result, "lengths")[place] = length;
    double *ends = pp_result_reals(result, "segments") + place * 2 * dim;
    for (size_t j = 0; j < dim; j++) {
        ends[j] = mean[j] - axis[j] * length / 2;
        ends[dim + j] = mean[j] + axis[j] * length / 2;
    }
    if (dim > 1) {
        pp_result_reals(result, "widths")[place] = sqrt(12 * variances[1]);
        pp_result_reals(result, "strikes")[place] =
            fmod(atan2(axis[0], axis[1]) * 180 / PP_PI + 180, 180);
    }
}

void pp_report_gaussians(const pp_constraints *constraints, const pp_fit *fit, const pp_em *em,
                         const size_t *order, pp_result *result)
{
    const pp_gaussians gaussians = pp_em_gaussians(em);
    const double clutter = pp_clutter_share(result->dim, fit->count, fit->moments);
    for (size_t place = 0; place < fit->count; place++) {
        const size_t k = order ? order[place] : place;
        report_gaussian(&gaussians, k, fit->moments + k * pp_record_size(result->dim), place,
                        result);
        report_segment(place, result);
        pp_result_reals(result, "weights")[place] /= gaussians.no_clutter ? 1 - clutter : 1;
    }
    *pp_result_ints(result, "n_features") = (int64_t)fit->count;
    *pp_result_reals(result, "clutter_share") = gaussians.no_clutter ? 0 : clutter;
    *pp_result_reals(result, "log_volume") = constraints->log_volume;
    *pp_result_reals(result, "volume") =
        pp_model_real_or(&result->model, "volume", pp_window_volume(result->window));
    *pp_result_reals(result, "resolution") = 2 * sqrt(constraints->least_variance);
}

void pp_warn_of_floor(const pp_constraints *constraints, pp_result *result)
{
    size_t floored = 0;
    for (size_t k = 1; k <= (size_t)*pp_result_ints(result, "n_features"); k++) {
        floored += pp_result_reals(result, "variances")[k * result->dim - 1] <=
                   constraints->least_variance;
    }
    if (floored > 0) {
        pp_result_warn(
            result,
            "%zu of the features are no wider than the resolution of %g: their points lie "
            "on one spot, line or plane. The likelihood then depends on that resolution.",
            floored, *pp_result_reals(result, "resolution"));
    }
}
