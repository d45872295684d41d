#include "input/formats/geojson.h"

#include "input/names.h"
#include "number.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* The parser holds the whole file in memory, at several times its size. */
#define LARGEST_FILE ((size_t)256 << 20)

bool is_json(const csv_reader *reader)
{
    const char *at = reader->buffer + reader->at;
    const char *end = reader->buffer + reader->filled;
    for (const char *wanted = "{\""; *wanted; wanted++, at++) {
        while (at < end && strchr(" \t\r\n", *at)) {
            at++;
        }
        if (at == end || *at != *wanted) {
            return false;
        }
    }
    return true;
}

typedef struct {
    csv_reader *reader;
    size_t given;
} json_source;

static size_t read_bytes(void *buffer, size_t size, void *context)
{
    json_source *self = context;
    const size_t count =
        self->given > LARGEST_FILE ? 0 : csv_take_bytes(self->reader, buffer, size);
    self->given += count;
    return count;
}

static outcome parse_json(csv_reader *reader, json_t **root)
{
    json_source source = {reader, 0};
    json_error_t error;
    *root = json_load_callback(read_bytes, &source, JSON_DECODE_INT_AS_REAL, &error);
    if (*root) {
        return DONE;
    }
    if (source.given > LARGEST_FILE || json_error_code(&error) == json_error_stack_overflow) {
        return FAIL(
            BAD_DATA,
            "%s is past the limit of 256 MiB or 2048 levels of nesting for JSON: save it as CSV",
            reader->name);
    }
    return FAIL(BAD_DATA, "%s, line %d, column %d: %s; export the GeoJSON again", reader->name,
                error.line, error.column, error.text);
}

static bool has_type(const json_t *object, const char *type)
{
    const char *text = json_string_value(json_object_get(object, "type"));
    return text && strcmp(text, type) == 0;
}

/* A lone feature, or a lone geometry, is a collection of one. */
static size_t count_features(const json_t *root)
{
    return has_type(root, "FeatureCollection") ? json_array_size(json_object_get(root, "features"))
                                               : 1;
}

static json_t *feature_at(json_t *root, size_t index)
{
    return has_type(root, "FeatureCollection")
               ? json_array_get(json_object_get(root, "features"), index)
               : root;
}

static json_t *geometry_of(json_t *feature)
{
    return has_type(feature, "Feature") ? json_object_get(feature, "geometry") : feature;
}

static void write_value(FILE *csv, const json_t *value)
{
    if (json_is_number(value)) {
        write_real(csv, json_number_value(value));
    } else if (json_is_boolean(value)) {
        (void)fputs(json_is_true(value) ? "true" : "false", csv);
    } else if (value && !json_is_null(value)) {
        char *nested = json_dumps(value, JSON_COMPACT); /* NULL for a string */
        (void)putc('"', csv);
        for (const char *c = nested ? nested : json_string_value(value); c && *c; c++) {
            if (*c == '"') {
                (void)fputs("\"\"", csv);
            } else if (*c == '\n' || *c == '\r') {
                (void)putc(' ', csv);
            } else {
                (void)putc(*c, csv);
            }
        }
        (void)putc('"', csv);
        free(nested);
    }
}

/* Returns the names of all properties, except those that the position gives. Sets `depth` if a
 * position has three numbers and no property is a depth. */
static json_t *list_properties(json_t *root, bool *depth)
{
    json_t *names = json_object();
    bool has_depth_property = false;
    for (size_t i = 0; i < count_features(root) && names; i++) {
        json_t *feature = feature_at(root, i);
        json_t *properties = json_object_get(feature, "properties");
        *depth |=
            json_is_number(json_array_get(json_object_get(geometry_of(feature), "coordinates"), 2));
        for (void *at = json_object_iter(properties);
             at && json_object_size(names) + 3 < MOST_CELLS;
             at = json_object_iter_next(properties, at)) {
            const char *name = json_object_iter_key(at);
            const role meaning = role_of(span_of(name));
            has_depth_property |= meaning == ROLE_DEPTH;
            if (meaning != ROLE_LONGITUDE && meaning != ROLE_LATITUDE &&
                !json_object_get(names, name)) {
                (void)json_object_set_new(names, name, json_string(name));
            }
        }
    }
    *depth &= !has_depth_property;
    return names;
}

