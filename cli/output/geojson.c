#include "output/geojson.h"

#include "globe.h"
#include "number.h"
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

/* The roles of the fields that become a shape's properties, in the order of writing. */
static const pp_role property_roles[] = {PP_ROLE_SHARE,  PP_ROLE_STRIKE,    PP_ROLE_DIP,
                                         PP_ROLE_LENGTH, PP_ROLE_P_VALUE,   PP_ROLE_COUNT,
                                         PP_ROLE_VOLUME, PP_ROLE_INTENSITY, PP_ROLE_LABEL};

typedef struct {
    field values;
    word name;
} property;

typedef struct {
    FILE *out;
    const loaded *source;
    const view *result;
    size_t written;
    bool out_of_memory;
    shape *holes; /* owned, with room for every hole */
    size_t hole_count;
    property *properties; /* owned, with room for every field */
    size_t property_count;
    word described; /* the extent that those properties run over */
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

static void unwrap(trace *path, size_t first)
{
    for (size_t i = first; i < path->count; i++) {
        path->at[i][0] -= 360 * round((path->at[i][0] - path->at[i - 1][0]) / 360);
        const int sheet = (int)lround(path->at[i][0] / 360);
        path->first_sheet = sheet < path->first_sheet ? sheet : path->first_sheet;
        path->last_sheet = sheet > path->last_sheet ? sheet : path->last_sheet;
    }
}

/* A ring round a pole goes round thrice and is closed by way of the pole. The middle sheet then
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
    const double rest[3][2] = {
        {path->at[3 * lap][0], pole}, {path->at[0][0], pole}, {path->at[0][0], path->at[0][1]}};
    memcpy(path->at + path->count, rest, sizeof rest);
    path->count += 3;
    path->first_sheet = path->last_sheet = (int)turn;
}

/* Straight in the plane is not straight in degrees, so an edge is cut into steps no longer than
 * `longest`. With `at` NULL this only counts. */
static size_t walk_edges(const shape *found, double longest, double (*at)[2])
{
    size_t count = 0;
    const size_t total = found->count + found->closed;
    for (size_t i = 0; i < total; i++) {
        const double *from = found->points + i % found->count * found->dim;
        const double *to =
            i + 1 < total ? found->points + (i + 1) % found->count * found->dim : from;
        const size_t steps =
            1 + (size_t)fmin(hypot(to[0] - from[0], to[1] - from[1]) / longest, MOST_STEPS);
        for (size_t step = 0; at && step < 2 * steps; step++) {
            const size_t along = step / 2;
            at[count + along][step % 2] =
                from[step % 2] + (double)along / (double)steps * (to[step % 2] - from[step % 2]);
        }
        count += steps;
    }
    return count;
}

static trace trace_shape(layer *self, const shape *found)
{
    const pp_projection *projection = self->source->projection;
    double longest = INFINITY;
    if (projection) {
        longest = globe_length(self->source, found->closed ? RING_STEP : LINE_STEP);
    }
    const size_t count = walk_edges(found, longest, NULL);
    trace path = {calloc(3 * count + 3, sizeof *path.at), count, 0, 0};
    self->out_of_memory |= !path.at;
    (void)walk_edges(found, longest, path.at);
    if (path.at && projection) {
        (void)pp_projection_inverse(projection, path.at[0], count, path.at[0], NULL);
        unwrap(&path, 1);
        if (found->closed && fabs(path.at[count - 1][0] - path.at[0][0]) > 180) {
            close_over_pole(&path, area_of(found) > 0);
        }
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
    const double edge = path->first_sheet != 0 || path->last_sheet != 0 ? 180 : INFINITY;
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

/* Those parts of it that lie between `west` and `east`. */
static void write_hole(layer *self, const shape *hole, double west, double east)
{
    const trace path = trace_shape(self, hole);
    for (int sheet = path.first_sheet; path.at && sheet <= path.last_sheet; sheet++) {
        const double x =
            self->source->projection ? fmin(fmax(path.at[0][0] - 360 * sheet, -180), 180) : 0;
        if (x >= west && x <= east) {
            (void)putc(',', self->out);
            write_part(self->out, &path, sheet, true);
        }
    }
    free((void *)path.at);
}

static void write_holes(layer *self, const shape *outer, const trace *path, int sheet)
{
    double west = INFINITY;
    double east = -INFINITY;
    for (size_t i = 0; i < path->count; i++) {
        const double x = self->source->projection ? path->at[i][0] - 360 * sheet : 0;
        west = fmin(west, x);
        east = fmax(east, x);
    }
    for (size_t i = 0; i < self->hole_count; i++) {
        if (self->holes[i].owner == outer->owner && encloses(outer, &self->holes[i])) {
            write_hole(self, &self->holes[i], west, east);
        }
    }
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
        write_holes(self, found, &path, sheet);
        (void)fputs(found->closed ? "]" : "", self->out);
    }
    (void)fputs(cut ? "]}" : "}", self->out);
    free((void *)path.at);
}

/* "lengths" gives "length", and "thicknesses" gives "thickness". */
static word singular_of(const char *plural)
{
    word self = word_before(plural, '\0');
    const size_t length = strlen(self.text);
    if (length > 4 && strcmp(self.text + length - 4, "sses") == 0) {
        self.text[length - 2] = '\0';
    } else if (length > 1 && self.text[length - 1] == 's') {
        self.text[length - 1] = '\0';
    }
    return self;
}

/* The field's name in the singular, without its owner's: "chain_lengths" gives "length". A map is
 * flat, so a volume is an area. */
static word name_property(const field *values, const word *owners)
{
    const word owner = singular_of(owners->text);
    const size_t length = strlen(owner.text);
    const bool prefixed =
        strncmp(values->name, owner.text, length) == 0 && values->name[length] == '_';
    const word name = singular_of(values->name + (prefixed ? length + 1 : 0));
    return strcmp(name.text, "volume") == 0 ? (word){"area"} : name;
}

/* They are kept from one shape to the next, since a million cells all have the same ones. */
static void find_properties(layer *self, const word *owners)
{
    if (!self->properties || strcmp(owners->text, self->described.text) == 0) {
        return;
    }
    self->described = *owners;
    self->property_count = 0;
    const size_t count = count_fields(self->result);
    for (size_t r = 0; r < sizeof property_roles / sizeof property_roles[0]; r++) {
        for (size_t i = 0; i < count; i++) {
            const field values = field_at(self->result, i);
            if (values.role == property_roles[r] && values.rank == 1 &&
                field_runs_over(&values, owners->text)) {
                self->properties[self->property_count++] =
                    (property){values, name_property(&values, owners)};
            }
        }
    }
}

static void write_properties(layer *self, const shape *found)
{
    const word owner = singular_of(found->owners.text);
    (void)fprintf(self->out, "{\"kind\":\"%s\",\"%s\":%zu", found->name.text, owner.text,
                  found->owner + 1);
    find_properties(self, &found->owners);
    for (size_t i = 0; i < self->property_count; i++) {
        const property *next = &self->properties[i];
        if (found->owner < next->values.count) {
            (void)fprintf(self->out, ",\"%s\":", next->name.text);
            json_write_entry(self->out, &next->values, found->owner);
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

static void count_hole(void *context, const shape *ring)
{
    *(size_t *)context += area_of(ring) < 0;
}

static void note_hole(void *context, const shape *ring)
{
    layer *self = context;
    if (self->holes && area_of(ring) < 0) {
        self->holes[self->hole_count++] = *ring;
    }
}

outcome geojson_write(const char *path, const loaded *source, const view *result)
{
    output file;
    TRY(output_begin(path, &file));
    layer self = {.out = file.stream, .source = source, .result = result};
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
