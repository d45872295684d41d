#include "handles/method.h"

#include "runtime/names.h"

#include <pointproc/simulate.h>

#include <string.h>

enum { MOST_METHODS = 32 }; /* that a search by name sees: three times as many as there are */

static const pp_method *entry_at(const pp_method *const *list, size_t index)
{
    for (; index > 0 && *list; index--) {
        list++;
    }
    return *list;
}

static pp_status find_entry(const pp_method *const *list, const char *what, const char *name,
                            const pp_method **out, pp_error *err)
{
    pp_error_clear(err);
    if (!name || !out) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT, "pass no NULL for the %s's name or the output",
                       what);
    }
    const char *names[MOST_METHODS + 1] = {NULL};
    for (size_t i = 0; i < MOST_METHODS && list[i]; i++) {
        names[i] = list[i]->name;
    }
    size_t index = 0;
    PP_TRY(pp_names_find(PP_NAMES(names), name, "pointproc", what, &index, err));
    *out = list[index];
    return PP_OK;
}

const pp_method *pp_method_at(size_t index)
{
    return entry_at(pp_methods, index);
}

const pp_method *pp_process_at(size_t index)
{
    return entry_at(pp_processes, index);
}

pp_status pp_method_find(const char *name, const pp_method **out, pp_error *err)
{
    return find_entry(pp_methods, "method", name, out, err);
}

pp_status pp_process_find(const char *name, const pp_method **out, pp_error *err)
{
    return find_entry(pp_processes, "process", name, out, err);
}

const char *pp_method_name(const pp_method *method)
{
    return method ? method->name : NULL;
}

const char *pp_method_help(const pp_method *method)
{
    return method ? method->help : NULL;
}

const pp_option *pp_method_option_at(const pp_method *method, size_t index)
{
    const bool exists = method && index < pp_names_count(PP_NAMES(method->options));
    return exists ? &method->options[index] : NULL;
}

static const pp_field *field_at(const pp_field *table, size_t index)
{
    return table && index < pp_names_count(PP_NAMES(table)) ? &table[index] : NULL;
}

const pp_field *pp_method_field_at(const pp_method *method, size_t index)
{
    return method ? field_at(method->fields, index) : NULL;
}

const pp_field *pp_method_prediction_at(const pp_method *method, size_t index)
{
    return method ? field_at(method->predictions, index) : NULL;
}

pp_status pp_method_find_option(const pp_method *method, const char *name, const pp_option **out,
                                pp_error *err)
{
    pp_error_clear(err);
    if (!method || !name || !out) {
        return PP_FAIL_NULL(err, "method, name or out");
    }
    size_t index = 0;
    PP_TRY(pp_names_find(PP_NAMES(method->options), name, method->name, "option", &index, err));
    *out = &method->options[index];
    return PP_OK;
}

pp_status pp_method_find_field(const pp_method *method, const char *name, const pp_field **out,
                               pp_error *err)
{
    pp_error_clear(err);
    if (!method || !name || !out) {
        return PP_FAIL_NULL(err, "method, name or out");
    }
    size_t index = 0;
    PP_TRY(pp_names_find(PP_NAMES(method->fields), name, method->name, "field", &index, err));
    *out = &method->fields[index];
    return PP_OK;
}

const char *pp_option_name(const pp_option *option)
{
    return option ? option->name : NULL;
}

const char *pp_option_help(const pp_option *option)
{
    return option ? option->help : NULL;
}

pp_type pp_option_type(const pp_option *option)
{
    return option ? option->type : 0;
}

int32_t pp_option_is_automatic(const pp_option *option)
{
    return option && option->automatic;
}

double pp_option_default(const pp_option *option)
{
    return option ? option->fallback : 0;
}

double pp_option_minimum(const pp_option *option)
{
    return option ? option->minimum : 0;
}

double pp_option_maximum(const pp_option *option)
{
    return option ? option->maximum : 0;
}

const char *pp_option_choice_at(const pp_option *option, size_t index)
{
    const bool exists =
        option && option->choices && index < pp_names_count(PP_NAMES(option->choices));
    return exists ? option->choices[index] : NULL;
}

const char *pp_field_name(const pp_field *field)
{
    return field ? field->name : NULL;
}

const char *pp_field_help(const pp_field *field)
{
    return field ? field->help : NULL;
}

pp_type pp_field_type(const pp_field *field)
{
    return field ? field->type : 0;
}

size_t pp_field_item_size(const pp_field *field)
{
    return field->type == PP_TYPE_TEXT ? sizeof(char *) : sizeof(int64_t);
}

pp_role pp_field_role(const pp_field *field)
{
    return field ? field->role : 0;
}

const char *pp_field_subject(const pp_field *field)
{
    return field ? field->subject : NULL;
}

const char *pp_field_shape(const pp_field *field)
{
    return field ? field->shape : NULL;
}

int32_t pp_field_is_per_point(const pp_field *field)
{
    return field && strncmp(field->shape, "rows", strlen("rows")) == 0;
}

int32_t pp_field_is_bulk(const pp_field *field)
{
    return pp_field_is_per_point(field) ||
           (field && strncmp(field->shape, "bulk", strlen("bulk")) == 0);
}
