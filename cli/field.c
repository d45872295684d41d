#include "field.h"

#include "number.h"

#include <inttypes.h>
#include <string.h>

word word_before(const char *text, char end)
{
    word self;
    const size_t length = strcspn(text, (char[]){end, '\0'});
    (void)snprintf(self.text, sizeof self.text, "%.*s", (int)length, text);
    return self;
}

/* `description` may be NULL. */
static field read_field(const view *result, const pp_field *description)
{
    if (!description) {
        return (field){0};
    }
    const char *name = pp_field_name(description);
    field self = {description, name, .role = pp_field_role(description)};
    (void)pp_result_get_shape(result->raw, name, &self.extents, &self.rank, NULL);
    if (pp_field_type(description) == PP_TYPE_REAL) {
        self.type = PP_TYPE_REAL;
        (void)pp_result_get_reals(result->raw, name, &self.reals, &self.count, NULL);
    } else if (pp_field_type(description) == PP_TYPE_TEXT) {
        self.type = PP_TYPE_TEXT;
        (void)pp_result_get_texts(result->raw, name, &self.texts, &self.count, NULL);
    } else {
        self.type = PP_TYPE_INT;
        (void)pp_result_get_ints(result->raw, name, &self.ints, &self.count, NULL);
    }
    for (size_t i = 0; i < result->converted_count; i++) {
        if (result->converted[i].description == description) {
            self.reals = result->converted[i].values;
        }
    }
    return self;
}

size_t count_fields(const view *result)
{
    size_t count = 0;
    while (pp_method_field_at(pp_result_method(result->raw), count)) {
        count++;
    }
    return count;
}

field field_at(const view *result, size_t index)
{
    return read_field(result, pp_method_field_at(pp_result_method(result->raw), index));
}

field field_of(const view *result, const char *name)
{
    const pp_field *description = NULL;
    (void)pp_method_find_field(pp_result_method(result->raw), name, &description, NULL);
    return read_field(result, description);
}

field field_with_role(const view *result, pp_role role, const char *extent)
{
    const size_t count = count_fields(result);
    for (size_t i = 0; i < count; i++) {
        const field found = field_at(result, i);
        if (found.role == role && (!extent || field_runs_over(&found, extent))) {
            return found;
        }
    }
    return (field){0};
}

field field_subject(const view *result, const field *self)
{
    const char *name = pp_field_subject(self->description);
    return name ? field_of(result, name) : (field){0};
}

field field_about(const view *result, const field *subject, pp_role role)
{
    const size_t count = count_fields(result);
    for (size_t i = 0; i < count; i++) {
        const field found = field_at(result, i);
        const char *name = pp_field_subject(found.description);
        if (found.role == role && name && strcmp(name, subject->name) == 0) {
            return found;
        }
    }
    return (field){0};
}

word field_extent(const field *self)
{
    return word_before(self->name ? pp_field_shape(self->description) : "", ',');
}

bool field_runs_over(const field *self, const char *extent)
{
    const word own = field_extent(self);
    return strcmp(own.text, extent) == 0;
}

bool field_holds_points(const field *self)
{
    return self->role == PP_ROLE_POSITION || self->role == PP_ROLE_SEGMENT ||
           self->role == PP_ROLE_HULL_VERTEX;
}

const pp_field *prediction_with_role(const view *result, pp_role role)
{
    const pp_method *method = pp_result_method(result->raw);
    size_t index = 0;
    while (pp_method_prediction_at(method, index) &&
           pp_field_role(pp_method_prediction_at(method, index)) != role) {
        index++;
    }
    return pp_method_prediction_at(method, index);
}

double field_value(const view *result, const char *name)
{
    double value = 0;
    (void)pp_result_get_real(result->raw, name, &value, NULL);
    return value;
}

void field_write_number(FILE *out, const field *self, size_t index)
{
    if (self->type == PP_TYPE_REAL) {
        write_real(out, self->reals[index]);
    } else {
        (void)fprintf(out, "%" PRId64, self->ints[index]);
    }
}
