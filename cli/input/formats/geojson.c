/* Points in GeoJSON. The columns are known only after the last feature, so the values that may be
 * needed are stored as they stream past, and become rows at the end. */
#include "input/formats/format.h"
#include "input/formats/geojson_walk.h"

#include <stdlib.h>
#include <string.h>

/* The store is a run of entries, each of which begins with a tag. The tag of a property is its
 * number, and a string follows it. A position has three strings, and the end of a feature none. */
enum { ID_TAG = MOST_CELLS, POSITION_TAG, END_TAG };

enum { SAMPLED_FEATURES = 1000 }; /* as many as the lines of a table */

typedef struct {
    row_sink *sink;
    columns properties;
    bool needed[MOST_CELLS];
    size_t expected; /* the property after the last, since features tend to agree on their order */
    buffer store;
    size_t features;
    bool has_id, has_third;
    struct {
        size_t positions, nesting, bytes;
        bool may_be_empty;
    } feature;

    size_t column_of[MOST_CELLS + 1]; /* by tag */
    size_t third_column;              /* or NO_COLUMN */
    span cells[MOST_CELLS];
    column_sample samples[MOST_CELLS];
} collection;

static void store_tag(collection *self, size_t tag)
{
    const uint16_t number = (uint16_t)tag;
    buffer_add(&self->store, (span){(const char *)&number, sizeof number});
}

static size_t take_tag(const char **at)
{
    uint16_t number = 0;
    memcpy(&number, *at, sizeof number);
    *at += sizeof number;
    return number;
}

static outcome find_property(collection *self, span name, size_t *index)
{
    const size_t count = self->properties.count;
    for (size_t i = 0; i < count; i++) {
        *index = (self->expected + i) % count;
        if (strcmp(self->properties.names[*index], name.start) == 0) {
            return DONE;
        }
    }
    TRY(columns_add(&self->properties, name));
    self->needed[count] = rows_may_use(self->sink, name);
    *index = count;
    return DONE;
}

static outcome store_value(collection *self, size_t tag, span value)
{
    self->feature.bytes += value.length;
    if (self->feature.bytes > LONGEST_RECORD) {
        return FAIL(BAD_DATA,
                    "%s: feature %zu is longer than the limit of %d bytes; remove properties",
                    self->sink->file, self->features + 1, LONGEST_RECORD);
    }
    if (tag == ID_TAG ? rows_may_use(self->sink, span_of("id")) : self->needed[tag]) {
        store_tag(self, tag);
        buffer_add_string(&self->store, value);
    }
    return DONE;
}

static outcome fail_geometry(const collection *self)
{
    return FAIL(
        BAD_DATA,
        "%s: feature %zu is not a Point or a MultiPoint; give GeoJSON points, and a polygon "
        "to --window",
        self->sink->file, self->features + 1);
}

static outcome store_position(collection *self, const span *numbers)
{
    store_tag(self, POSITION_TAG);
    for (size_t j = 0; j < 3; j++) {
        buffer_add_string(&self->store, numbers[j]);
    }
    self->has_third |= numbers[2].length > 0;
    self->feature.positions++;
    return self->store.failed ? FAIL_MEMORY() : DONE;
}

static outcome end_geometry(collection *self, span type)
{
    const bool many = span_equals(type, "MultiPoint");
    const size_t nesting = many ? 2 : 1;
    self->feature.may_be_empty = many;
    if ((!many && !span_equals(type, "Point")) ||
        (self->feature.positions > 0 && self->feature.nesting != nesting)) {
        return fail_geometry(self);
    }
    return DONE;
}

/* A feature with no geometry has missing coordinates. */
static outcome end_feature(collection *self)
{
    if (self->feature.positions == 0 && !self->feature.may_be_empty) {
        TRY(store_position(self, (span[]){{"", 0}, {"", 0}, {"", 0}}));
    }
    store_tag(self, END_TAG);
    memset(&self->feature, 0, sizeof self->feature);
    self->features++;
    return self->store.failed ? FAIL_MEMORY() : DONE;
}

static outcome read_item(void *context, const geojson_item *item)
{
    collection *self = context;
    size_t index = 0;
    switch (item->kind) {
    case GEOJSON_COLLECTION:
        columns_release(&self->properties);
        self->properties = (columns){0};
        self->store.size = self->feature.bytes = self->feature.positions = 0;
        self->has_id = false;
        return DONE;
    case GEOJSON_PROPERTY:
        TRY(find_property(self, item->name, &index));
        self->expected = index + 1;
        return store_value(self, index, item->value);
    case GEOJSON_ID:
        self->has_id = true;
        return store_value(self, ID_TAG, item->value);
    case GEOJSON_POSITION:
        self->feature.nesting = item->nesting;
        return item->nesting > 2 ? fail_geometry(self) : store_position(self, item->numbers);
    case GEOJSON_GEOMETRY_END:
        return end_geometry(self, item->value);
    case GEOJSON_FEATURE_END:
        return end_feature(self);
    default:
        return DONE;
    }
}

