#include "globe.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NOTABLE_DISTORTION 1.1 /* reached 35 degrees from the centre */

#define KM_PER_DEGREE 111.2
#define EDGE_SLACK 5e-4 /* km: far less than the error of any location */

enum {
    DIRECTIONS = 16, /* in which a point is moved: enough to enter all but a sharp corner */
    PROBES = 65 /* along each side of a box; odd, so that one is at the middle, where a side bulges
                   most */
};

bool globe_is_sky(const loaded *self)
{
    return strcmp(self->unit, "km") != 0;
}

double globe_length(const loaded *self, double km)
{
    return globe_is_sky(self) ? km / KM_PER_DEGREE : km;
}

/* Longitude comes before latitude, so that the plane is not mirrored. */
static void put_in_order(loaded *self)
{
    table *input = &self->input;
    const size_t east = self->east;
    for (double *point = input->coords;
         east > self->north && point < input->coords + input->n * input->choice.dim;
         point += input->choice.dim) {
        const double longitude = point[east];
        point[east] = point[self->north];
        point[self->north] = longitude;
    }
    if (east > self->north) {
        const quantity longitude = input->choice.coordinates[east];
        input->choice.coordinates[east] = input->choice.coordinates[self->north];
        input->choice.coordinates[self->north] = longitude;
        self->east = self->north;
        self->north = east;
        self->swapped = true;
    }
}

static int has_usual_name(const quantity *coordinate)
{
    return role_of(span_of(coordinate->name)) == coordinate->meaning;
}

/* Sets `unit` if two of the coordinates are to be projected. A pair with the usual names comes
 * before one such as lon_orig and lat_orig. */
static outcome find_angles(const char *asked, loaded *self)
{
    const choice *used = &self->input.choice;
    if (asked && strcmp(asked, "auto") != 0) {
        const bool forced = strcmp(asked, "equal-area") == 0 && used->dim >= 2;
        self->north = 1;
        self->unit = forced ? "km" : NULL;
        return forced || strcmp(asked, "none") == 0
                   ? DONE
                   : FAIL(BAD_USAGE, "--projection takes auto, none, or equal-area with at least "
                                     "two coordinates");
    }
    int most_usual = 0;
    for (size_t i = 0; i < used->dim; i++) {
        for (size_t j = 0; j < used->dim; j++) {
            const role first = used->coordinates[i].meaning;
            const int usual =
                has_usual_name(&used->coordinates[i]) + has_usual_name(&used->coordinates[j]);
            if ((first == ROLE_LONGITUDE || first == ROLE_ASCENSION) &&
                used->coordinates[j].meaning == first + 1 && usual >= most_usual) {
                most_usual = usual;
                self->east = i;
                self->north = j;
                self->unit = first == ROLE_LONGITUDE ? "km" : "degrees";
            }
        }
    }
    return DONE;
}

/* The centre is rounded, so that the figures in a report or a saved result give it exactly. */
static outcome make_projection(loaded *self, const double *places, size_t count, bool centred)
{
    const double radius = globe_is_sky(self) ? 180 / M_PI : 0;
    pp_error err;
    if (!centred) {
        pp_projection *first = NULL;
        TRY(from_library(pp_projection_create(places, count, radius, &first, &err), &err));
        (void)pp_projection_inverse(first, (double[]){0, 0}, 1, self->centre, NULL);
        pp_projection_destroy(first);
        self->centre[0] += radius > 0 && self->centre[0] < 0 ? 360 : 0;
        self->centre[0] = round(1e4 * self->centre[0]) / 1e4;
        self->centre[1] = round(1e4 * self->centre[1]) / 1e4;
    }
    return from_library(pp_projection_create(self->centre, 1, radius, &self->projection, &err),
                        &err);
}

