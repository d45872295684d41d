#include "plot/axes.h"

#include "globe.h"
#include "input/units.h"
#include "input/vertical.h"

#include <string.h>

double coordinate(const loaded *source, size_t row, size_t axis)
{
    return axis < source->input.choice.dim
               ? source->input.coords[row * source->input.choice.dim + axis]
               : (double)row + 1;
}

void name_axis(const loaded *source, size_t axis, char *text, size_t size)
{
    const quantity *named = &source->input.choice.coordinates[axis];
    if (source->projection && (axis == source->east || axis == source->north)) {
        (void)snprintf(
            text, size, "%s %s of %s %.3f°", source->unit, axis == source->east ? "east" : "north",
            globe_angle_name(source, axis == source->north), source->centre[axis == source->north]);
    } else if (axis == 2 && source->vertical.factor != 0 && unit_of_lengths(source)) {
        (void)snprintf(text, size, "%s (%s)", source->vertical.is_depth ? "depth" : "height",
                       unit_of_lengths(source));
    } else if (axis < source->input.choice.dim) {
        size_t length = strnlen(named->name, 60);
        while (((unsigned char)named->name[length] & 0xC0) == 0x80) { /* not within a character */
            length--;
        }
        (void)snprintf(text, size, "%.*s%s", (int)length, named->name,
                       named->kind == PLAIN ? "" : " (years)");
    } else {
        (void)snprintf(text, size, "row");
    }
}

bool share_a_unit(const loaded *source, const size_t *axes)
{
    const quantity *a = &source->input.choice.coordinates[axes[0]];
    const quantity *b = &source->input.choice.coordinates[axes[1]];
    const bool one_angle = (a->meaning >= ROLE_LONGITUDE && is_horizontal(a->meaning)) !=
                           (b->meaning >= ROLE_LONGITUDE && is_horizontal(b->meaning));
    return source->input.choice.dim > 1 && !quantity_is_time(a) && !quantity_is_time(b) &&
           (source->projection || !one_angle);
}

size_t count_true_axes(const loaded *source, const view *result)
{
    if (field_value(result, "standardised") != 0 || !share_a_unit(source, (size_t[]){0, 1})) {
        return 0;
    }
    return source->input.choice.dim > 2 && share_a_unit(source, (size_t[]){0, 2}) ? 3 : 2;
}

const char *unit_of_lengths(const loaded *source)
{
    return source->projection ? source->unit : unit_symbol(unit_of_points(source));
}
