#include "input/formats/geojson_walk.h"

#include <stdlib.h>
#include <string.h>

/* What an open object or array is. An OBJECT is a collection, a feature or a geometry. */
typedef enum {
    IGNORED,
    OBJECT,
    FEATURES,
    GEOMETRIES,
    PROPERTIES,
    COORDINATES,
    NESTED_VALUE
} container;

typedef struct {
    container kind;
    bool is_member; /* of the features, or the root */
    bool has_features;
    char type[sizeof "GeometryCollection"];
} level;

typedef struct {
    const char *file;
    geojson_handler handle;
    void *context;
    buffer key, nested;
    buffer numbers; /* a string for each of the open position's */
    size_t number_count, nesting;
    level levels[DEEPEST_JSON];
} walk;

static outcome give(const walk *self, geojson_kind kind, span value)
{
    if (self->key.failed || self->nested.failed) {
        return FAIL_MEMORY();
    }
    const span name = {self->key.bytes, self->key.size - 1};
    return self->handle(self->context, &(geojson_item){kind, name, .value = value});
}

static bool has_key(const walk *self, const char *key)
{
    return self->key.size == strlen(key) + 1 && strcmp(self->key.bytes, key) == 0;
}

static outcome end_coordinates(walk *self)
{
    geojson_item item = {GEOJSON_LIST_END, .nesting = self->nesting--};
    if (self->numbers.failed) {
        return FAIL_MEMORY();
    }
    if (self->number_count > 0) {
        const char *at = self->numbers.bytes;
        item.kind = GEOJSON_POSITION;
        for (size_t j = 0; j < 3; j++) {
            item.numbers[j] = j < self->number_count ? take_string(&at) : span_of("");
        }
    }
    self->numbers.size = self->number_count = 0;
    return self->handle(self->context, &item);
}

static outcome end_object(const walk *self, const level *object)
{
    if (object->has_features || strcmp(object->type, "FeatureCollection") == 0) {
        return DONE;
    }
    if (strcmp(object->type, "Feature") != 0 && (*object->type || !object->is_member)) {
        TRY(give(self, GEOJSON_GEOMETRY_END, span_of(object->type)));
    }
    return object->is_member ? give(self, GEOJSON_FEATURE_END, span_of("")) : DONE;
}

static outcome read_member(walk *self, level *object, const json_token *token, level *opened)
{
    const bool collects = object->has_features || strcmp(object->type, "FeatureCollection") == 0;
    const bool is_feature = object->is_member && !collects;
    if (token->kind == JSON_STRING && has_key(self, "type")) {
        (void)snprintf(object->type, sizeof object->type, "%.*s", SHOWN(token->text));
    } else if (token->kind == JSON_ARRAY && has_key(self, "features")) {
        if (token->depth == 1 && !object->has_features && (collects || !*object->type)) {
            opened->kind = FEATURES;
            object->has_features = true;
            return give(self, GEOJSON_COLLECTION, span_of(""));
        }
    } else if (token->kind == JSON_ARRAY && has_key(self, "geometries")) {
        opened->kind = GEOMETRIES;
    } else if (token->kind == JSON_ARRAY && has_key(self, "coordinates")) {
        if (!collects && strcmp(object->type, "Feature") != 0) {
            opened->kind = COORDINATES;
            self->nesting = 1;
        }
    } else if (token->kind == JSON_OBJECT && is_feature && has_key(self, "geometry")) {
        opened->kind = OBJECT;
    } else if (token->kind == JSON_OBJECT && is_feature && has_key(self, "properties")) {
        opened->kind = PROPERTIES;
    } else if ((token->kind == JSON_STRING || token->kind == JSON_NUMBER) && is_feature &&
               has_key(self, "id")) {
        return give(self, GEOJSON_ID, token->text);
    }
    return DONE;
}

static outcome add_nested(walk *self, const json_token *token)
{
    json_add_token(&self->nested, token);
    if (self->nested.size > (size_t)16 * LONGEST_RECORD) { /* as for a single string */
        return FAIL(BAD_DATA, "%s has a property past the limit of 16 MiB: remove it", self->file);
    }
    return DONE;
}

/* Reads a value in `parent`. If it is an object or an array, says in `opened` what that is. */
static outcome read_value(walk *self, level *parent, const json_token *token, level *opened)
{
    const bool opens = token->kind == JSON_OBJECT || token->kind == JSON_ARRAY;
    const span text = token->kind == JSON_NULL ? span_of("") : token->text;
    if (parent->kind == OBJECT) {
        return read_member(self, parent, token, opened);
    }
    if (parent->kind == NESTED_VALUE || (parent->kind == PROPERTIES && opens)) {
        opened->kind = NESTED_VALUE;
        return add_nested(self, token);
    }
    if (parent->kind == PROPERTIES) {
        return give(self, GEOJSON_PROPERTY, text);
    }
    if (parent->kind == COORDINATES && token->kind == JSON_ARRAY) {
        opened->kind = COORDINATES;
        self->nesting++;
    } else if (parent->kind == COORDINATES && self->number_count < 3) {
        buffer_add_string(&self->numbers, text);
        self->number_count++;
    } else if (parent->kind == FEATURES && token->kind != JSON_OBJECT) {
        return give(self, GEOJSON_FEATURE_END, span_of(""));
    } else if ((parent->kind == FEATURES || parent->kind == GEOMETRIES) &&
               token->kind == JSON_OBJECT) {
        *opened = (level){OBJECT, .is_member = parent->kind == FEATURES};
    }
    return DONE;
}

static outcome read_end(walk *self, const json_token *token)
{
    const level *closed = &self->levels[token->depth];
    if (closed->kind == OBJECT) {
        return end_object(self, closed);
    }
    if (closed->kind == COORDINATES) {
        return end_coordinates(self);
    }
    if (closed->kind == NESTED_VALUE) {
        TRY(add_nested(self, token));
    }
    if (closed->kind == NESTED_VALUE && closed[-1].kind == PROPERTIES) {
        TRY(give(self, GEOJSON_PROPERTY, buffer_text(&self->nested)));
        self->nested.size = 0;
    }
    return DONE;
}

static outcome read_token(void *context, const json_token *token)
{
    walk *self = context;
    if (token->kind == JSON_END) {
        return read_end(self, token);
    }
    if (token->depth == 0) {
        self->levels[0] = (level){OBJECT, .is_member = true};
        return DONE;
    }
    level *parent = &self->levels[token->depth - 1];
    if (token->kind == JSON_KEY && parent->kind != NESTED_VALUE) {
        self->key.size = 0;
        buffer_add_string(&self->key, token->text);
        return self->key.failed ? FAIL_MEMORY() : DONE;
    }
    level opened = {.kind = IGNORED};
    TRY(read_value(self, parent, token, &opened));
    if (token->kind == JSON_OBJECT || token->kind == JSON_ARRAY) {
        self->levels[token->depth] = opened;
    }
    return DONE;
}

outcome geojson_walk(csv_reader *reader, geojson_handler handle, void *context)
{
    walk self = {reader->name, handle, .context = context};
    const outcome status = json_read(reader, read_token, &self);
    free(self.key.bytes);
    free(self.nested.bytes);
    free(self.numbers.bytes);
    return status;
}
