/* Polygons in well-known text. */
#ifndef CLI_WKT_H
#define CLI_WKT_H

#include "complain.h"

#include <stdio.h>

/* Reads a POLYGON or a MULTIPOLYGON; Z and M values are ignored. Leaves *window NULL if the text
 * begins as neither. `name` is for messages. */
outcome wkt_read(FILE *in, const char *name, pp_window **window);

#endif
