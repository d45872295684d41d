#include "engines/gaussian_search/user_start.h"

#include "engines/gaussian_search/limits.h"
#include "handles/dataset.h"
#include "numeric/linalg.h"
#include "numeric/order.h"
#include "runtime/scalar.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* With labels that name no clutter, the features keep this share: clutter that starts with nothing
 * would never grow. */
#define STARTING_FEATURE_SHARE 0.9
/* A feature that no point is nearest to gets the least share that start_weights allows. */
#define LEAST_START_WEIGHT 1e-15
/* Shares that add up to 1 may exceed it by rounding. The M step allows the same. */
#define ROUNDING 1e-9

/* The moments of the groups, for a label from 0 at each point. Sums are taken about a member. */
static void measure_groups(const pp_dataset *data, const uint8_t *labels, const pp_fit *start)
{
    const size_t dim = data->points.dim;
    const double *origins[PP_MOST_FEATURES] = {0};
    double total = DBL_MIN;
    for (size_t i = 0; i < data->points.n; i++) {
        const double weight = data->weights ? data->weights[pp_dataset_row(data, i)] : 1;
        total += weight;
        if (labels[i] > 0) {
            const size_t k = labels[i] - 1U;
            origins[k] = origins[k] ? origins[k] : pp_point(data->points, i);
            pp_sums_add(dim, origins[k], pp_point(data->points, i), weight,
                        start->moments + k * pp_record_size(dim));
        }
    }
    for (size_t k = 0; k < start->count; k++) {
        pp_moments_from_sums(dim, origins[k] ? origins[k] : data->points.coords,
                             start->moments + k * pp_record_size(dim));
        start->moments[k * pp_record_size(dim)] /= total;
    }
}

static pp_status read_labels(const pp_dataset *data, const double *given, size_t rows,
                             uint8_t *labels, size_t *count, pp_error *err)
{
    if (rows != data->rows) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "start_labels has %zu values: give one for each of the %zu rows", rows,
                       data->rows);
    }
    for (size_t i = 0; i < data->points.n; i++) {
        const size_t row = pp_dataset_row(data, i);
        if (given[row] != floor(given[row])) {
            return PP_FAIL_AT(err, PP_OUT_OF_RANGE, row,
                              "the start of row %zu (counting from 0) is %g: give whole numbers",
                              row, given[row]);
        }
        labels[i] = (uint8_t)given[row];
        *count = pp_max_size(*count, labels[i]);
    }
    for (size_t label = 1; label < *count; label++) {
        if (!memchr(labels, (int)label, data->points.n)) {
            return PP_FAIL(
                err, PP_OUT_OF_RANGE,
                "no row has the start label %zu: number the features from 1, without gaps", label);
        }
    }
    if (*count == 0) {
        return PP_FAIL(err, PP_OUT_OF_RANGE, "start_labels are all 0: give some points a feature");
    }
    return PP_OK;
}

/* Gives each point to the nearest mean. With clutter, only the nearer half of each group stays. */
static void label_by_distance(pp_points points, const double *means, size_t count, bool clutter,
                              double *squares, uint8_t *labels)
{
    for (size_t i = 0; i < points.n; i++) {
        squares[i] = INFINITY;
        for (size_t k = 0; k < count; k++) {
            const double square =
                pp_squared_distance(pp_point(points, i), means + k * points.dim, points.dim);
            labels[i] = square < squares[i] ? (uint8_t)(k + 1) : labels[i];
            squares[i] = pp_min(squares[i], square);
        }
    }
    double *group = squares + points.n;
    for (size_t label = 1; label <= count && clutter; label++) {
        size_t size = 0;
        for (size_t i = 0; i < points.n; i++) {
            group[size] = squares[i];
            size += labels[i] == label;
        }
        const double median = size > 0 ? pp_select(group, size, size / 2).value : 0;
        for (size_t i = 0; i < points.n; i++) {
            labels[i] = labels[i] == label && squares[i] > median ? 0 : labels[i];
        }
    }
}

