/* A result's shapes as GeoJSON (RFC 7946). */
#ifndef CLI_OUTPUT_GEOJSON_H
#define CLI_OUTPUT_GEOJSON_H

#include "field.h"
#include "input/load.h"

/* For two coordinates. */
outcome geojson_write(const char *path, const loaded *source, const view *result);

#endif
