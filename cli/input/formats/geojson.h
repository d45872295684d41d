/* Reading GeoJSON (RFC 7946). */
#ifndef CLI_INPUT_FORMATS_GEOJSON_H
#define CLI_INPUT_FORMATS_GEOJSON_H

#include "input/formats/csv.h"
#include "input/rings.h"

/* Whether the text at which the reader stands opens as a JSON object. */
bool is_json(const csv_reader *reader);

/* These two take the rest of the reader's text. The first writes a row of CSV for each point:
 * longitude, latitude, depth if it has one, and the properties of its feature. It sets `depth`
 * if the positions gave one. */
outcome geojson_read_points(csv_reader *reader, FILE *csv, bool *depth);
outcome geojson_read_rings(csv_reader *reader, rings *out);

#endif
