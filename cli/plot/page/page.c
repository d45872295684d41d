#include "plot/page/page.h"

#include "number.h"
#include "output/attributes.h"
#include "plot/axes.h"
#include "plot/page/text.h"
#include "plot/page/writer.h"

/* The build makes it from the sources in page/. It ends with a NUL. */
extern const unsigned char page_template[];

#define DATA_MARK "@DATA@"

/* The origin is the first point that is used. */
static page_writer writer_of(FILE *out, const loaded *source, const view *shown)
{
    const bool by_parts = has_parts(pp_result_method(shown->raw));
    page_writer self = {.out = out,
                        .source = source,
                        .shown = shown,
                        .dim = source->input.choice.dim > 2 ? 3 : 2,
                        .extent = by_parts ? "parts" : "features",
                        .labels = field_of(shown, by_parts ? "part" : "label").ints,
                        .group_count =
                            (size_t)field_value(shown, by_parts ? "n_parts" : "n_features")};
    size_t first = 0;
    while (first + 1 < source->input.n && !pp_dataset_uses_row(source->data, first)) {
        first++;
    }
    for (size_t j = 0; j < self.dim; j++) {
        self.origin[j] = coordinate(source, first, j);
    }
    return self;
}

static void write_axes(const page_writer *self)
{
    const char *unit = unit_of_lengths(self->source);
    (void)fputs(",\n\"axes\":[", self->out);
    for (size_t j = 0; j < self->dim; j++) {
        char name[AXIS_NAME_SIZE];
        name_axis(self->source, j, name, sizeof name);
        (void)fputs(j > 0 ? "," : "", self->out);
        write_page_text(self->out, name);
    }
    (void)fputs("],\n\"origin\":[", self->out);
    for (size_t j = 0; j < self->dim; j++) {
        (void)fputs(j > 0 ? "," : "", self->out);
        write_real(self->out, self->origin[j]);
    }
    (void)fprintf(self->out, "],\n\"trueAxes\":%zu,\"unit\":\"%s\",\"isDepth\":%s",
                  count_true_axes(self->source, self->shown), unit ? unit : "",
                  self->source->vertical.is_depth ? "true" : "false");
}

static void write_notes(const page_writer *self)
{
    const field warnings = field_of(self->shown, "warnings");
    const size_t dim = self->source->input.choice.dim;
    (void)fputs(",\n\"notes\":[", self->out);
    for (size_t i = 0; i < warnings.count; i++) {
        (void)fputs(i > 0 ? "," : "", self->out);
        write_page_text(self->out, warnings.texts[i]);
    }
    if (dim > self->dim) {
        (void)fprintf(self->out, "%s\"The first 3 of the %zu coordinates are shown.\"",
                      warnings.count > 0 ? "," : "", dim);
    }
    (void)putc(']', self->out);
}

outcome page_write(FILE *out, const loaded *source, const view *shown)
{
    const page_writer self = writer_of(out, source, shown);
    const char *template = (const char *)page_template;
    const char *mark = strstr(template, DATA_MARK);
    const word noun = singular_of(self.labels ? self.extent : "");
    (void)fwrite(template, 1, (size_t)(mark - template), out);
    (void)fprintf(out, "{\"method\":\"%s\",\"noun\":\"%s\",\"pointCount\":%.0f",
                  pp_method_name(pp_result_method(shown->raw)), noun.text,
                  field_value(shown, "n_points"));
    write_axes(&self);
    write_notes(&self);
    TRY(write_page_groups(&self));
    TRY(write_page_points(&self));
    (void)fprintf(out, "}%s", mark + strlen(DATA_MARK));
    return DONE;
}
