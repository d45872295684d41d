/* A result's shapes as GeoJSON (RFC 7946). */
#ifndef CLI_GEOJSON_OUT_H
#define CLI_GEOJSON_OUT_H

#include "field.h"
#include "load.h"

/* For two coordinates. */
outcome geojson_write(const char *path, const loaded *source, const view *result);

#endif
