#include "handles/model.h"

#include "runtime/names.h"

#include <pointproc/simulate.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A list may have a value for every row, as start_labels does. This holds its copy to 128 MiB. */
enum { LONGEST_LIST = 1 << 24 };

static pp_setting default_setting(const pp_option *option)
{
    const int64_t integer = option->type == PP_TYPE_REAL ? 0 : (int64_t)option->fallback;
    return (pp_setting){.integer = integer, .real = option->fallback};
}

pp_status pp_model_create(const char *method, pp_model **out, pp_error *err)
{
    if (!method || !out) {
        return PP_FAIL_NULL(err, "method or out");
    }
    const pp_method *found = NULL;
    if (pp_process_find(method, &found, err) != PP_OK) {
        PP_TRY(pp_method_find(method, &found, err));
    }
    pp_model *model = calloc(1, sizeof *model);
    if (!model) {
        return PP_FAIL_MEMORY(err);
    }
    model->method = found;
    for (size_t i = 0; found->options[i].name; i++) {
        model->settings[i] = default_setting(&found->options[i]);
    }
    *out = model;
    return PP_OK;
}

void pp_model_destroy(pp_model *model)
{
    for (size_t i = 0; model && i < PP_MAX_OPTIONS; i++) {
        free(model->settings[i].reals);
    }
    free(model);
}

static pp_status find_option(const pp_model *model, const char *name, const pp_option **option,
                             pp_error *err)
{
    if (!model || !name) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT, "pass no NULL for the model or the option's name");
    }
    return pp_method_find_option(model->method, name, option, err);
}

static void store(pp_model *model, const pp_option *option, pp_setting setting)
{
    pp_setting *slot = &model->settings[option - model->method->options];
    free(slot->reals);
    *slot = setting;
}

static pp_status check_number(const pp_option *option, double value, pp_error *err)
{
    if (option->type == PP_TYPE_TEXT) {
        return PP_FAIL(err, PP_WRONG_TYPE, "option '%s' takes text, such as '%s', not a number",
                       option->name, option->choices[0]);
    }
    if (!(value >= option->minimum && value <= option->maximum)) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "option '%s' cannot be %.10g: give a value from %.10g to %.10g",
                       option->name, value, option->minimum, option->maximum);
    }
    return PP_OK;
}

pp_status pp_model_set_reals(pp_model *model, const char *option, const double *values,
                             size_t count, pp_error *err)
{
    const pp_option *found = NULL;
    PP_TRY(find_option(model, option, &found, err));
    if (found->type != PP_TYPE_REALS) {
        return PP_FAIL(err, PP_WRONG_TYPE, "option '%s' takes one value, not a list", option);
    }
    if (!values || count == 0 || count > LONGEST_LIST) {
        return PP_FAIL(err, values && count > 0 ? PP_LIMIT_EXCEEDED : PP_INVALID_ARGUMENT,
                       "give option '%s' from 1 to %d values, or reset it", option, LONGEST_LIST);
    }
    for (size_t i = 0; i < count; i++) {
        PP_TRY(check_number(found, values[i], err));
    }
    double *copy = malloc(count * sizeof *copy);
    if (!copy) {
        return PP_FAIL_MEMORY(err);
    }
    memcpy(copy, values, count * sizeof *copy);
    store(model, found, (pp_setting){.given = true, .reals = copy, .count = count});
    return PP_OK;
}

pp_status pp_model_set_int(pp_model *model, const char *option, int64_t value, pp_error *err)
{
    const pp_option *found = NULL;
    PP_TRY(find_option(model, option, &found, err));
    PP_TRY(check_number(found, (double)value, err));
    if (found->type == PP_TYPE_REALS) {
        return pp_model_set_reals(model, option, &(double){(double)value}, 1, err);
    }
    store(model, found, (pp_setting){.given = true, .integer = value, .real = (double)value});
    return PP_OK;
}

