#include "input/loaded.h"

#include "input/units.h"

#include <ctype.h>
#include <stdlib.h>

void loaded_release(loaded *self)
{
    pp_dataset_destroy(self->data);
    pp_projection_destroy(self->projection);
    free(self->places);
    free(self->vertical.fitted_column);
    table_release(&self->input);
}

void write_coordinate_names(FILE *out, const loaded *self)
{
    for (size_t j = 0; j < self->input.choice.dim; j++) {
        const quantity *coordinate = &self->input.choice.coordinates[j];
        (void)fputs(j > 0 ? ", " : "", out);
        for (const char *c = coordinate->name; *c; c++) {
            (void)putc(iscntrl((unsigned char)*c) ? '?' : *c, out);
        }
        (void)fputs(coordinate->kind == PLAIN ? "" : " (as decimal years)", out);
    }
    const char *unit = unit_symbol(self->vertical.unit);
    if (unit && self->vertical.factor != 1) {
        (void)fprintf(out, " (converted to %s)", unit);
    }
}
