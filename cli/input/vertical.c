#include "input/vertical.h"

#include "globe.h"
#include "input/units.h"

#include <math.h>
#include <string.h>

/* No earthquake is deeper than about 700 km, so greater depths are in metres. */
#define DEEPEST_KM 800

/* Catalogues are from a third to a hundred times as wide as they are deep. With widths in metres
 * and depths in km, that reads as 300 or more. The limit lies between the two. */
#define WIDEST_ASPECT 200

interval range_of_coordinate(const table *input, size_t axis)
{
    interval range = {INFINITY, -INFINITY};
    for (size_t row = 0; row < input->n; row++) {
        if (input->fates[row] == ROW_USED) {
            range.least = fmin(range.least, input->coords[row * input->choice.dim + axis]);
            range.greatest = fmax(range.greatest, input->coords[row * input->choice.dim + axis]);
        }
    }
    return range;
}

double extent_of_coordinate(const table *input, size_t axis)
{
    const interval range = range_of_coordinate(input, axis);
    return range.greatest - range.least;
}

/* Whether the first two coordinates look like metres, given the unit of the third. */
static bool is_too_wide_for_km(const table *input, double vertical_unit)
{
    const double depth_in_km = extent_of_coordinate(input, 2) * vertical_unit / UNIT_KM;
    return depth_in_km > 0 && fmax(extent_of_coordinate(input, 0), extent_of_coordinate(input, 1)) >
                                  WIDEST_ASPECT * depth_in_km;
}

static bool is_mostly_above(const table *input, double sign, double limit)
{
    size_t used = 0;
    size_t above = 0;
    for (size_t row = 0; row < input->n; row++) {
        if (input->fates[row] == ROW_USED) {
            used++;
            above += sign * input->coords[3 * row + 2] > limit;
        }
    }
    return 2 * above > used;
}

static bool is_from_position(const table *input)
{
    return input->columns.has_third_position && input->choice.coordinates[2].column == 2;
}

/* RFC 7946 makes a position's third number a height in metres, which is negative under ground.
 * ComCat, whose events have a magType, puts a depth in km there. */
static bool is_geojson_height(const table *input)
{
    size_t column = 0;
    return is_from_position(input) &&
           columns_named(&input->columns, span_of("magType"), &column) == 0 &&
           is_mostly_above(input, -1, 0);
}

const char *vertical_column(const loaded *self)
{
    return is_from_position(&self->input) ? "GeoJSON position"
                                          : self->input.choice.coordinates[2].name;
}

double unit_of_points(const loaded *self)
{
    if (self->vertical.unit != UNIT_UNSTATED) {
        return self->vertical.unit;
    }
    if (self->projection) {
        return globe_is_sky(self) ? UNIT_UNSTATED : UNIT_KM;
    }
    return unit_of_column(&self->input.columns, self->input.choice.coordinates[0].column);
}

/* For a depth whose name states no unit, beside coordinates that are in `horizontal`. */
static double guess_depth_unit(const table *input, double horizontal)
{
    const char *name = input->choice.coordinates[2].name;
    if (horizontal == UNIT_KM && is_mostly_above(input, 1, DEEPEST_KM)) {
        complain("'%.40s' is too deep for km, and is taken as metres", name);
        return UNIT_METRE;
    }
    if (horizontal == UNIT_METRE && is_too_wide_for_km(input, UNIT_KM)) {
        complain("'%.40s' is taken as km; if it is in metres, name it depth_m", name);
        return UNIT_KM;
    }
    return horizontal;
}

static double guess_horizontal_unit(const table *input, double vertical)
{
    double unit = vertical;
    if (vertical == UNIT_KM || vertical == UNIT_METRE) {
        unit = is_too_wide_for_km(input, vertical) ? UNIT_METRE : UNIT_KM;
    }
    complain("'%.40s' and '%.40s' state no unit, and are taken as %s; a name such as x_m or x_km "
             "states one",
             input->choice.coordinates[0].name, input->choice.coordinates[1].name,
             unit_symbol(unit));
    return unit;
}

/* Where neither has a unit they are taken to share one, as they must for a dip to be right. */
static void warn_if_flat(const table *input)
{
    if (is_too_wide_for_km(input, UNIT_KM)) {
        complain("warning: the points are over %d times as wide as they are deep. If their units "
                 "differ, say so in the columns' names, as in x_m, y_m and depth_km",
                 WIDEST_ASPECT);
    }
}

static void choose_factor(loaded *self)
{
    const table *input = &self->input;
    vertical_axis *axis = &self->vertical;
    const bool height = axis->is_depth && is_geojson_height(input);
    double own = unit_of_column(&input->columns, input->choice.coordinates[2].column);
    if (height) {
        complain("the third number of each position is taken as a height in metres");
        own = UNIT_METRE;
    }
    axis->unit = unit_of_points(self);
    if (axis->is_depth && !self->projection && axis->unit == UNIT_UNSTATED) {
        if (own == UNIT_UNSTATED) {
            warn_if_flat(input);
        } else {
            axis->unit = guess_horizontal_unit(input, own);
        }
    }
    if (axis->is_depth && own == UNIT_UNSTATED) {
        own = guess_depth_unit(input, axis->unit);
    }
    axis->factor = own == UNIT_UNSTATED || axis->unit == UNIT_UNSTATED ? 1 : own / axis->unit;
    if (height) {
        axis->factor = -axis->factor;
    }
}

void vertical_convert(loaded *self)
{
    const char *fitted = self->vertical.fitted_column;
    if (!fitted || strcmp(fitted, vertical_column(self)) != 0) {
        choose_factor(self);
    }
    for (size_t row = 0; row < self->input.n; row++) {
        self->input.coords[3 * row + 2] *= self->vertical.factor;
    }
}