/* With `properties` as the names themselves, this writes the header. */
static void write_properties(FILE *csv, json_t *names, const json_t *properties)
{
    for (void *at = json_object_iter(names); at; at = json_object_iter_next(names, at)) {
        (void)putc(',', csv);
        write_value(csv, json_object_get(properties, json_object_iter_key(at)));
    }
    (void)putc('\n', csv);
}

/* A feature with no geometry has missing coordinates. */
static outcome write_rows(const char *file, json_t *root, json_t *names, bool depth, FILE *csv)
{
    (void)fputs(depth ? "longitude,latitude,depth" : "longitude,latitude", csv);
    write_properties(csv, names, names);
    for (size_t i = 0; i < count_features(root); i++) {
        const json_t *geometry = geometry_of(feature_at(root, i));
        const json_t *coordinates = json_object_get(geometry, "coordinates");
        const bool many = has_type(geometry, "MultiPoint");
        if (json_is_object(geometry) && !many && !has_type(geometry, "Point")) {
            return FAIL(BAD_DATA,
                        "%s: feature %zu is not a Point or a MultiPoint; give GeoJSON points, and "
                        "a polygon to --window",
                        file, i + 1);
        }
        for (size_t k = 0; k < (many ? json_array_size(coordinates) : 1); k++) {
            for (size_t j = 0; j < 2U + depth; j++) {
                (void)fputs(j > 0 ? "," : "", csv);
                write_value(csv,
                            json_array_get(many ? json_array_get(coordinates, k) : coordinates, j));
            }
            write_properties(csv, names, json_object_get(feature_at(root, i), "properties"));
        }
    }
    return DONE;
}

outcome geojson_read_points(csv_reader *reader, FILE *csv, bool *depth)
{
    json_t *root = NULL;
    TRY(parse_json(reader, &root));
    *depth = false;
    json_t *names = list_properties(root, depth);
    const outcome status =
        names ? write_rows(reader->name, root, names, *depth, csv) : FAIL_MEMORY();
    json_decref(names);
    json_decref(root);
    return status;
}

static outcome add_polygon(const char *file, const json_t *polygon, rings *out)
{
    for (size_t r = 0; r < json_array_size(polygon); r++) {
        const json_t *ring = json_array_get(polygon, r);
        for (size_t i = 0; i < json_array_size(ring); i++) {
            const json_t *x = json_array_get(json_array_get(ring, i), 0);
            const json_t *y = json_array_get(json_array_get(ring, i), 1);
            if (!json_is_number(x) || !json_is_number(y)) {
                return FAIL(BAD_DATA,
                            "%s: vertex %zu of a ring is not two numbers; export the polygon again",
                            file, i + 1);
            }
            TRY(rings_add(out, json_number_value(x), json_number_value(y)));
        }
        rings_close(out);
    }
    return DONE;
}

static outcome add_geometry(const char *file, const json_t *geometry, rings *out)
{
    const json_t *coordinates = json_object_get(geometry, "coordinates");
    for (size_t k = 0; has_type(geometry, "MultiPolygon") && k < json_array_size(coordinates);
         k++) {
        TRY(add_polygon(file, json_array_get(coordinates, k), out));
    }
    return has_type(geometry, "Polygon") ? add_polygon(file, coordinates, out) : DONE;
}

outcome geojson_read_rings(csv_reader *reader, rings *out)
{
    json_t *root = NULL;
    outcome status = parse_json(reader, &root);
    for (size_t i = 0; status == DONE && i < count_features(root); i++) {
        const json_t *geometry = geometry_of(feature_at(root, i));
        const json_t *members = json_object_get(geometry, "geometries");
        status = add_geometry(reader->name, geometry, out);
        for (size_t k = 0; status == DONE && k < json_array_size(members); k++) {
            status = add_geometry(reader->name, json_array_get(members, k), out);
        }
    }
    json_decref(root);
    return status;
}
