#include "input/formats/geojson_rings.h"

#include "input/formats/geojson_walk.h"
#include "number.h"

enum { POLYGON_NESTING = 3 }; /* a list of rings, each a list of positions */

typedef struct {
    const char *file;
    rings *out;
    size_t kept_rings, kept_vertices; /* from the geometries that have ended */
} polygons;

static outcome add_vertex(const polygons *self, const geojson_item *item)
{
    double x = 0;
    double y = 0;
    if (!parse_real(item->numbers[0], &x) || !parse_real(item->numbers[1], &y)) {
        return FAIL(BAD_DATA, "%s: a vertex of a ring is not two numbers; export the polygon again",
                    self->file);
    }
    return rings_add(self->out, x, y);
}

/* Lines nest as rings do, so they are taken back once their type is known. */
static void end_geometry(polygons *self, span type)
{
    rings *out = self->out;
    if (!span_equals(type, "Polygon") && !span_equals(type, "MultiPolygon")) {
        while (out->count > self->kept_rings) {
            out->sizes[--out->count] = 0;
        }
        out->vertices = self->kept_vertices;
    }
    self->kept_rings = out->count;
    self->kept_vertices = out->vertices;
}

static outcome read_item(void *context, const geojson_item *item)
{
    polygons *self = context;
    if (item->kind == GEOJSON_POSITION && item->nesting >= POLYGON_NESTING) {
        return add_vertex(self, item);
    }
    if (item->kind == GEOJSON_LIST_END) {
        rings_close(self->out);
    } else if (item->kind == GEOJSON_GEOMETRY_END || item->kind == GEOJSON_FEATURE_END) {
        end_geometry(self, item->value);
    }
    return DONE;
}

outcome geojson_read_rings(csv_reader *reader, rings *out)
{
    return geojson_walk(reader, read_item, &(polygons){reader->name, .out = out});
}
