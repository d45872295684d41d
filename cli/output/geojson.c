#include "output/geojson.h"

#include "number.h"
#include "output/attributes.h"
#include "output/json.h"
#include "output/output.h"
#include "output/polygons.h"
#include "output/rings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *out;
    const view *result;
    polygon_maker maker;
    size_t written;
    bool out_of_memory;
    shape *holes, *own_holes; /* owned, with room for every hole: all, and those of one ring */
    size_t hole_count;
    attribute *properties; /* owned, with room for every field */
    size_t property_count;
    word described; /* the extent that those properties run over */
} layer;

/* `before` is the punctuation that leads to it. */
static void write_position(const layer *self, const char *before, const double *position)
{
    (void)fputs(before, self->out);
    for (size_t j = 0; j < (self->maker.frame.in_space ? 3 : 2); j++) {
        (void)putc(j > 0 ? ',' : '[', self->out);
        write_real(self->out, position[j]);
    }
    (void)putc(']', self->out);
}

static void begin_geometry(const layer *self, const char *type, bool is_multiple)
{
    (void)fprintf(self->out, "{\"type\":\"%s%s\",\"coordinates\":%s", is_multiple ? "Multi" : "",
                  type, is_multiple ? "[" : "");
}

static void end_geometry(const layer *self, bool is_multiple)
{
    (void)fputs(is_multiple ? "]}" : "}", self->out);
}

static void write_on_copy(const layer *self, const char *before, const double *at, int copy)
{
    write_position(self, before, (double[]){at[0] - 360 * copy, at[1], at[2]});
}

static bool is_off_copy(const layer *self, const double *at, int copy)
{
    return self->maker.frame.source->projection && fabs(at[0] - 360 * copy) > 180;
}

/* Ends a line where a step leaves one copy of the map, and begins another on the next copy, as
 * section 3.1.9 of the RFC asks. Returns that copy. */
static int write_crossing(const layer *self, const double *from, const double *to, int copy)
{
    const int next = copy_of_map(to[0]);
    const double meridian = 180 * (copy + next);
    const double share = (meridian - from[0]) / (to[0] - from[0]);
    const double cut[3] = {meridian, from[1] + share * (to[1] - from[1]),
                           from[2] + share * (to[2] - from[2])};
    if (share > 0) {
        write_on_copy(self, ",", cut, copy);
    }
    write_on_copy(self, "],[", cut, next);
    return next;
}

/* A line that starts on the antimeridian belongs to the side on which it goes on. */
static int first_copy(const layer *self, trace path)
{
    for (size_t i = 0; self->maker.frame.source->projection && i < path.count; i++) {
        if (fabs(path.at[i][0]) != 180) {
            return i > 0 ? copy_of_map(path.at[i][0]) : 0;
        }
    }
    return 0;
}

static void write_line(const layer *self, trace path)
{
    int copy = first_copy(self, path);
    bool is_cut = false;
    for (size_t i = 0; i < path.count; i++) {
        is_cut |= is_off_copy(self, path.at[i], copy);
    }
    begin_geometry(self, "LineString", is_cut);
    write_on_copy(self, "[", path.at[0], copy);
    for (size_t i = 1; i < path.count; i++) {
        if (is_off_copy(self, path.at[i], copy)) {
            copy = write_crossing(self, path.at[i - 1], path.at[i], copy);
        }
        write_on_copy(self, ",", path.at[i], copy);
    }
    (void)putc(']', self->out);
    end_geometry(self, is_cut);
}

static void write_point_or_line(layer *self, const shape *found)
{
    const trace path = trace_shape(&self->maker.frame, found);
    if (!path.at) {
        self->out_of_memory = true;
    } else if (found->kind == SHAPE_CENTRE) {
        begin_geometry(self, "Point", false);
        write_position(self, "", path.at[0]);
        end_geometry(self, false);
    } else {
        write_line(self, path);
    }
    free((void *)path.at);
}

/* The RFC's outer rings run anticlockwise, and its holes clockwise. */
static void write_ring(const layer *self, const GEOSGeometry *ring, bool is_outer)
{
    GEOSContextHandle_t geos = self->maker.geos;
    const GEOSCoordSequence *positions = GEOSGeom_getCoordSeq_r(geos, ring);
    unsigned count = 0;
    char is_anticlockwise = 0;
    (void)GEOSCoordSeq_getSize_r(geos, positions, &count);
    (void)GEOSCoordSeq_isCCW_r(geos, positions, &is_anticlockwise);
    for (unsigned i = 0; i < count; i++) {
        const unsigned index = is_anticlockwise == is_outer ? i : count - 1 - i;
        double at[3] = {0};
        (void)GEOSCoordSeq_getXYZ_r(geos, positions, index, &at[0], &at[1], &at[2]);
        write_position(self, i > 0 ? "," : "[", at);
    }
    (void)putc(']', self->out);
}