/* Adds a column, as name.2 if there is one of that name already. */
static outcome add_new_column(columns *out, const char *name, size_t *column)
{
    size_t other = 0;
    buffer unique = {0};
    buffer_add(&unique, span_of(name));
    if (columns_named(out, span_of(name), &other) > 0) {
        buffer_add(&unique, span_of(".2"));
    }
    *column = out->count;
    const outcome status = unique.failed ? FAIL_MEMORY() : columns_add(out, buffer_text(&unique));
    free(unique.bytes);
    return status;
}

static bool is_named_as_position(const char *name)
{
    const role meaning = role_of(span_of(name));
    return meaning == ROLE_LONGITUDE || meaning == ROLE_LATITUDE;
}

/* The position comes first. Properties that are named like it, and the id, come last. */
static outcome name_columns(collection *self, columns *out)
{
    const columns *properties = &self->properties;
    size_t depth = 0;
    out->has_positions = true;
    out->has_third_position = self->has_third && !columns_meaning(properties, ROLE_DEPTH, &depth);
    self->third_column = out->has_third_position ? 2 : NO_COLUMN;
    TRY(columns_add_all(out, out->has_third_position ? "longitude latitude depth"
                                                     : "longitude latitude"));
    for (size_t i = 0; i < properties->count; i++) {
        if (!is_named_as_position(properties->names[i])) {
            self->column_of[i] = out->count;
            TRY(columns_add(out, trim(span_of(properties->names[i]))));
        }
    }
    for (size_t i = 0; i < properties->count; i++) {
        if (is_named_as_position(properties->names[i])) {
            TRY(add_new_column(out, properties->names[i], &self->column_of[i]));
        }
    }
    if (self->has_id) {
        TRY(add_new_column(out, "id", &self->column_of[ID_TAG]));
    }
    if (self->has_third && !out->has_third_position) {
        TRY(add_new_column(out, "third_coordinate", &self->third_column));
    }
    return DONE;
}

/* Puts the values of the feature at `at` in the cells, and returns where the next begins. */
static const char *load_values(collection *self, const char *at)
{
    for (size_t i = 0; i < self->sink->out->columns.count; i++) {
        self->cells[i] = (span){"", 0};
    }
    for (size_t tag = take_tag(&at); tag != END_TAG; tag = take_tag(&at)) {
        const span value = take_string(&at);
        if (tag == POSITION_TAG) {
            (void)take_string(&at);
            (void)take_string(&at);
        } else {
            self->cells[self->column_of[tag]] = value;
        }
    }
    return at;
}

/* Puts the feature's next position in the cells. Returns false after its last. */
static bool load_position(collection *self, const char **at)
{
    size_t tag = take_tag(at);
    for (; tag != END_TAG && tag != POSITION_TAG; tag = take_tag(at)) {
        (void)take_string(at);
    }
    if (tag == END_TAG) {
        return false;
    }
    self->cells[0] = take_string(at);
    self->cells[1] = take_string(at);
    const span third = take_string(at);
    if (self->third_column != NO_COLUMN) {
        self->cells[self->third_column] = third;
    }
    return true;
}

static outcome add_rows(collection *self)
{
    columns *names = &self->sink->out->columns;
    TRY(self->features > 0 ? name_columns(self, names) : rows_fail_none(self->sink));
    const char *at = self->store.bytes;
    for (size_t i = 0; i < self->features && i < SAMPLED_FEATURES; i++) {
        at = load_values(self, at);
        for (size_t j = 0; j < names->count; j++) {
            sample_add(&self->samples[j], self->cells[j]);
        }
    }
    TRY(rows_begin(self->sink, self->samples));
    record row = {self->cells, .shared = names->count - 2 - names->has_third_position};
    if (self->has_third && !names->has_third_position) {
        row.shared = 0;
    }
    at = self->store.bytes;
    for (row.place = 1; row.place <= self->features; row.place++) {
        (void)load_values(self, at);
        for (row.continues = false; load_position(self, &at); row.continues = true) {
            TRY(rows_add(self->sink, &row));
        }
    }
    return DONE;
}

static outcome read_points(csv_reader *reader, row_sink *sink)
{
    collection *self = calloc(1, sizeof *self);
    if (!self) {
        return FAIL_MEMORY();
    }
    self->sink = sink;
    sink->counted = "feature";
    outcome status = geojson_walk(reader, read_item, self);
    if (status == DONE) {
        status = add_rows(self);
    }
    columns_release(&self->properties);
    free(self->store.bytes);
    free(self);
    return status;
}

const input_format geojson_format = {"GeoJSON", is_json, .read = read_points};