/* `places` has room for every row. */
static outcome project_into(loaded *self, bool centred, double *places)
{
    const table *input = &self->input;
    size_t count = 0;
    for (size_t row = 0; row < input->n; row++) {
        const double *point = input->coords + row * input->choice.dim;
        places[2 * count] = self->places[2 * row] = point[self->east];
        places[2 * count + 1] = self->places[2 * row + 1] = point[self->north];
        if (input->fates[row] == ROW_USED &&
            !(fabs(point[self->east]) <= 360 && fabs(point[self->north]) <= 90)) {
            return FAIL(BAD_DATA,
                        "row %zu: longitude %g and latitude %g are not a place. Correct it, or "
                        "give --projection none if these are not degrees",
                        row + 1, point[self->east], point[self->north]);
        }
        count += input->fates[row] == ROW_USED;
    }
    pp_error err;
    TRY(make_projection(self, places, count, centred));
    TRY(from_library(pp_projection_forward(self->projection, places, count, places, &err), &err));
    const double *furthest = places;
    for (size_t row = 0; row < input->n; row++) {
        if (input->fates[row] == ROW_USED) {
            furthest = places[0] * places[0] + places[1] * places[1] >
                               furthest[0] * furthest[0] + furthest[1] * furthest[1]
                           ? places
                           : furthest;
            input->coords[row * input->choice.dim + self->east] = *places++;
            input->coords[row * input->choice.dim + self->north] = *places++;
        }
    }
    if (pp_projection_distortion(self->projection, furthest) > NOTABLE_DISTORTION) {
        complain("warning: the data span so much of the globe that shapes are stretched up to %.2g "
                 "times; choose a region with --where",
                 pp_projection_distortion(self->projection, furthest));
    }
    return DONE;
}

outcome globe_project(const char *asked, loaded *self)
{
    const bool centred = self->unit;
    const size_t saved[2] = {self->east, self->north};
    TRY(find_angles(asked, self));
    if (!self->unit) {
        return DONE;
    }
    if (self->east >= self->input.choice.dim || self->north >= self->input.choice.dim) {
        return FAIL(BAD_USAGE, "the fit had more coordinates: give --columns the same ones");
    }
    put_in_order(self);
    if (centred && (self->east != saved[0] || self->north != saved[1])) {
        return FAIL(BAD_USAGE,
                    "the fit had longitude and latitude as coordinates %zu and %zu: give --columns "
                    "in that order",
                    saved[0] + 1, saved[1] + 1);
    }
    const char *east = self->input.choice.coordinates[self->east].name;
    const char *north = self->input.choice.coordinates[self->north].name;
    if (strstr(east, "W)") || strstr(east, "W]") || strstr(north, "S)") || strstr(north, "S]")) {
        complain("warning: '%.40s' and '%.40s' are taken as degrees east and north; west and south "
                 "must be negative",
                 east, north);
    }
    double *places = calloc(2 * self->input.n, sizeof *places);
    self->places = calloc(2 * self->input.n, sizeof *self->places);
    const outcome status =
        places && self->places ? project_into(self, centred, places) : FAIL_MEMORY();
    free(places);
    return status;
}

void globe_admit_edges(const pp_window *window, loaded *self)
{
    const double step = globe_length(self, EDGE_SLACK);
    for (size_t row = 0; self->input.choice.dim == 2 && row < self->input.n; row++) {
        double *point = self->input.coords + 2 * row;
        uint8_t inside = self->input.fates[row] != ROW_USED;
        for (int way = 0; way <= DIRECTIONS && !inside; way++) {
            const double turn = 2 * M_PI * way / DIRECTIONS;
            const double moved[2] = {point[0] + (way > 0) * step * cos(turn),
                                     point[1] + (way > 0) * step * sin(turn)};
            if (pp_window_contains(window, moved, 1, 2, &inside, NULL) == PP_OK && inside) {
                memcpy(point, moved, sizeof moved);
            }
        }
    }
}

const char *globe_angle_name(const loaded *self, bool north)
{
    static const char *const names[2][2] = {{"right ascension", "declination"},
                                            {"longitude", "latitude"}};
    return names[!globe_is_sky(self)][north];
}

/* From a grid of probes, since the extremes of a box about a pole are not on its edge. */
void globe_bounds(const loaded *source, const double *box, double *bounds)
{
    memcpy(bounds, (double[]){INFINITY, -INFINITY, INFINITY, -INFINITY}, 4 * sizeof *bounds);
    for (size_t row = 0; row < PROBES; row++) {
        for (size_t column = 0; column < PROBES; column++) {
            double place[2] = {box[0] + (box[1] - box[0]) * (double)column / (PROBES - 1),
                               box[2] + (box[3] - box[2]) * (double)row / (PROBES - 1)};
            (void)pp_projection_inverse(source->projection, place, 1, place, NULL);
            place[0] = source->centre[0] + remainder(place[0] - source->centre[0], 360);
            for (size_t j = 0; j < 2; j++) {
                bounds[2 * j] = fmin(bounds[2 * j], place[j]);
                bounds[2 * j + 1] = fmax(bounds[2 * j + 1], place[j]);
            }
        }
    }
    const double turn = bounds[0] < -180 ? 360 : 0;
    bounds[0] += turn;
    bounds[1] += turn;
}
