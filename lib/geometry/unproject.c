/* The fields of a projected fit, put back on the globe according to their roles. */
#include <pointproc/projection.h>

#include "handles/result.h"
#include "runtime/names.h"

#include <math.h>
#include <string.h>

typedef struct {
    const pp_result *result;
    const pp_projection *projection;
    size_t east, north;
    double least_longitude;
} globe;

static const pp_array *array_of(const globe *self, const pp_field *field)
{
    return &self->result->arrays[field - self->result->model.method->fields];
}

/* NULL if it has none. */
static const pp_field *subject_of(const globe *self, const pp_field *field)
{
    const pp_field *fields = self->result->model.method->fields;
    size_t index = 0;
    if (field->subject && pp_names_index(PP_NAMES(fields), field->subject, &index)) {
        return &fields[index];
    }
    return NULL;
}

/* Whether the field holds points with all of their coordinates. It may be NULL. */
static bool holds_places(const globe *self, const pp_field *field)
{
    const pp_role role = pp_field_role(field);
    if (role != PP_ROLE_POSITION && role != PP_ROLE_SEGMENT && role != PP_ROLE_HULL_VERTEX) {
        return false;
    }
    const pp_array *array = array_of(self, field);
    return array->rank > 0 && array->extents[array->rank - 1] == self->result->dim;
}

/* The longitude and the latitude of a point of the plane. */
static void find_place(const globe *self, double x, double y, double *place)
{
    (void)pp_projection_inverse(self->projection, (double[]){x, y}, 1, place, NULL);
    place[0] += place[0] < self->least_longitude ? 360 : 0;
}

/* A row that was left out of the fit has zeros and not a position. Its label says so. */
static bool is_left_out(const globe *self, const pp_field *field, size_t value)
{
    const pp_field *fields = self->result->model.method->fields;
    size_t index = 0;
    if (!pp_field_is_per_point(field) || !pp_names_index(PP_NAMES(fields), "label", &index) ||
        !pp_field_is_per_point(&fields[index])) {
        return false;
    }
    const int64_t *labels = self->result->arrays[index].items;
    return labels[value / (array_of(self, field)->count / self->result->rows)] < 0;
}

static void convert_positions(const globe *self, const pp_field *field, double *values)
{
    for (size_t i = 0; i < array_of(self, field)->count; i += self->result->dim) {
        if (!is_left_out(self, field, i)) {
            double place[2];
            find_place(self, values[i + self->east], values[i + self->north], place);
            values[i + self->east] = place[0];
            values[i + self->north] = place[1];
        }
    }
}

/* The corners of the box of a position's bounds lie off its meridian and its parallel. So each
 * bound is converted by itself, with the position's other coordinate. */
static void convert_position_bounds(const globe *self, const pp_array *positions, double *bounds)
{
    const size_t dim = self->result->dim;
    for (size_t first = 0; first < positions->count; first += dim) {
        const double *point = (const double *)positions->items + first;
        for (size_t side = 0; side < 2; side++) {
            double *eastward = &bounds[2 * (first + self->east) + side];
            double *northward = &bounds[2 * (first + self->north) + side];
            double place[2];
            find_place(self, *eastward, point[self->north], place);
            *eastward = place[0];
            find_place(self, point[self->east], *northward, place);
            *northward = place[1];
        }
    }
}

/* The degrees after which a strike repeats. */
static double period_of(const globe *self, const pp_field *strikes)
{
    for (const pp_field *field = self->result->model.method->fields; field->name; field++) {
        if (field->role == PP_ROLE_DIP && subject_of(self, field) == strikes &&
            self->result->dim > 2) {
            return 360;
        }
    }
    return 180;
}

/* Turns `each` values for every strike by the angle that takes the strike to true north. A strike
 * lies in the first two coordinates, so it is a bearing only if those are the projected ones. */
static void turn_to_true_north(const globe *self, const pp_field *field, size_t each,
                               double *values)
{
    const pp_field *centres = subject_of(self, field);
    const size_t dim = self->result->dim;
    const size_t count = array_of(self, field)->count;
    if (self->north != 1 || !holds_places(self, centres) ||
        array_of(self, centres)->count != count * dim) {
        return;
    }
    const double *points = array_of(self, centres)->items;
    const double *strikes = array_of(self, field)->items;
    const double period = period_of(self, field);
    for (size_t k = 0; k < count; k++) {
        const double bearing =
            pp_projection_bearing(self->projection, points + k * dim, strikes[k]);
        const double turn = fmod(bearing + 360, period) - strikes[k];
        for (size_t i = k * each; i < (k + 1) * each; i++) {
            values[i] += turn;
        }
    }
}

static void convert(const globe *self, const pp_field *field, double *values)
{
    if (holds_places(self, field)) {
        convert_positions(self, field, values);
        return;
    }
    if (field->role == PP_ROLE_STRIKE) {
        turn_to_true_north(self, field, 1, values);
        return;
    }
    const pp_field *subject = subject_of(self, field);
    if (field->role != PP_ROLE_BOUNDS || !subject ||
        array_of(self, field)->count != 2 * array_of(self, subject)->count) {
        return;
    }
    if (holds_places(self, subject)) {
        convert_position_bounds(self, array_of(self, subject), values);
    } else if (subject->role == PP_ROLE_STRIKE) {
        turn_to_true_north(self, subject, 2, values);
    }
}

pp_status pp_result_unproject(const pp_result *result, const char *field,
                              const pp_projection *projection, size_t east, size_t north,
                              double least_longitude, double *values, size_t capacity,
                              pp_error *err)
{
    const double *planar = NULL;
    size_t count = 0;
    PP_TRY(pp_result_get_reals(result, field, &planar, &count, err));
    if (!projection || (!values && count > 0)) {
        return PP_FAIL_NULL(err, "projection or values");
    }
    if (east >= north || north >= result->dim) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT,
                       "east is %zu and north is %zu: give two of the fit's %zu coordinates, "
                       "counting from 0, with east before north",
                       east, north, result->dim);
    }
    if (!(fabs(least_longitude) <= 180)) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT,
                       "longitudes cannot start at %g: give a number from -180 to 180",
                       least_longitude);
    }
    if (capacity < count) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT,
                       "field '%s' has %zu values, but there is room for %zu: pass more", field,
                       count, capacity);
    }
    if (count > 0) {
        const pp_field *description = NULL;
        PP_TRY(pp_method_find_field(result->model.method, field, &description, err));
        memcpy(values, planar, count * sizeof *values);
        convert(&(globe){result, projection, east, north, least_longitude}, description, values);
    }
    return PP_OK;
}
