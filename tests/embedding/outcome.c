/* Running a call, and reducing all that it gives to one number. */
#include "embedding/calls.h"

#include "handles/method.h"

enum { QUERIES = 4 };

#define EMPTY_DIGEST 0xcbf29ce484222325U

/* FNV-1a. */
static void digest_bytes(outcome *self, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        self->digest = (self->digest ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3U;
    }
}

static void digest_reals(outcome *self, const double *values, size_t count)
{
    digest_bytes(self, values, count * sizeof *values);
    for (size_t i = 0; i < count; i++) {
        self->sound &= isfinite(values[i]) != 0;
    }
}

static void digest_fields(outcome *self, const pp_result *result)
{
    for (size_t i = 0; pp_method_field_at(pp_result_method(result), i); i++) {
        const char *name = pp_field_name(pp_method_field_at(pp_result_method(result), i));
        const double *reals = NULL;
        const int64_t *ints = NULL;
        const char *const *texts = NULL;
        size_t count = 0;
        if (pp_result_get_reals(result, name, &reals, &count, NULL) == PP_OK) {
            digest_reals(self, reals, count);
        } else if (pp_result_get_ints(result, name, &ints, &count, NULL) == PP_OK) {
            digest_bytes(self, ints, count * sizeof *ints);
        } else if (pp_result_get_texts(result, name, &texts, &count, NULL) == PP_OK) {
            for (size_t t = 0; t < count; t++) {
                digest_bytes(self, texts[t], strlen(texts[t]));
            }
        }
    }
}

/* At some of the points, and on a raster over the unit cube. */
static pp_status digest_predictions(outcome *self, const pp_result *result, pp_points points,
                                    pp_control *control)
{
    double bounds[2 * PP_MAX_DIM] = {0};
    size_t cells[PP_MAX_DIM];
    for (size_t j = 0; j < points.dim; j++) {
        bounds[2 * j + 1] = 1;
        cells[j] = j == 0 ? QUERIES : 1;
    }
    for (size_t i = 0; pp_method_prediction_at(pp_result_method(result), i); i++) {
        const char *name = pp_field_name(pp_method_prediction_at(pp_result_method(result), i));
        double values[2 * QUERIES] = {0};
        PP_TRY(pp_result_predict(result, name, points.coords, pp_min_size(points.n, QUERIES),
                                 points.dim, control, values, &self->err));
        PP_TRY(pp_result_predict_raster(result, name, bounds, cells, points.dim, control,
                                        values + QUERIES, &self->err));
        digest_reals(self, values, PP_COUNT_OF(values));
    }
    return PP_OK;
}

static pp_status digest_draws(outcome *self, const pp_result *result, size_t dim,
                              pp_control *control)
{
    double coords[QUERIES * PP_MAX_DIM];
    int64_t labels[QUERIES];
    if (pp_result_method(result)->sample) {
        PP_TRY(pp_result_sample(result, QUERIES, dim, 1, control, coords, labels, &self->err));
        digest_reals(self, coords, QUERIES * dim);
        digest_bytes(self, labels, sizeof labels);
    }
    return PP_OK;
}

static pp_status use_result(outcome *self, const call *wanted, const pp_result *result,
                            pp_control *control)
{
    digest_fields(self, result);
    const bool is_mapped = wanted->data && (pp_dataset_dim(wanted->data) == 2 ||
                                            strcmp(wanted->made_from.method, "cells") != 0);
    if (is_mapped) {
        PP_TRY(digest_predictions(self, result, wanted->data->points, control));
        PP_TRY(digest_draws(self, result, pp_dataset_dim(wanted->data), control));
    }
    return PP_OK;
}

static pp_status save_and_read(outcome *self, const pp_result *result, pp_result **copy)
{
    size_t size = 0;
    PP_TRY(pp_result_to_bytes(result, "note", NULL, 0, &size, &self->err));
    uint8_t *bytes = malloc(size);
    pp_status status = bytes ? pp_result_to_bytes(result, "note", bytes, size, &size, &self->err)
                             : PP_FAIL_MEMORY(&self->err);
    status = status == PP_OK ? pp_result_from_bytes(bytes, size, copy, &self->err) : status;
    free(bytes);
    return status;
}

static pp_status use_saved_copy(outcome *self, const call *wanted, const pp_result *result,
                                pp_control *control)
{
    const uint64_t original = self->digest;
    pp_result *copy = NULL;
    PP_TRY(save_and_read(self, result, &copy));
    self->digest = EMPTY_DIGEST;
    const pp_status status = use_result(self, wanted, copy, control);
    pp_result_destroy(copy);
    self->sound &= status != PP_OK || self->digest == original;
    return status;
}

outcome run_call(const call *wanted, pp_control *control)
{
    outcome self = {.digest = EMPTY_DIGEST, .sound = true};
    pp_result *result = NULL;
    self.status = wanted->data
                      ? pp_model_fit(wanted->model, wanted->data, control, &result, &self.err)
                      : pp_simulate(wanted->model, wanted->window, control, &result, &self.err);
    if (self.status == PP_OK) {
        self.status = use_result(&self, wanted, result, control);
    }
    if (self.status == PP_OK) {
        self.status = use_saved_copy(&self, wanted, result, control);
    }
    pp_result_destroy(result);
    return self;
}

bool is_explained(const outcome *failure)
{
    return failure->err.code == failure->status && failure->err.message[0] &&
           !strstr(failure->err.message, "too large for a double");
}

bool is_same_outcome(const outcome *a, const outcome *b)
{
    return a->status == b->status && a->sound == b->sound &&
           (a->status == PP_OK ? a->digest == b->digest
                               : strcmp(a->err.message, b->err.message) == 0);
}
