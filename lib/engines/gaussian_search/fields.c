#include "engines/gaussian_search/fields.h"

#include "engines/gaussian/moments.h"
#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <pointproc/window.h>

#include <math.h>
#include <string.h>

/* Weights are rounded, so that features of equal weight keep their order in other units. */
void pp_sort_features(size_t dim, pp_fit *fit, double *work)
{
    const size_t size = pp_record_size(dim);
    for (double *next = fit->moments; next < fit->moments + fit->count * size; next += size) {
        double *place = next;
        while (place > fit->moments && round(*(place - size) * 1e7) < round(*next * 1e7)) {
            place -= size;
        }
        memcpy(work, next, size * sizeof *work);
        memmove(place + size, place, (size_t)(next - place) * sizeof *work);
        memcpy(place, work, size * sizeof *work);
    }
}

/* An axis has no sign of its own. Its largest coordinate is made positive. */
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

static void report_gaussian(const pp_density *density, size_t k, const double *record, size_t place,
                            pp_result *result)
{
    const size_t dim = density->dim;
    pp_result_reals(result, "weights")[place] = record[0];
    memcpy(pp_result_reals(result, "means") + place * dim, PP_MEAN(record), dim * sizeof *record);
    memset(pp_result_reals(result, "covariances") + place * dim * dim, 0,
           dim * dim * sizeof *record);
    for (size_t i = 0; i < dim; i++) {
        const double variance = density->variances[k * dim + i];
        double *axis = pp_result_reals(result, "axes") + (place * dim + i) * dim;
        copy_axis(dim, density->axes + (k * dim + i) * dim, axis);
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

void pp_report_gaussians(const pp_constraints *constraints, const pp_fit *fit,
                         const pp_density *density, const size_t *order, pp_result *result)
{
    const double clutter = pp_clutter_share(result->dim, fit->count, fit->moments);
    for (size_t place = 0; place < fit->count; place++) {
        const size_t k = order ? order[place] : place;
        report_gaussian(density, k, fit->moments + k * pp_record_size(result->dim), place, result);
        report_segment(place, result);
        pp_result_reals(result, "weights")[place] /= density->no_clutter ? 1 - clutter : 1;
    }
    *pp_result_ints(result, "n_features") = (int64_t)fit->count;
    *pp_result_reals(result, "clutter_share") = density->no_clutter ? 0 : clutter;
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
