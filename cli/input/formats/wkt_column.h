/* A column of points in well-known text, which gives a table its coordinates. */
#ifndef CLI_INPUT_FORMATS_WKT_COLUMN_H
#define CLI_INPUT_FORMATS_WKT_COLUMN_H

#include "input/rows.h"

typedef struct {
    size_t column;
    size_t dim; /* of the points; 0 if there is no such column */
} wkt_column;

/* If the table needs coordinates and has one such column, adds columns for them. They are longitude
 * and latitude if all the points in the first row and in `rest` could be, and otherwise x and y. */
outcome wkt_column_find(row_sink *sink, const column_sample *samples, span rest, wkt_column *out);

/* A cell that is not a point is given as each coordinate, to be refused or counted as missing. */
void wkt_column_split(const wkt_column *self, const span *row, span *coordinates);

#endif
