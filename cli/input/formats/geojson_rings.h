/* Polygons in GeoJSON. */
#ifndef CLI_INPUT_FORMATS_GEOJSON_RINGS_H
#define CLI_INPUT_FORMATS_GEOJSON_RINGS_H

#include "input/formats/csv.h"
#include "input/rings.h"

/* Takes the rest of the reader's text. Geometries of other types are passed over. */
outcome geojson_read_rings(csv_reader *reader, rings *out);

#endif
