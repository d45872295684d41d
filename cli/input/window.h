/* The value of --window. */
#ifndef CLI_INPUT_WINDOW_H
#define CLI_INPUT_WINDOW_H

#include "input/formats/csv.h"
#include "input/rings.h"

/* Makes a known window from box:..., ball:... or a polygon file. Leaves *window NULL if the value
 * is NULL or a plain word, which names an estimate. With a projection, positions are in degrees. */
outcome window_read(const char *value, const pp_projection *projection, pp_window **window);

/* Reads a polygon from WKT, GeoJSON or a table of vertices. The fuzz target enters here. */
outcome window_read_rings(csv_reader *reader, rings *out);

#endif
