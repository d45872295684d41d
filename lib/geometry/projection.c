/* Snyder (1987), Map Projections: A Working Manual, chapter 24. The ellipsoid is mapped to the
 * sphere of equal area, which is then projected. */
#include "geometry/projection.h"

#include "handles/dataset.h"
#include "runtime/error.h"
#include "runtime/points.h"
#include "runtime/scalar.h"

#include <math.h>
#include <stdlib.h>

#define RADIANS (PP_PI / 180)
#define WGS84_RADIUS 6378.137
#define WGS84_FLATTENING (1 / 298.257223563)

/* Nearer than this to a pole, in radians, the stretch is 0 over 0; its limit there is 1. */
#define POLAR_CAP 1e-7

/* Half the step that gives a bearing, as a share of the radius: 0.6 m on the Earth. A longer step
 * would curve, and a shorter one would lose digits. */
#define BEARING_STEP 1e-7

/* How far a point may be from the image of its place, in degrees: 11 m on the Earth. That allows
 * for points that were stored as floats. */
#define PLACE_SLACK 1e-4

/* The points that are compared with their places. Another projection, or the wrong coordinates,
 * would show in any of them. */
enum { CHECKED_PLACES = 64 };

enum { LATITUDE_STEPS = 7 }; /* of geodetic_latitude: enough for the 16 digits of a double */

struct pp_projection {
    double eccentricity;
    double polar_area;   /* Snyder's q at the pole */
    double radius;       /* of the sphere */
    double stretch;      /* his D, which makes the scale true at the centre */
    double longitude;    /* of the centre, in radians */
    double sine, cosine; /* of its latitude on the sphere */
};

static double zone_area(double e, double sine)
{
    return e > 0 ? (1 - e * e) * (sine / (1 - e * e * sine * sine) + atanh(e * sine) / e)
                 : 2 * sine;
}

/* The sine and the cosine of the latitude on the sphere. The cosine is not taken from the sine,
 * which would lose half of its digits near a pole. */
static void to_sphere(const pp_projection *self, double latitude, double *sine, double *cosine)
{
    const double e = self->eccentricity;
    const double s = sin(fabs(latitude));
    const double c = cos(fabs(latitude));
    const double rest = c * c / (1 + s); /* 1 - s */
    const double ratio = rest / (1 - e * e * s);
    const double z =
        e * e * ratio * ratio; /* under 0.007, so atanh(e ratio) / e is a short series */
    const double series =
        1 + z * (1 / 3.0 + z * (0.2 + z * (1 / 7.0 + z * (1 / 9.0 + z * (1 / 11.0 + z / 13)))));
    const double cap = rest * (1 + e * e * s) / (1 - e * e * s * s) + (1 - e * e) * ratio * series;
    *sine = copysign(1 - cap / self->polar_area, latitude);
    *cosine = sqrt(cap * (2 * self->polar_area - cap)) / self->polar_area;
}

static double authalic_latitude(const pp_projection *self, double latitude)
{
    double sine = 0;
    double cosine = 0;
    to_sphere(self, latitude, &sine, &cosine);
    return atan2(sine, cosine);
}

/* The two latitudes differ by under 0.005 of their distance from the equator or a pole, so each
 * step gains two digits. */
static double geodetic_latitude(const pp_projection *self, double authalic)
{
    double latitude = authalic;
    for (int step = 0; step < LATITUDE_STEPS; step++) {
        latitude = pp_clamp(latitude + authalic - authalic_latitude(self, latitude), -PP_PI / 2,
                            PP_PI / 2);
    }
    return latitude;
}

static pp_status check_count(size_t n, pp_error *err)
{
    if (n > PP_MAX_ROWS) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED, "%zu places are past the limit of %d: pass fewer", n,
                       PP_MAX_ROWS);
    }
    return PP_OK;
}

static pp_status check_places(const double *places, size_t n, pp_error *err)
{
    PP_TRY(check_count(n, err));
    for (size_t i = 0; i < n; i++) {
        if (!(fabs(places[2 * i]) <= 360 && fabs(places[2 * i + 1]) <= 90)) {
            return PP_FAIL_AT(err, PP_BAD_DATA, i,
                              "longitude %g and latitude %g are not a place: give degrees, and "
                              "check that the two are not swapped",
                              places[2 * i], places[2 * i + 1]);
        }
    }
    return PP_OK;
}

