/* The coordinates of the points, as the axes of a picture. */
#ifndef CLI_PLOT_AXES_H
#define CLI_PLOT_AXES_H

#include "field.h"
#include "input/loaded.h"

enum { AXIS_NAME_SIZE = 96 }; /* bytes: more than fits along an axis */

/* With one coordinate, the other axis is the row. */
double coordinate(const loaded *source, size_t row, size_t axis);

void name_axis(const loaded *source, size_t axis, char *text, size_t size);

/* Whether these two axes can be drawn to one scale. */
bool share_a_unit(const loaded *source, const size_t *axes);

/* How many of the first three axes can: 0, 2 or 3. */
size_t count_true_axes(const loaded *source, const view *result);

/* Such as "km"; NULL if it is unknown. */
const char *unit_of_lengths(const loaded *source);

#endif