static void write_polygons(const layer *self, const GEOSGeometry *area)
{
    GEOSContextHandle_t geos = self->maker.geos;
    const int count = GEOSGetNumGeometries_r(geos, area);
    begin_geometry(self, "Polygon", count > 1);
    for (int i = 0; i < count; i++) {
        const GEOSGeometry *polygon = GEOSGetGeometryN_r(geos, area, i);
        (void)fputs(i > 0 ? ",[" : "[", self->out);
        write_ring(self, GEOSGetExteriorRing_r(geos, polygon), true);
        for (int hole = 0; hole < GEOSGetNumInteriorRings_r(geos, polygon); hole++) {
            (void)putc(',', self->out);
            write_ring(self, GEOSGetInteriorRingN_r(geos, polygon, hole), false);
        }
        (void)putc(']', self->out);
    }
    end_geometry(self, count > 1);
}

/* A hole may touch its ring at a vertex, so the middle of its first edge is tested. */
static size_t find_own_holes(const layer *self, const shape *outer)
{
    size_t count = 0;
    for (size_t i = 0; i < self->hole_count; i++) {
        const double *edge = self->holes[i].points;
        const double middle[2] = {(edge[0] + edge[2]) / 2, (edge[1] + edge[3]) / 2};
        if (self->holes[i].owner == outer->owner && ring_encloses(outer, middle) &&
            -ring_area(&self->holes[i]) < ring_area(outer)) {
            self->own_holes[count++] = self->holes[i];
        }
    }
    return count;
}

/* A ring with no area, such as that of a vertical sheet, is no valid polygon and becomes a line. */
static void write_area(layer *self, const shape *outer)
{
    const size_t holes = find_own_holes(self, outer);
    GEOSGeometry *area = polygons_make(&self->maker, outer, self->own_holes, holes);
    if (!area) {
        self->out_of_memory = true;
    } else if (GEOSisEmpty_r(self->maker.geos, area)) {
        write_point_or_line(self, outer);
    } else {
        write_polygons(self, area);
    }
    GEOSGeom_destroy_r(self->maker.geos, area);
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
    return found->closed && !self->maker.frame.in_space && ring_area(found) < 0;
}

static void write_feature(void *context, const shape *found)
{
    layer *self = context;
    if (self->out_of_memory || is_hole(self, found)) {
        return;
    }
    (void)fprintf(self->out,
                  "%s\n{\"type\":\"Feature\",\"properties\":", self->written++ ? "," : "");
    write_properties(self, found);
    (void)fputs(",\"geometry\":", self->out);
    if (found->closed) {
        write_area(self, found);
    } else {
        write_point_or_line(self, found);
    }
    (void)putc('}', self->out);
}

static void count_hole(void *context, const shape *ring)
{
    *(size_t *)context += ring_area(ring) < 0;
}

static void note_hole(void *context, const shape *ring)
{
    layer *self = context;
    if (is_hole(self, ring)) {
        self->holes[self->hole_count++] = *ring;
    }
}

/* Returns false without memory. */
static bool write_layer(layer *self)
{
    const pp_result *raw = self->result->raw;
    size_t holes = 0;
    visit_rings(raw, count_hole, &holes);
    self->holes = calloc(holes + 1, sizeof *self->holes);
    self->own_holes = calloc(holes + 1, sizeof *self->own_holes);
    self->properties = calloc(count_fields(self->result) + 1, sizeof *self->properties);
    self->maker.geos = GEOS_init_r();
    bool whole = self->holes && self->own_holes && self->properties && self->maker.geos;
    if (whole) {
        visit_rings(raw, note_hole, self);
        (void)fputs("{\"type\":\"FeatureCollection\",\"features\":[", self->out);
        whole = visit_shapes(raw, write_feature, self);
        (void)fputs("\n]}\n", self->out);
    }
    GEOS_finish_r(self->maker.geos);
    free(self->holes);
    free(self->own_holes);
    free(self->properties);
    return whole && !self->out_of_memory;
}

outcome geojson_write(const char *path, const loaded *source, const view *result)
{
    output file;
    TRY(output_begin(path, &file));
    layer self = {.out = file.stream,
                  .result = result,
                  .maker.frame = map_frame_of(source, field_value(result, "dim") == 3)};
    if (!write_layer(&self)) {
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
    if (self.maker.flattened > 0) {
        complain("%s shows %zu of the sheets as plane, since their outlines cross when seen from "
                 "above; --mesh keeps their bends",
                 path, self.maker.flattened);
    }
    return output_finish(&file);
}
