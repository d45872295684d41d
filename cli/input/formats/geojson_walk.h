/* The features of GeoJSON (RFC 7946), as they stream past. */
#ifndef CLI_INPUT_FORMATS_GEOJSON_WALK_H
#define CLI_INPUT_FORMATS_GEOJSON_WALK_H

#include "input/formats/json.h"

typedef enum {
    GEOJSON_COLLECTION,   /* features begin, so what came before belonged to none */
    GEOJSON_PROPERTY,     /* a name and a value */
    GEOJSON_ID,           /* a value */
    GEOJSON_POSITION,     /* numbers and a nesting */
    GEOJSON_LIST_END,     /* of a list of positions, such as a ring */
    GEOJSON_GEOMETRY_END, /* its type is the value */
    GEOJSON_FEATURE_END   /* also after a geometry that stands in the place of a feature */
} geojson_kind;

typedef struct {
    geojson_kind kind;
    span name;       /* a NUL follows it */
    span value;      /* empty for null; an array or an object is compact JSON */
    span numbers[3]; /* empty where the position has none */
    size_t nesting;  /* the arrays that the numbers are in: 1 for a Point */
} geojson_item;

typedef outcome (*geojson_handler)(void *context, const geojson_item *item);

/* An object's members may come in any order, so positions are given before their type is known. */
outcome geojson_walk(csv_reader *reader, geojson_handler handle, void *context);

#endif
