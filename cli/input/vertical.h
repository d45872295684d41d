/* The third coordinate as a depth or a height, in the unit of the other two. */
#ifndef CLI_INPUT_VERTICAL_H
#define CLI_INPUT_VERTICAL_H

#include "input/loaded.h"

/* Multiplies the third coordinate by what brings it into the unit of the first two, and records
 * that in self->vertical. The points must have been projected. If the record came from a saved
 * result, the points are brought into the unit of that fit. */
void vertical_convert(loaded *self);

/* Names the third coordinate's column so that another file's can be told from it. */
const char *vertical_column(const loaded *self);

/* The unit of the dataset's coordinates, in metres, or UNIT_UNSTATED. */
double unit_of_points(const loaded *self);

/* The range of one coordinate over the rows that are used. */
typedef struct {
    double least, greatest;
} interval;

interval range_of_coordinate(const table *input, size_t axis);
double extent_of_coordinate(const table *input, size_t axis);

#endif
