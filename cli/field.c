#include "field.h"

#include "number.h"

#include <inttypes.h>
#include <string.h>

field field_of(const view *result, const char *name)
{
    field self = {0};
    (void)pp_result_get_shape(result->raw, name, &self.extents, &self.rank, NULL);
    if (pp_result_get_reals(result->raw, name, &self.reals, &self.count, NULL) == PP_OK) {
        self.type = PP_TYPE_REAL;
    } else if (pp_result_get_ints(result->raw, name, &self.ints, &self.count, NULL) == PP_OK) {
        self.type = PP_TYPE_INT;
    } else if (pp_result_get_texts(result->raw, name, &self.texts, &self.count, NULL) == PP_OK) {
        self.type = PP_TYPE_TEXT;
    }
    for (size_t i = 0; i < result->converted_count; i++) {
        self.reals =
            strcmp(name, result->converted[i].name) == 0 ? result->converted[i].values : self.reals;
    }
    return self;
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
