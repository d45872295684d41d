/* The parts or features of the page: their counts, measures and shapes. */
#include "output/attributes.h"
#include "output/shapes.h"
#include "plot/page/text.h"
#include "plot/page/writer.h"

#include <stdlib.h>

static outcome write_counts(const page_writer *self)
{
    size_t *counts = calloc(self->group_count + 1, sizeof *counts);
    if (!counts) {
        return FAIL_MEMORY();
    }
    for (size_t row = 0; row < self->source->input.n; row++) {
        counts[group_of_row(self, row)]++;
    }
    (void)fputs(",\n\"counts\":[", self->out);
    for (size_t group = 1; group <= self->group_count; group++) {
        (void)fprintf(self->out, "%s%zu", group > 1 ? "," : "", counts[group]);
    }
    (void)putc(']', self->out);
    free(counts);
    return DONE;
}

/* `owners`, unless NULL, gives for each group the entry that holds its value, from 1. */
static void write_values(const page_writer *self, const field *values, const int64_t *owners)
{
    (void)putc('[', self->out);
    for (size_t k = 0; values->count > 0 && k < self->group_count; k++) {
        const size_t index = owners ? (size_t)owners[k] - 1 : k;
        (void)fputs(k > 0 ? "," : "", self->out);
        if (values->type == PP_TYPE_TEXT) {
            write_page_text(self->out, values->texts[index]);
        } else {
            field_write_number(self->out, values, index);
        }
    }
    (void)putc(']', self->out);
}

/* The counts have a member of their own. */
static outcome write_measures(const page_writer *self)
{
    attribute *found = calloc(count_fields(self->shown), sizeof *found);
    if (!found) {
        return FAIL_MEMORY();
    }
    const size_t count = find_attributes(self->shown, self->extent, found);
    const char *separator = "";
    (void)fputs(",\n\"measures\":[", self->out);
    for (size_t i = 0; i < count; i++) {
        if (found[i].values.role != PP_ROLE_COUNT) {
            (void)fprintf(self->out, "%s{\"name\":\"%s\",\"values\":", separator,
                          found[i].name.text);
            write_values(self, &found[i].values, NULL);
            (void)putc('}', self->out);
            separator = ",\n";
        }
    }
    (void)putc(']', self->out);
    free(found);
    return DONE;
}

typedef struct {
    const page_writer *page;
    const char *separator;
} shape_list;

/* A shape that lacks one of the page's coordinates cannot be placed. */
static void write_shape(void *context, const shape *found)
{
    shape_list *list = context;
    const page_writer *self = list->page;
    if (found->kind == SHAPE_CENTRE || found->dim < self->dim ||
        (found->kind == SHAPE_HULL && self->dim > 2)) {
        return;
    }
    const bool is_owned =
        strcmp(found->owners.text, self->extent) == 0 && found->owner < self->group_count;
    (void)fprintf(self->out, "%s{\"group\":%zu,\"closed\":%s,\"positions\":[", list->separator,
                  is_owned ? found->owner + 1 : 0, found->closed ? "true" : "false");
    for (size_t i = 0; i < found->count; i++) {
        (void)fputs(i > 0 ? "," : "", self->out);
        write_position_on_page(self, found->points + i * found->dim);
    }
    (void)fputs("]}", self->out);
    list->separator = ",\n";
}

outcome write_page_groups(const page_writer *self)
{
    const view plane = {.raw = self->shown->raw};
    const field levels = field_with_role(&plane, PP_ROLE_P_VALUE, "features");
    const field strikes = field_with_role(&plane, PP_ROLE_STRIKE, self->extent);
    TRY(write_counts(self));
    TRY(write_measures(self));
    (void)fputs(",\n\"levels\":", self->out);
    write_values(self, &levels, field_of(&plane, "part_features").ints);
    (void)fputs(",\n\"strikes\":", self->out);
    write_values(self, &strikes, NULL);
    (void)fputs(",\n\"shapes\":[", self->out);
    const bool is_whole = visit_shapes(plane.raw, write_shape, &(shape_list){self, ""});
    (void)putc(']', self->out);
    return is_whole ? DONE : FAIL_MEMORY();
}
