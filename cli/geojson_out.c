#include "geojson_out.h"

#include "json.h"
#include "number.h"
#include "output.h"
#include "shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *out;
    const loaded *source;
    const view *result;
    size_t written;
    bool has_holes, starved;
    shape holder; /* the outer ring whose holes are being written */
} layer;

/* A shape's positions as they are written. Longitudes go on past 180 rather than jump, so that it
 * lies on one or more copies of the map: sheet k is centred on longitude 360 k. */
typedef struct {
    double (*at)[2]; /* owned; NULL without memory */
    size_t count;
    int first_sheet, last_sheet;
} trace;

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

/* By the parity of the crossings to the right of the middle of the hole's first edge. */
static bool encloses(const shape *ring, const shape *hole)
{
    const double x = (hole->points[0] + hole->points[2]) / 2;
    const double y = (hole->points[1] + hole->points[3]) / 2;
    bool inside = false;
    for (size_t i = 0; i < ring->count; i++) {
        const double *a = ring->points + 2 * i;
        const double *b = ring->points + 2 * ((i + 1) % ring->count);
        inside ^= (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
    }
    return inside;
}

/* A ring that has gone round a pole is closed by way of that pole. */
static void unwrap(const pp_projection *projection, bool closed, trace *path)
{
    (void)pp_projection_inverse(projection, path->at[0], path->count, path->at[0], NULL);
    for (size_t i = 1; i < path->count; i++) {
        path->at[i][0] -= 360 * round((path->at[i][0] - path->at[i - 1][0]) / 360);
        const int sheet = (int)lround(path->at[i][0] / 360);
        path->first_sheet = sheet < path->first_sheet ? sheet : path->first_sheet;
        path->last_sheet = sheet > path->last_sheet ? sheet : path->last_sheet;
    }
    const double *first = path->at[0];
    const double *last = path->at[path->count - 1];
    if (closed && fabs(last[0] - first[0]) > 180) {
        const double pole = copysign(90, first[1]);
        const double rest[3][2] = {{last[0], pole}, {first[0], pole}, {first[0], first[1]}};
        memcpy(path->at + path->count, rest, sizeof rest);
        path->count += 3;
    }
}

static trace trace_shape(layer *self, const shape *found)
{
    trace path = {calloc(found->count + 4, sizeof *path.at), found->count + found->closed, 0, 0};
    self->starved |= !path.at;
    for (size_t i = 0; path.at && i < path.count; i++) {
        memcpy(path.at[i], found->points + (i < found->count ? i : 0) * found->dim,
               sizeof *path.at);
    }
    if (path.at && self->source->projection) {
        unwrap(self->source->projection, found->closed, &path);
    }
    return path;
}

typedef struct {
    FILE *out;
    size_t count;
    double first[2], last[2];
} position_list;

static void write_position(position_list *list, double x, double y)
{
    (void)fputs(list->count > 0 ? ",[" : "[[", list->out);
    write_real(list->out, x);
    (void)putc(',', list->out);
    write_real(list->out, y);
    (void)putc(']', list->out);
    memcpy(list->last, (double[]){x, y}, sizeof list->last);
    if (list->count++ == 0) {
        memcpy(list->first, list->last, sizeof list->first);
    }
}

/* The part that lies on one sheet, cut at the antimeridian as section 3.1.9 of the RFC asks. */
static void write_part(FILE *out, const trace *path, int sheet, bool closed)
{
    const double edge = path->first_sheet < path->last_sheet ? 180 : INFINITY;
    position_list list = {.out = out};
    for (size_t i = 0; i < path->count; i++) {
        const double *from = path->at[i > 0 ? i - 1 : 0];
        const double before = from[0] - 360 * sheet;
        const double x = path->at[i][0] - 360 * sheet;
        for (int side = -1; side <= 1; side += 2) {
            const double cut = x > before ? side * edge : -side * edge;
            if ((fabs(cut) < fabs(before) && cut * before > 0) !=
                (fabs(cut) < fabs(x) && cut * x > 0)) {
                write_position(&list, cut,
                               from[1] +
                                   (cut - before) / (x - before) * (path->at[i][1] - from[1]));
            }
        }
        if (fabs(x) <= edge) {
            write_position(&list, x, path->at[i][1]);
        }
    }
    if (closed && list.count > 0 &&
        (list.first[0] != list.last[0] || list.first[1] != list.last[1])) {
        write_position(&list, list.first[0], list.first[1]);
    }
    (void)fputs(list.count > 0 ? "]" : "[]", out);
}

typedef struct {
    layer *into;
    double west, east; /* of the part of the outer ring that is being written */
} hole_search;

static void write_hole(void *context, const shape *found)
{
    const hole_search *search = context;
    layer *self = search->into;
    if (found->feature != self->holder.feature || area_of(found) >= 0 ||
        !encloses(&self->holder, found)) {
        return;
    }
    const trace path = trace_shape(self, found);
    for (int sheet = path.first_sheet; path.at && sheet <= path.last_sheet; sheet++) {
        const double x =
            self->source->projection ? fmin(fmax(path.at[0][0] - 360 * sheet, -180), 180) : 0;
        if (x >= search->west && x <= search->east) {
            (void)putc(',', self->out);
            write_part(self->out, &path, sheet, true);
        }
    }
    free((void *)path.at);
}

static hole_search span_on_sheet(layer *self, const trace *path, int sheet)
{
    hole_search search = {self, INFINITY, -INFINITY};
    for (size_t i = 0; i < path->count; i++) {
        const double x = self->source->projection ? path->at[i][0] - 360 * sheet : 0;
        search.west = fmin(search.west, x);
        search.east = fmax(search.east, x);
    }
    return search;
}

static void write_geometry(layer *self, const shape *found)
{
    const trace path = trace_shape(self, found);
    const bool cut = path.first_sheet < path.last_sheet;
    (void)fprintf(self->out, "{\"type\":\"%s%s\",\"coordinates\":%s", cut ? "Multi" : "",
                  found->closed ? "Polygon" : "LineString", cut ? "[" : "");
    for (int sheet = path.first_sheet; path.at && sheet <= path.last_sheet; sheet++) {
        (void)fprintf(self->out, "%s%s", sheet > path.first_sheet ? "," : "",
                      found->closed ? "[" : "");
        write_part(self->out, &path, sheet, found->closed);
        if (self->has_holes) {
            hole_search search = span_on_sheet(self, &path, sheet);
            self->holder = *found;
            visit_rings(self->result->raw, write_hole, &search);
        }
        (void)fputs(found->closed ? "]" : "", self->out);
    }
    (void)fputs(cut ? "]}" : "}", self->out);
    free((void *)path.at);
}

static void write_properties(const layer *self, const shape *found)
{
    static const char *const names[][3] = {
        {"feature", "weight", "weights"},     {"feature", "strike", "strikes"},
        {"feature", "length", "lengths"},     {"feature", "width", "widths"},
        {"feature", "p_value", "p_values"},   {"feature", "count", "counts"},
        {"feature", "area", "volumes"},       {"feature", "chain", "chains"},
        {"chain", "length", "chain_lengths"}, {"row", "area", "area"}};
    const char *owner = strcmp(found->kind, "chain") == 0  ? "chain"
                        : strcmp(found->kind, "cell") == 0 ? "row"
                                                           : "feature";
    (void)fprintf(self->out, "{\"kind\":\"%s\",\"%s\":%zu", found->kind, owner, found->feature + 1);
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        const field values =
            strcmp(owner, names[i][0]) == 0 ? field_of(self->result, names[i][2]) : (field){0};
        if (values.rank == 1 && found->feature < values.count) {
            (void)fprintf(self->out, ",\"%s\":", names[i][1]);
            json_write_entry(self->out, &values, found->feature);
        }
    }
    (void)putc('}', self->out);
}

static void write_feature(void *context, const shape *found)
{
    layer *self = context;
    if (!found->closed || area_of(found) >= 0) {
        (void)fprintf(self->out,
                      "%s\n{\"type\":\"Feature\",\"properties\":", self->written++ ? "," : "");
        write_properties(self, found);
        (void)fputs(",\"geometry\":", self->out);
        write_geometry(self, found);
        (void)putc('}', self->out);
    }
}

static void note_hole(void *has_holes, const shape *ring)
{
    *(bool *)has_holes |= area_of(ring) < 0;
}

outcome geojson_write(const char *path, const loaded *source, const view *result)
{
    output file;
    TRY(output_begin(path, &file));
    layer self = {.out = file.stream, .source = source, .result = result};
    visit_rings(result->raw, note_hole, &self.has_holes);
    (void)fputs("{\"type\":\"FeatureCollection\",\"features\":[", file.stream);
    visit_shapes(result->raw, write_feature, &self);
    (void)fputs("\n]}\n", file.stream);
    if (self.starved) {
        output_abandon(&file);
        return FAIL_MEMORY();
    }
    if (!source->projection) {
        complain("warning: %s is in the data's own units, where GIS programs expect degrees", path);
    }
    return output_finish(&file);
}
