#include "estimators/detect/input.h"

#include "estimators/caveats.h"
#include "estimators/detect/copies.h"
#include "estimators/detect/fixed_depths.h"
#include "geometry/shapes/extent.h"
#include "geometry/windows/remote.h"
#include "geometry/windows/resolution.h"
#include "numeric/linalg.h"

#include <string.h>

/* Discounting fewer points than this share is not worth a warning. */
#define NOTABLE_DISCOUNT 0.01

static double weight_of(const pp_dataset *data, size_t point)
{
    return data->weights ? data->weights[pp_dataset_row(data, point)] : 1;
}

/* Makes `used` a view of the rows that are fitted. Its window, if it has one, is `*window`. */
static pp_status select_rows(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                             pp_result *result, pp_dataset *used, pp_window **window)
{
    uint8_t *omitted = PP_NEW(memory, uint8_t, data->points.n);
    if (!omitted) {
        return PP_FAIL_MEMORY(job->err);
    }
    size_t remote = 0;
    if (!data->window || data->estimate) {
        PP_TRY(pp_find_remote(job, data->points, omitted, &remote));
        pp_warn_of_omitted_remote_rows(data, omitted, remote, result);
    }
    for (size_t i = 0; i < data->points.n && data->weights; i++) {
        omitted[i] |= weight_of(data, i) == 0;
    }
    *used = *data;
    if (!memchr(omitted, 1, data->points.n)) {
        return PP_OK;
    }
    pp_dataset_view_without(memory, data, omitted, used);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    if (used->points.n < 2) {
        return PP_FAIL(job->err, PP_BAD_DATA,
                       "fewer than two points have a weight above 0: check the weights");
    }
    used->estimate = data->estimate;
    used->window = data->window;
    if (data->estimate && remote > 0) {
        PP_TRY(pp_window_estimate(used->points, data->estimate, window, job->err));
        used->window = *window;
    }
    return PP_OK;
}

static void warn_of_discount(const pp_dataset *data, const double *weights, pp_result *result)
{
    double given = 0;
    double kept = 0;
    for (size_t i = 0; i < data->points.n; i++) {
        given += weight_of(data, i);
        kept += weights[i];
    }
    if (given - kept > NOTABLE_DISCOUNT * given) {
        pp_result_warn(result,
                       "%.6g of the %.6g points were not counted, because they repeat a place far "
                       "more often than the places around it are repeated. Such a place may be a "
                       "default location, or one event listed again, so it is not a feature.",
                       round(given - kept), given);
    }
}

/* Divides the weights by sum w^2 / sum w, or by `least` if that is more. */
static void scale_weights(double *weights, size_t count, double least, pp_detect_input *input)
{
    double sum = 0;
    double greatest = 0;
    for (size_t i = 0; i < count; i++) {
        sum += weights[i];
        greatest = pp_max(greatest, weights[i]);
    }
    double squares = 0; /* over the greatest weight, so that none underflows */
    for (size_t i = 0; i < count; i++) {
        squares += weights[i] * (weights[i] / greatest);
    }
    input->points_per_weight = pp_max(squares / sum * greatest, least);
    for (size_t i = 0; i < count; i++) {
        weights[i] /= input->points_per_weight;
        if (weights[i] != 1) {
            input->weights = weights;
        }
    }
}

static pp_status omit_fixed_depths(const pp_job *job, pp_arena *scratch, pp_points points,
                                   pp_points dithered, double *weights, pp_result *result,
                                   pp_list *depths)
{
    const size_t fixed = pp_find_fixed_depths(scratch, points, dithered, weights, depths);
    if (scratch->failed || depths->memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    size_t left = 0;
    for (size_t i = 0; i < points.n; i++) {
        left += weights[i] > 0;
    }
    if (left < 2) {
        return PP_FAIL(job->err, PP_BAD_DATA,
                       "nearly all the depths are fixed at a few values: leave the depth out");
    }
    if (fixed > 0) {
        pp_result_warn(
            result,
            "%zu of the %zu points are clutter because their depth looks like a default, "
            "such as %.6g. To use them, leave the depth out.",
            fixed, points.n, *(const double *)depths->items);
    }
    return PP_OK;
}

/* An unknown error is taken to be the mean of the known ones, since it is seldom among the least.
 */
static void gather_errors(pp_arena *memory, const pp_dataset *data, const double *weights,
                          pp_detect_input *input)
{
    const size_t dim = data->points.dim;
    const size_t size = dim * dim;
    double *errors = PP_NEW(memory, double, data->points.n *size);
    double mean[PP_SPACE * PP_SPACE] = {0};
    size_t kept = 0;
    size_t known = 0;
    for (size_t i = 0; i < data->points.n && errors; i++) {
        if (weights[i] > 0) {
            const double *given = data->errors + pp_dataset_row(data, i) * size;
            for (size_t j = 0; j < size; j++) {
                errors[kept * size + j] = given[j] / input->frame.unit / input->frame.unit;
                mean[j] += errors[kept * size + j];
            }
            known += pp_trace(dim, errors + size * kept++) > 0;
        }
    }
    for (size_t i = 0; i < kept && known > 0; i++) {
        const bool is_unknown = pp_trace(dim, errors + i * size) == 0;
        for (size_t j = 0; j < size && is_unknown; j++) {
            errors[i * size + j] = mean[j] / (double)known;
        }
    }
    input->errors = known > 0 ? errors : NULL;
}

static pp_status gather(const pp_job *job, pp_arena *memory, pp_arena *scratch,
                        const pp_dataset *data, pp_result *result, pp_detect_input *input)
{
    const pp_points points = data->points;
    pp_dithered dithered;
    PP_TRY(pp_require_spread(points, job->err));
    PP_TRY(pp_dither(job, scratch, data, -1, &dithered, &result->window));
    double *weights = PP_NEW(memory, double, points.n);
    double *coords = PP_NEW(memory, double, points.n *points.dim);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0; i < points.n; i++) {
        weights[i] = weight_of(data, i);
    }
    PP_TRY(pp_weigh_copies(job, scratch, points, dithered.points, data->weights != NULL, weights));
    warn_of_discount(data, weights, result);
    *input = (pp_detect_input){pp_frame_of(result->window), .fixed_depths = {.memory = memory}};
    input->frame.has_depth = pp_model_real(&result->model, "depth") != 0;
    if (input->frame.has_depth) {
        PP_TRY(omit_fixed_depths(job, scratch, points, dithered.points, weights, result,
                                 &input->fixed_depths));
    }
    if (data->errors) {
        gather_errors(memory, data, weights, input);
    }
    size_t kept = 0;
    for (size_t i = 0; i < points.n; i++) {
        if (weights[i] > 0) {
            pp_frame_enter(&input->frame, pp_point(dithered.points, i), coords + kept * points.dim);
            weights[kept++] = weights[i];
        }
    }
    input->points = (pp_points){coords, kept, points.dim};
    scale_weights(weights, kept, data->weights ? 0 : 1, input);
    return pp_warn_of_flatness(scratch, points, result, job->err);
}

pp_status pp_detect_prepare(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                            pp_result *result, pp_detect_input *input)
{
    PP_TRY(pp_require_spread(data->points, job->err));
    pp_arena scratch = {0};
    pp_dataset used;
    pp_window *window = NULL;
    pp_status status = select_rows(job, &scratch, data, result, &used, &window);
    if (status == PP_OK) {
        status = gather(job, memory, &scratch, &used, result, input);
    }
    pp_window_destroy(window);
    pp_arena_release(&scratch);
    return status;
}
