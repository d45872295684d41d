/* A point in well-known text. */
#ifndef CLI_INPUT_VALUES_WKT_POINT_H
#define CLI_INPUT_VALUES_WKT_POINT_H

#include "span.h"

/* Reads a cell such as POINT (1 2), POINT Z (1 2 3) or SRID=4326;POINT(1 2), and gives the text of
 * x, y and z. Those that it lacks, as POINT EMPTY does, are empty. */
bool parse_wkt_point(span text, span coordinates[3]);

#endif
