#include "output/geojson.h"

#include "globe.h"
#include "input/units.h"
#include "number.h"
#include "output/attributes.h"
#include "output/json.h"
#include "output/output.h"
#include "output/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The longest steps along an edge, in km. Those of rings are short, so that neighbouring rings meet
 * and a hole stays inside its ring. Those of lines are long, so that a fault keeps its own vertices
 * and only a line across a continent bends. The most steps take a ring half way round the Earth. */
enum { RING_STEP = 10, LINE_STEP = 500, MOST_STEPS = 2000 };

typedef struct {
    FILE *out;
    const loaded *source;
    const view *result;
    bool in_space; /* whether positions have a third number */
    size_t written;
    bool out_of_memory;
    shape *holes; /* owned, with room for every hole */
    size_t hole_count;
    attribute *properties; /* owned, with room for every field */
    size_t property_count;
    word described; /* the extent that those properties run over */
} layer;

/* A shape's positions as they are written. Longitudes go on past 180 rather than jump, so that it
 * lies on one or more copies of the map: copy k is centred on longitude 360 k. */
typedef struct {
    double (*at)[3]; /* owned; NULL without memory. The third is a height, or 0 on a flat map */
    size_t count;
    int first_copy, last_copy;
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

static void unwrap(trace *path, size_t first)
{
    for (size_t i = first; i < path->count; i++) {
        path->at[i][0] -= 360 * round((path->at[i][0] - path->at[i - 1][0]) / 360);
        const int copy = (int)lround(path->at[i][0] / 360);
        path->first_copy = copy < path->first_copy ? copy : path->first_copy;
        path->last_copy = copy > path->last_copy ? copy : path->last_copy;
    }
}

/* A ring round a pole goes round thrice and is closed by way of the pole. The middle copy then
 * holds all of it. */
static void close_over_pole(trace *path, bool anticlockwise)
{
    const size_t lap = path->count - 1;
    const double turn = copysign(1, path->at[lap][0] - path->at[0][0]);
    for (size_t i = path->count; i <= 3 * lap; i++) {
        memcpy(path->at[i], path->at[i - lap], sizeof *path->at);
    }
    path->count = 3 * lap + 1;
    unwrap(path, lap + 1);
    const double pole = anticlockwise ? 90 * turn : -90 * turn;
    const double height = path->at[0][2];
    const double rest[3][3] = {{path->at[3 * lap][0], pole, height},
                               {path->at[0][0], pole, height},
                               {path->at[0][0], path->at[0][1], height}};
    memcpy(path->at + path->count, rest, sizeof rest);
    path->count += 3;
    path->first_copy = path->last_copy = (int)turn;
}

/* Straight in the plane is not straight in degrees, so an edge is cut into steps no longer than
 * `longest`. With `at` NULL this only counts. */
static size_t walk_edges(const shape *found, size_t axes, double longest, double (*at)[3])
{
    size_t count = 0;
    const size_t total = found->count + found->closed;
    for (size_t i = 0; i < total; i++) {
        const double *from = found->points + i % found->count * found->dim;
        const double *to =
            i + 1 < total ? found->points + (i + 1) % found->count * found->dim : from;
        const size_t steps =
            1 + (size_t)fmin(hypot(to[0] - from[0], to[1] - from[1]) / longest, MOST_STEPS);
        for (size_t step = 0; at && step < steps; step++) {
            for (size_t j = 0; j < axes; j++) {
                at[count + step][j] = from[j] + (double)step / (double)steps * (to[j] - from[j]);
            }
        }
        count += steps;
    }
    return count;
}

/* Section 4 of the RFC makes the third number a height in metres. Points that are not on the Earth
 * keep their own unit. */
static double height_of(const loaded *source, double third)
{
    const double upward = source->vertical.is_depth ? -third : third;
    return source->projection && !globe_is_sky(source) ? upward * UNIT_KM : upward;
}

static void reverse(trace *path)
{
    for (size_t i = 0, j = path->count - 1; i < j; i++, j--) {
        double kept[3];
        memcpy(kept, path->at[i], sizeof kept);
        memcpy(path->at[i], path->at[j], sizeof kept);
        memcpy(path->at[j], kept, sizeof kept);
    }
}

static void put_on_globe(const pp_projection *projection, trace *path)
{
    for (size_t i = 0; i < path->count; i++) {
        (void)pp_projection_inverse(projection, path->at[i], 1, path->at[i], NULL);
    }
    unwrap(path, 1);
}

static trace trace_shape(layer *self, const shape *found)
{
    const pp_projection *projection = self->source->projection;
    const size_t axes = self->in_space ? 3 : 2;
    double longest = INFINITY;
    if (projection) {
        longest = globe_length(self->source, found->closed ? RING_STEP : LINE_STEP);
    }
    const size_t count = walk_edges(found, axes, longest, NULL);
    trace path = {calloc(3 * count + 3, sizeof *path.at), count, 0, 0};
    if (!path.at) {
        self->out_of_memory = true;
        return (trace){0};
    }
    (void)walk_edges(found, axes, longest, path.at);
    for (size_t i = 0; i < count; i++) {
        path.at[i][2] = height_of(self->source, path.at[i][2]);
    }
    if (self->in_space && found->closed && area_of(found) < 0) {
        reverse(&path); /* the RFC's outer rings run anticlockwise */
    }
    if (projection) {
        put_on_globe(projection, &path);
    }
    if (projection && found->closed && fabs(path.at[count - 1][0] - path.at[0][0]) > 180) {
        close_over_pole(&path, self->in_space || area_of(found) > 0);
    }
    return path;
}

static void write_position(const layer *self, const double *position)
{
    for (size_t j = 0; j < (self->in_space ? 3 : 2); j++) {
        (void)putc(j > 0 ? ',' : '[', self->out);
        write_real(self->out, position[j]);
    }
    (void)putc(']', self->out);
}

typedef struct {
    size_t count;
    double first[3], last[3];
} position_list;

static void add_position(const layer *self, position_list *list, const double *position)
{
    (void)putc(list->count > 0 ? ',' : '[', self->out);
    write_position(self, position);
    memcpy(list->last, position, sizeof list->last);
    if (list->count++ == 0) {
        memcpy(list->first, list->last, sizeof list->first);
    }
}

static bool ends_where_it_began(const position_list *list)
{
    return list->first[0] == list->last[0] && list->first[1] == list->last[1] &&
           list->first[2] == list->last[2];
}

/* What lies on one copy of the map, cut at the antimeridian as section 3.1.9 of the RFC asks. */
static void write_part(const layer *self, const trace *path, int copy, bool closed)
{
    const double edge = path->first_copy != 0 || path->last_copy != 0 ? 180 : INFINITY;
    position_list list = {0};
    for (size_t i = 0; i < path->count; i++) {
        const double *from = path->at[i > 0 ? i - 1 : 0];
        const double *to = path->at[i];
        const double before = from[0] - 360 * copy;
        const double x = to[0] - 360 * copy;
        for (int side = -1; side <= 1; side += 2) {
            const double cut = x > before ? side * edge : -side * edge;
            if ((fabs(cut) < fabs(before) && cut * before > 0) !=
                (fabs(cut) < fabs(x) && cut * x > 0)) {
                const double share = (cut - before) / (x - before);
                add_position(self, &list,
                             (double[]){cut, from[1] + share * (to[1] - from[1]),
                                        from[2] + share * (to[2] - from[2])});
            }
        }
        if (fabs(x) <= edge) {
            add_position(self, &list, (double[]){x, to[1], to[2]});
        }
    }
    if (closed && !ends_where_it_began(&list)) {
        add_position(self, &list, list.first);
    }
    (void)fputs(list.count > 0 ? "]" : "[]", self->out);
}

/* Those parts of it that lie between `west` and `east`. */
static void write_hole(layer *self, const shape *hole, double west, double east)
{
    const trace path = trace_shape(self, hole);
    for (int copy = path.first_copy; path.at && copy <= path.last_copy; copy++) {
        const double x =
            self->source->projection ? fmin(fmax(path.at[0][0] - 360 * copy, -180), 180) : 0;
        if (x >= west && x <= east) {
            (void)putc(',', self->out);
            write_part(self, &path, copy, true);
        }
    }
    free((void *)path.at);
}

static void write_holes(layer *self, const shape *outer, const trace *path, int copy)
{
    double west = INFINITY;
    double east = -INFINITY;
    for (size_t i = 0; i < path->count; i++) {
        const double x = self->source->projection ? path->at[i][0] - 360 * copy : 0;
        west = fmin(west, x);
        east = fmax(east, x);
    }
    for (size_t i = 0; i < self->hole_count; i++) {
        if (self->holes[i].owner == outer->owner && encloses(outer, &self->holes[i])) {
            write_hole(self, &self->holes[i], west, east);
        }
    }
}

static void write_point(layer *self, const shape *found)
{
    const trace path = trace_shape(self, found);
    if (path.at) {
        (void)fputs("{\"type\":\"Point\",\"coordinates\":", self->out);
        write_position(self, path.at[0]);
        (void)putc('}', self->out);
    }
    free((void *)path.at);
}

static void write_line_or_polygon(layer *self, const shape *found)
{
    const trace path = trace_shape(self, found);
    const bool cut = path.first_copy < path.last_copy;
    (void)fprintf(self->out, "{\"type\":\"%s%s\",\"coordinates\":%s", cut ? "Multi" : "",
                  found->closed ? "Polygon" : "LineString", cut ? "[" : "");
    for (int copy = path.first_copy; path.at && copy <= path.last_copy; copy++) {
        (void)fprintf(self->out, "%s%s", copy > path.first_copy ? "," : "",
                      found->closed ? "[" : "");
        write_part(self, &path, copy, found->closed);
        write_holes(self, found, &path, copy);
        (void)fputs(found->closed ? "]" : "", self->out);
    }
    (void)fputs(cut ? "]}" : "}", self->out);
    free((void *)path.at);
}

/* They are kept from one shape to the next, since a million cells all have the same ones. */
static void find_properties(layer *self, const word *owners)
{
    if (strcmp(owners->text, self->described.text) == 0) {
        return;
    }
    self->described = *owners;
    self->property_count = find_attributes(self->result, owners->text, self->properties);
}

static bool is_kind(const attribute *property)
{
    return strcmp(property->name.text, "kind") == 0;
}

/* A part's own kind, such as "sheet", says more than that of the shape that shows it. */
static const char *kind_of(const layer *self, const shape *found)
{
    for (size_t i = 0; i < self->property_count; i++) {
        if (is_kind(&self->properties[i])) {
            return self->properties[i].values.texts[found->owner];
        }
    }
    return found->name.text;
}

static void write_properties(layer *self, const shape *found)
{
    const word owner = singular_of(found->owners.text);
    find_properties(self, &found->owners);
    (void)fprintf(self->out, "{\"kind\":\"%s\",\"%s\":%zu", kind_of(self, found), owner.text,
                  found->owner + 1);
    for (size_t i = 0; i < self->property_count; i++) {
        const attribute *next = &self->properties[i];
        if (found->owner < next->values.count && !is_kind(next)) {
            (void)fprintf(self->out, ",\"%s\":", next->name.text);
            json_write_entry(self->out, &next->values, found->owner);
        }
    }
    (void)putc('}', self->out);
}

static bool is_hole(const layer *self, const shape *found)
{
    return found->closed && !self->in_space && area_of(found) < 0;
}

static void write_feature(void *context, const shape *found)
{
    layer *self = context;
    if (!self->properties || is_hole(self, found)) {
        return;
    }
    (void)fprintf(self->out,
                  "%s\n{\"type\":\"Feature\",\"properties\":", self->written++ ? "," : "");
    write_properties(self, found);
    (void)fputs(",\"geometry\":", self->out);
    if (found->kind == SHAPE_CENTRE) {
        write_point(self, found);
    } else {
        write_line_or_polygon(self, found);
    }
    (void)putc('}', self->out);
}

static void count_hole(void *context, const shape *ring)
{
    *(size_t *)context += area_of(ring) < 0;
}

static void note_hole(void *context, const shape *ring)
{
    layer *self = context;
    if (self->holes && is_hole(self, ring)) {
        self->holes[self->hole_count++] = *ring;
    }
}

outcome geojson_write(const char *path, const loaded *source, const view *result)
{
    output file;
    TRY(output_begin(path, &file));
    layer self = {.out = file.stream,
                  .source = source,
                  .result = result,
                  .in_space = field_value(result, "dim") == 3};
    size_t holes = 0;
    visit_rings(result->raw, count_hole, &holes);
    self.holes = calloc(holes + 1, sizeof *self.holes);
    self.properties = calloc(count_fields(result) + 1, sizeof *self.properties);
    self.out_of_memory = !self.holes || !self.properties;
    visit_rings(result->raw, note_hole, &self);
    (void)fputs("{\"type\":\"FeatureCollection\",\"features\":[", file.stream);
    visit_shapes(result->raw, write_feature, &self);
    (void)fputs("\n]}\n", file.stream);
    free(self.holes);
    free(self.properties);
    if (self.out_of_memory) {
        output_abandon(&file);
        return FAIL_MEMORY();
    }
    if (self.written == 0) {
        complain("warning: %s is empty, as this result has no lines or outlines; --points gives "
                 "the labels",
                 path);
    } else if (!source->projection) {
        complain("warning: %s is in the data's own units, where GIS programs expect degrees", path);
    }
    return output_finish(&file);
}