pp_status pp_model_set_real(pp_model *model, const char *option, double value, pp_error *err)
{
    const pp_option *found = NULL;
    PP_TRY(find_option(model, option, &found, err));
    PP_TRY(check_number(found, value, err));
    if (found->type == PP_TYPE_REALS) {
        return pp_model_set_reals(model, option, &value, 1, err);
    }
    if (found->type == PP_TYPE_REAL) {
        store(model, found, (pp_setting){.given = true, .real = value});
        return PP_OK;
    }
    if (value != floor(value) || fabs(value) >= 0x1p63) {
        return PP_FAIL(err, PP_WRONG_TYPE, "option '%s' takes a whole number, not %.17g", option,
                       value);
    }
    return pp_model_set_int(model, option, (int64_t)value, err);
}

pp_status pp_model_set_text(pp_model *model, const char *option, const char *value, pp_error *err)
{
    const pp_option *found = NULL;
    PP_TRY(find_option(model, option, &found, err));
    if (!value) {
        return PP_FAIL_NULL(err, "value");
    }
    if (found->type != PP_TYPE_TEXT) {
        return PP_FAIL(err, PP_WRONG_TYPE, "option '%s' takes a number, not text", option);
    }
    size_t choice = 0;
    PP_TRY(pp_names_find(PP_NAMES(found->choices), value, option, "choice", &choice, err));
    store(model, found, (pp_setting){.given = true, .integer = (int64_t)choice});
    return PP_OK;
}

pp_status pp_model_reset(pp_model *model, const char *option, pp_error *err)
{
    const pp_option *found = NULL;
    PP_TRY(find_option(model, option, &found, err));
    store(model, found, default_setting(found));
    return PP_OK;
}

/* The method must be able to run to its end before the mistake is reported. The option that it
 * probably meant lets it, and so in most cases does a 1, which is neither a count of nothing nor a
 * division by zero. */
static const pp_setting *stand_in_for(const pp_model *model, const char *option)
{
    static const pp_setting one = {.integer = 1, .real = 1};
    const pp_option *meant = NULL;
    pp_error err;
    if (model->mistakes && pp_method_find_option(model->method, option, &meant, &err) != PP_OK) {
        pp_mistakes_note(model->mistakes, err.message);
    }
    const char *nearest = pp_names_nearest(PP_NAMES(model->method->options), option);
    if (nearest && pp_method_find_option(model->method, nearest, &meant, NULL) == PP_OK) {
        return &model->settings[meant - model->method->options];
    }
    return &one;
}

static const pp_setting *setting_of(const pp_model *model, const char *option)
{
    size_t index = 0;
    if (!pp_names_index(PP_NAMES(model->method->options), option, &index)) {
        return stand_in_for(model, option);
    }
    return &model->settings[index];
}

bool pp_model_is_given(const pp_model *model, const char *option)
{
    return setting_of(model, option)->given;
}

size_t pp_model_size(const pp_model *model, const char *option)
{
    return (size_t)setting_of(model, option)->integer;
}

double pp_model_real(const pp_model *model, const char *option)
{
    return setting_of(model, option)->real;
}

const double *pp_model_reals(const pp_model *model, const char *option, size_t *count)
{
    *count = setting_of(model, option)->count;
    return setting_of(model, option)->reals;
}

size_t pp_model_size_or(const pp_model *model, const char *option, size_t otherwise)
{
    return pp_model_is_given(model, option) ? pp_model_size(model, option) : otherwise;
}

double pp_model_real_or(const pp_model *model, const char *option, double otherwise)
{
    return pp_model_is_given(model, option) ? pp_model_real(model, option) : otherwise;
}

pp_job pp_model_start_job(const pp_model *model, pp_control *control, pp_error *err)
{
    return (pp_job){
        .control = control,
        .pool = pp_pool_create(pp_control_threads_or(control, pp_model_size(model, "threads"))),
        .err = err,
        .seed = (uint64_t)setting_of(model, "seed")->integer};
}