pp_status pp_projection_create(const double *places, size_t n, double radius, pp_projection **out,
                               pp_error *err)
{
    pp_error_clear(err);
    if (!places || !out || n == 0 || !(radius == 0 || (radius >= 1e-30 && radius <= 1e30))) {
        return PP_FAIL(
            err, PP_INVALID_ARGUMENT,
            "pass at least one place, a radius of 0 or from 1e-30 to 1e30, and no NULL for out");
    }
    PP_TRY(check_places(places, n, err));
    double sums[3] = {0, 0, 0};
    for (const double *place = places; place < places + 2 * n; place += 2) {
        sums[0] += cos(place[1] * RADIANS) * cos(place[0] * RADIANS);
        sums[1] += cos(place[1] * RADIANS) * sin(place[0] * RADIANS);
        sums[2] += sin(place[1] * RADIANS);
    }
    pp_projection *self = malloc(sizeof *self);
    if (!self) {
        return PP_FAIL_MEMORY(err);
    }
    const double e = radius > 0 ? 0 : sqrt(WGS84_FLATTENING * (2 - WGS84_FLATTENING));
    const double latitude = atan2(sums[2], hypot(sums[0], sums[1]));
    const double shrink = sqrt(zone_area(e, 1) / 2);
    *self = (pp_projection){e, zone_area(e, 1), shrink * (radius > 0 ? radius : WGS84_RADIUS),
                            .longitude = atan2(sums[1], sums[0])};
    to_sphere(self, latitude, &self->sine, &self->cosine);
    self->stretch =
        self->cosine > POLAR_CAP
            ? cos(latitude) / (sqrt(1 - pow(e * sin(latitude), 2)) * shrink * self->cosine)
            : 1;
    *out = self;
    return PP_OK;
}

void pp_projection_destroy(pp_projection *projection)
{
    free(projection);
}

double pp_projection_degree(const pp_projection *projection)
{
    return projection->radius * RADIANS;
}

double pp_projection_unwrap(const pp_projection *projection, double longitude)
{
    return longitude - 360 * rint((longitude - projection->longitude / RADIANS) / 360);
}

void pp_project_place(const pp_projection *projection, const double *place, double *point)
{
    double sine = 0;
    double cosine = 0;
    to_sphere(projection, place[1] * RADIANS, &sine, &cosine);
    const double longitude = place[0] * RADIANS - projection->longitude;
    const double towards = cosine * cos(longitude);
    const double east = cosine * sin(longitude);
    const double north = projection->cosine * sine - projection->sine * towards;
    const double up = projection->sine * sine + projection->cosine * towards;
    const double scale =
        projection->radius *
        (up > 0 ? sqrt(2 / (1 + up)) : sqrt(2 * (1 - up)) / pp_max(hypot(east, north), 1e-300));
    point[0] = scale * east * projection->stretch;
    point[1] = scale * north / projection->stretch;
}

pp_status pp_projection_forward(const pp_projection *projection, const double *places, size_t n,
                                double *out, pp_error *err)
{
    pp_error_clear(err);
    if (!projection || (n > 0 && (!places || !out))) {
        return PP_FAIL_NULL(err, "projection, places or out");
    }
    PP_TRY(check_places(places, n, err));
    for (size_t i = 0; i < 2 * n; i += 2) {
        pp_project_place(projection, places + i, out + i);
    }
    return PP_OK;
}

/* 1 less the cosine of the angle from the centre, from 0 to 2. */
static double versine(const pp_projection *self, const double *point)
{
    return pp_min(
        pow(hypot(point[0] / self->stretch, point[1] * self->stretch) / self->radius, 2) / 2, 2);
}

/* In radians. */
static void unproject(const pp_projection *self, const double *point, double *place)
{
    const double up = 1 - versine(self, point);
    const double scale = sqrt((1 + up) / 2) / self->radius;
    const double east = scale * point[0] / self->stretch;
    const double north = scale * point[1] * self->stretch;
    const double towards = self->cosine * up - self->sine * north;
    place[0] = remainder(self->longitude + atan2(east, towards), 2 * PP_PI);
    place[1] = geodetic_latitude(
        self, atan2(self->sine * up + self->cosine * north, hypot(east, towards)));
}

