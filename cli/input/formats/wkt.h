/* Polygons in well-known text. */
#ifndef CLI_INPUT_FORMATS_WKT_H
#define CLI_INPUT_FORMATS_WKT_H

#include "input/formats/csv.h"
#include "input/rings.h"

/* Whether the text at which the reader stands holds a POLYGON or a MULTIPOLYGON. */
bool is_wkt(const csv_reader *reader);

/* Takes the rest of the reader's text. Z and M values are ignored, and so is all that stands
 * between polygons, such as the other cells of a table. */
outcome wkt_read(csv_reader *reader, rings *out);

#endif
