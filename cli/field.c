#include "field.h"

#include "number.h"

#include <inttypes.h>

field field_of(const pp_result *result, const char *name)
{
    field self = {0};
    (void)pp_result_get_shape(result, name, &self.extents, &self.rank, NULL);
    if (pp_result_get_reals(result, name, &self.reals, &self.count, NULL) == PP_OK) {
        self.type = PP_TYPE_REAL;
    } else if (pp_result_get_ints(result, name, &self.ints, &self.count, NULL) == PP_OK) {
        self.type = PP_TYPE_INT;
    } else if (pp_result_get_texts(result, name, &self.texts, &self.count, NULL) == PP_OK) {
        self.type = PP_TYPE_TEXT;
    }
    return self;
}

double field_value(const pp_result *result, const char *name)
{
    double value = 0;
    (void)pp_result_get_real(result, name, &value, NULL);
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