pp_status pp_projection_inverse(const pp_projection *projection, const double *points, size_t n,
                                double *out, pp_error *err)
{
    pp_error_clear(err);
    if (!projection || (n > 0 && (!points || !out))) {
        return PP_FAIL_NULL(err, "projection, points or out");
    }
    PP_TRY(check_count(n, err));
    for (size_t i = 0; i < 2 * n; i += 2) {
        if (!isfinite(points[i]) || !isfinite(points[i + 1])) {
            return PP_FAIL_AT(err, PP_BAD_DATA, i / 2,
                              "point %zu (counting from 0) is not finite: correct it", i / 2);
        }
        unproject(projection, points + i, out + i);
        out[i] /= RADIANS;
        out[i + 1] /= RADIANS;
    }
    return PP_OK;
}

/* From a step of a few metres, and the ellipsoid's two radii of curvature. */
double pp_projection_bearing(const pp_projection *projection, const double *point, double direction)
{
    if (!projection || !point || !isfinite(point[0] + point[1] + direction)) {
        return 0;
    }
    double ends[2][2];
    for (size_t end = 0; end < 2; end++) {
        const double step = (end ? BEARING_STEP : -BEARING_STEP) * projection->radius;
        unproject(projection,
                  (double[]){point[0] + step * sin(direction * RADIANS),
                             point[1] + step * cos(direction * RADIANS)},
                  ends[end]);
    }
    const double latitude = (ends[0][1] + ends[1][1]) / 2;
    const double e = projection->eccentricity;
    const double east = remainder(ends[1][0] - ends[0][0], 2 * PP_PI) * cos(latitude);
    const double north = (ends[1][1] - ends[0][1]) * (1 - e * e) / (1 - pow(e * sin(latitude), 2));
    return direction + remainder(atan2(east, north) / RADIANS - direction, 360);
}

double pp_projection_distortion(const pp_projection *projection, const double *point)
{
    return projection && point ? 2 / pp_max(2 - versine(projection, point), 1e-12) : 0;
}

static pp_status check_places_of_points(const pp_dataset *data, const pp_places *places,
                                        pp_error *err)
{
    const size_t stride = pp_groups_for(data->points.n, CHECKED_PLACES);
    for (size_t i = 0; i < data->points.n; i++) {
        const size_t row = pp_dataset_row(data, i);
        const double *place = places->degrees + 2 * row;
        const double *point = pp_point(data->points, i);
        bool agrees = fabs(place[0]) <= 360 && fabs(place[1]) <= 90;
        if (agrees && i % stride == 0) {
            double image[2];
            pp_project_place(places->projection, place, image);
            agrees = hypot(image[0] - point[places->east], image[1] - point[places->north]) <=
                     PLACE_SLACK * pp_projection_degree(places->projection);
        }
        if (!agrees) {
            return PP_FAIL_AT(
                err, PP_BAD_DATA, row,
                "row %zu (counting from 0) is not the projection of longitude %g and "
                "latitude %g: pass the places and the projection that made the points",
                row, place[0], place[1]);
        }
    }
    return PP_OK;
}

pp_status pp_dataset_set_places(pp_dataset *data, const double *places, size_t rows,
                                const pp_projection *projection, size_t east, size_t north,
                                pp_error *err)
{
    pp_error_clear(err);
    if (!data || (places && !projection)) {
        return PP_FAIL_NULL(err, "data or projection");
    }
    pp_arena memory = {0};
    pp_places *copy = NULL;
    if (places) {
        if (rows != data->rows || east >= north || north >= data->points.dim) {
            return PP_FAIL(err, PP_INVALID_ARGUMENT,
                           "give a place for each of the %zu rows, and two of the %zu coordinates, "
                           "east before north",
                           data->rows, data->points.dim);
        }
        PP_TRY(check_places_of_points(data, &(pp_places){places, projection, east, north}, err));
        const pp_places held = {pp_arena_copy(&memory, places, 2 * rows, sizeof *places),
                                pp_arena_copy(&memory, projection, 1, sizeof *projection), east,
                                north};
        copy = pp_arena_copy(&memory, &held, 1, sizeof held);
    }
    if (memory.failed) {
        pp_arena_release(&memory);
        return PP_FAIL_MEMORY(err);
    }
    pp_arena_release(&data->places_memory);
    data->places_memory = memory;
    data->places = copy;
    return PP_OK;
}
