/* Reading GeoJSON (RFC 7946). */
#ifndef CLI_GEOJSON_IN_H
#define CLI_GEOJSON_IN_H

#include "csv.h"
#include "rings.h"

/* Whether the text at which the reader stands opens as a JSON object. */
bool is_json(const csv_reader *reader);

/* These two take the rest of the reader's text. The first writes a row of CSV for each point:
 * longitude, latitude, depth if it has one, and the properties of its feature. */
outcome geojson_read_points(csv_reader *reader, FILE *csv);
outcome geojson_read_rings(csv_reader *reader, rings *out);

#endif
