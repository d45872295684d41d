#include "output/parts.h"

#include "globe.h"
#include "output/attributes.h"
#include "output/output.h"

#include <stdlib.h>

/* Not the input's own names, which may state a unit that the centres no longer have. */
static const char *name_coordinate(const loaded *source, size_t j)
{
    if (source->projection && j == source->east) {
        return globe_is_sky(source) ? "ra" : "longitude";
    }
    if (source->projection && j == source->north) {
        return globe_is_sky(source) ? "dec" : "latitude";
    }
    if (j < 2) {
        return j == 0 ? "x" : "y";
    }
    return source->vertical.is_depth ? "depth" : "z";
}

static void write_row(FILE *out, const attribute *attributes, size_t count, const field *centres,
                      size_t part)
{
    (void)fprintf(out, "%zu", part + 1);
    for (size_t i = 0; i < count; i++) {
        const field *values = &attributes[i].values;
        (void)putc(',', out);
        if (values->type == PP_TYPE_TEXT) {
            (void)fputs(values->texts[part], out); /* a word of the library's, such as "sheet" */
        } else {
            field_write_number(out, values, part);
        }
    }
    for (size_t j = 0; j < centres->extents[1]; j++) {
        (void)putc(',', out);
        field_write_number(out, centres, part * centres->extents[1] + j);
    }
    (void)putc('\n', out);
}

static outcome write_table(const char *path, const loaded *source, const view *result,
                           attribute *attributes)
{
    const size_t count = find_attributes(result, "parts", attributes);
    const field centres = field_with_role(result, PP_ROLE_POSITION, "parts");
    output file;
    TRY(output_begin(path, &file));
    (void)fputs("part", file.stream);
    for (size_t i = 0; i < count; i++) {
        (void)fprintf(file.stream, ",%s", attributes[i].name.text);
    }
    for (size_t j = 0; j < centres.extents[1]; j++) {
        (void)fprintf(file.stream, ",%s", name_coordinate(source, j));
    }
    (void)putc('\n', file.stream);
    for (size_t part = 0; part < centres.extents[0]; part++) {
        write_row(file.stream, attributes, count, &centres, part);
    }
    return output_finish(&file);
}

outcome parts_write(const char *path, const loaded *source, const view *result)
{
    attribute *attributes = calloc(count_fields(result), sizeof *attributes);
    if (!attributes) {
        return FAIL_MEMORY();
    }
    const outcome status = write_table(path, source, result, attributes);
    free(attributes);
    return status;
}