static pp_status use_parameters(const pp_model *model, size_t dim, const pp_fit *start,
                                double *work, pp_error *err)
{
    size_t counts[3];
    const double *means = pp_model_reals(model, "start_means", &counts[0]);
    const double *covariances = pp_model_reals(model, "start_covariances", &counts[1]);
    const double *weights = pp_model_reals(model, "start_weights", &counts[2]);
    if ((covariances && counts[1] != counts[0] * dim) || (weights && counts[2] != start->count)) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "for %zu features, give start_covariances %zu values and start_weights %zu",
                       start->count, counts[0] * dim, start->count);
    }
    double total = 0;
    for (size_t k = 0; k < start->count; k++) {
        double *record = start->moments + k * pp_record_size(dim);
        double *matrix = PP_COVARIANCE(record, dim);
        record[0] = weights ? weights[k] : pp_max(record[0], LEAST_START_WEIGHT);
        total += record[0];
        memcpy(PP_MEAN(record), means + k * dim, dim * sizeof *means);
        for (size_t i = 0; covariances && i < dim; i++) {
            for (size_t j = 0; j < dim; j++) {
                work[i * dim + j] = matrix[i * dim + j] =
                    (covariances[(k * dim + i) * dim + j] + covariances[(k * dim + j) * dim + i]) /
                    2;
            }
        }
        if (covariances && !pp_cholesky(dim, work, 0)) {
            return PP_FAIL(err, PP_OUT_OF_RANGE,
                           "matrix %zu of start_covariances is not positive definite: correct it",
                           k + 1);
        }
    }
    if (total > 1 + ROUNDING) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "start_weights add up to %g: give shares that add up to at most 1", total);
    }
    return PP_OK;
}

static pp_status start_from_labels(pp_arena *memory, const pp_model *model, const pp_dataset *data,
                                   pp_fit *start, const uint8_t **start_labels, pp_error *err)
{
    const size_t size = pp_record_size(data->points.dim);
    size_t rows = 0;
    const double *given = pp_model_reals(model, "start_labels", &rows);
    uint8_t *labels = PP_NEW(memory, uint8_t, data->points.n);
    if (!labels) {
        return PP_FAIL_MEMORY(err);
    }
    PP_TRY(read_labels(data, given, rows, labels, &start->count, err));
    start->moments = PP_NEW(memory, double, start->count *size);
    if (!start->moments) {
        return PP_FAIL_MEMORY(err);
    }
    measure_groups(data, labels, start);
    *start_labels = labels;
    if (pp_model_size(model, "clutter") && !memchr(labels, 0, data->points.n)) {
        for (size_t k = 0; k < start->count; k++) {
            start->moments[k * size] *= STARTING_FEATURE_SHARE;
        }
    }
    return PP_OK;
}

/* The nearest points give each feature whatever parameters the user did not. */
static pp_status start_from_means(pp_arena *memory, const pp_model *model, const pp_dataset *data,
                                  pp_fit *start, pp_error *err)
{
    const size_t dim = data->points.dim;
    size_t numbers = 0;
    const double *means = pp_model_reals(model, "start_means", &numbers);
    uint8_t *labels = PP_NEW(memory, uint8_t, data->points.n);
    double *work = PP_NEW(memory, double, pp_max_size(2 * data->points.n, dim * dim));
    start->moments = PP_NEW(memory, double, start->count *pp_record_size(dim));
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    label_by_distance(data->points, means, start->count, pp_model_size(model, "clutter"), work,
                      labels);
    measure_groups(data, labels, start);
    return use_parameters(model, dim, start, work, err);
}

pp_status pp_read_start(pp_arena *memory, const pp_model *model, const pp_dataset *data,
                        pp_fit *start, const uint8_t **start_labels, pp_error *err)
{
    const size_t dim = data->points.dim;
    size_t rows = 0;
    size_t numbers = 0;
    const double *given = pp_model_reals(model, "start_labels", &rows);
    const double *means = pp_model_reals(model, "start_means", &numbers);
    *start = (pp_fit){.count = numbers / dim};
    const bool has_parameters =
        pp_model_is_given(model, "start_covariances") || pp_model_is_given(model, "start_weights");
    if ((means && given) || (has_parameters && !means)) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "give either start_labels, or start_means with any of start_covariances and "
                       "start_weights");
    }
    if (numbers % dim != 0 || start->count > PP_MOST_FEATURES) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "start_means has %zu values: give %zu for each of up to %d features",
                       numbers, dim, PP_MOST_FEATURES);
    }
    if (given) {
        return start_from_labels(memory, model, data, start, start_labels, err);
    }
    if (means) {
        return start_from_means(memory, model, data, start, err);
    }
    return PP_OK;
}
