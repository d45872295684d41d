#include "geojson_out.h"

#include "json.h"
#include "number.h"
#include "output.h"
#include "shapes.h"

#include <math.h>
#include <string.h>

typedef struct {
    FILE *out;
    const loaded *source;
    const view *result;
    size_t written;
    shape holder; /* the outer ring whose holes are being written */
} layer;

static double area_of(const shape *ring)
{
    double twice = 0;
    const double *first = ring->points;
    for (const double *at = first + ring->dim; at + ring->dim < first + ring->count * ring->dim;
         at += ring->dim) {
        twice += (at[0] - first[0]) * (at[ring->dim + 1] - first[1]) -
                 (at[1] - first[1]) * (at[ring->dim] - first[0]);
    }
    return twice / 2;
}

/* Longitudes go on past 180 rather than jump, so that a shape on the date line stays whole. */
static void write_positions(const layer *self, const shape *found)
{
    for (size_t i = 0; i < found->count + found->closed; i++) {
        const double *point = found->points + (i < found->count ? i : 0) * found->dim;
        double place[2] = {point[0], point[1]};
        if (self->source->projection) {
            double first[2] = {found->points[0], found->points[1]};
            (void)pp_projection_inverse(self->source->projection, first, 1, first, NULL);
            (void)pp_projection_inverse(self->source->projection, place, 1, place, NULL);
            place[0] -= 360 * round((place[0] - first[0]) / 360);
        }
        (void)fputs(i > 0 ? ",[" : "[[", self->out);
        write_real(self->out, place[0]);
        (void)putc(',', self->out);
        write_real(self->out, place[1]);
        (void)putc(']', self->out);
    }
    (void)putc(']', self->out);
}

/* A feature is connected, so it has one outer ring and all its other rings are holes. */
static void write_hole(void *context, const shape *found)
{
    const layer *self = context;
    if (strcmp(found->kind, "outline") == 0 && found->feature == self->holder.feature &&
        area_of(found) < 0) {
        (void)putc(',', self->out);
        write_positions(self, found);
    }
}

static void write_properties(const layer *self, const shape *found)
{
    static const char *const names[][2] = {
        {"weight", "weights"}, {"strike", "strikes"},   {"length", "lengths"},
        {"width", "widths"},   {"p_value", "p_values"}, {"count", "counts"},
        {"area", "volumes"},   {"chain", "chains"},     {"length", "chain_lengths"}};
    const size_t count = sizeof names / sizeof names[0];
    const bool chain = strcmp(found->kind, "chain") == 0;
    (void)fprintf(self->out, "\"properties\":{\"kind\":\"%s\",\"%s\":%zu", found->kind,
                  chain ? "chain" : "feature", found->feature + 1);
    for (size_t i = chain ? count - 1 : 0; i < count - !chain; i++) {
        const field values = field_of(self->result, names[i][1]);
        if (values.rank == 1 && found->feature < values.count) {
            (void)fprintf(self->out, ",\"%s\":", names[i][0]);
            json_write_entry(self->out, &values, found->feature);
        }
    }
    (void)putc('}', self->out);
}

static void write_feature(void *context, const shape *found)
{
    layer *self = context;
    const bool outline = strcmp(found->kind, "outline") == 0;
    if (found->closed && area_of(found) < 0) {
        return;
    }
    (void)fprintf(self->out, "%s\n{\"type\":\"Feature\",", self->written++ ? "," : "");
    write_properties(self, found);
    (void)fprintf(self->out, ",\"geometry\":{\"type\":%s",
                  found->closed ? "\"Polygon\",\"coordinates\":["
                                : "\"LineString\",\"coordinates\":");
    write_positions(self, found);
    if (outline) {
        self->holder = *found;
        visit_shapes(self->result->raw, write_hole, self);
    }
    (void)fputs(found->closed ? "]}}" : "}}", self->out);
}

outcome geojson_write(const char *path, const loaded *source, const view *result)
{
    output file;
    TRY(output_begin(path, &file));
    layer self = {.out = file.stream, .source = source, .result = result};
    (void)fputs("{\"type\":\"FeatureCollection\",\"features\":[", file.stream);
    visit_shapes(result->raw, write_feature, &self);
    (void)fputs("\n]}\n", file.stream);
    if (!source->projection) {
        complain("warning: %s is in the data's own units, where GIS programs expect degrees", path);
    }
    return output_finish(&file);
}
