/* A function here that takes a geometry that is not const destroys it. Each passes on NULL, which
 * stands for a failure. */
#include "output/polygons.h"

#include "output/rings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A ring round a pole is repeated so often, and closed by way of the pole. The middle copy of the
 * map is then a whole lap from both closing edges, which a winding ring may cross. */
enum { LAPS = 4, CLOSING_POSITIONS = 3 };

typedef GEOSGeometry *overlay(GEOSContextHandle_t, const GEOSGeometry *, const GEOSGeometry *);

static GEOSGeometry *no_area(const polygon_maker *self)
{
    return GEOSGeom_createEmptyCollection_r(self->geos, GEOS_MULTIPOLYGON);
}

static GEOSGeometry *whole_map(const polygon_maker *self)
{
    return GEOSGeom_createRectangle_r(self->geos, -180, -90, 180, 90);
}

/* Drops the lines and points that an overlay leaves where two areas only touch. */
static GEOSGeometry *keep_polygons(const polygon_maker *self, GEOSGeometry *mixed)
{
    if (!mixed) {
        return NULL;
    }
    const int members = GEOSGetNumGeometries_r(self->geos, mixed);
    GEOSGeometry **kept = calloc((size_t)members + 1, sizeof(GEOSGeometry *));
    unsigned count = 0;
    bool whole = kept;
    for (int i = 0; whole && i < members; i++) {
        const GEOSGeometry *member = GEOSGetGeometryN_r(self->geos, mixed, i);
        if (GEOSGeomTypeId_r(self->geos, member) == GEOS_POLYGON &&
            !GEOSisEmpty_r(self->geos, member)) {
            kept[count] = GEOSGeom_clone_r(self->geos, member);
            whole = kept[count++];
        }
    }
    GEOSGeometry *polygons =
        whole ? GEOSGeom_createCollection_r(self->geos, GEOS_MULTIPOLYGON, kept, count) : NULL;
    for (unsigned i = 0; !whole && i < count; i++) {
        GEOSGeom_destroy_r(self->geos, kept[i]);
    }
    free((void *)kept);
    GEOSGeom_destroy_r(self->geos, mixed);
    return polygons;
}

static GEOSGeometry *combine(const polygon_maker *self, overlay *operation, GEOSGeometry *a,
                             GEOSGeometry *b)
{
    GEOSGeometry *both = a && b ? operation(self->geos, a, b) : NULL;
    GEOSGeom_destroy_r(self->geos, a);
    GEOSGeom_destroy_r(self->geos, b);
    return keep_polygons(self, both);
}

static bool is_valid(const polygon_maker *self, const GEOSGeometry *polygon)
{
    return polygon && GEOSisValid_r(self->geos, polygon) == 1;
}

static GEOSGeometry *mend(const polygon_maker *self, GEOSGeometry *polygon)
{
    if (!polygon || is_valid(self, polygon)) {
        return polygon;
    }
    GEOSGeometry *mended = NULL;
    GEOSMakeValidParams *how = GEOSMakeValidParams_create_r(self->geos);
    if (how) {
        (void)GEOSMakeValidParams_setMethod_r(self->geos, how, GEOS_MAKE_VALID_STRUCTURE);
        (void)GEOSMakeValidParams_setKeepCollapsed_r(self->geos, how, 0);
        mended = GEOSMakeValidWithParams_r(self->geos, polygon, how);
        GEOSMakeValidParams_destroy_r(self->geos, how);
    }
    GEOSGeom_destroy_r(self->geos, polygon);
    return keep_polygons(self, mended);
}

/* The polygon within a closed trace, moved so that the given copy of the map is the real one. */
static GEOSGeometry *enclose(const polygon_maker *self, trace path, int copy)
{
    if (!path.at) {
        return NULL;
    }
    if (path.count < 4) { /* a triangle, with its first corner again */
        return no_area(self);
    }
    GEOSCoordSequence *positions = GEOSCoordSeq_create_r(self->geos, (unsigned)path.count, 3);
    if (!positions) {
        return NULL;
    }
    for (unsigned i = 0; i < path.count; i++) {
        const double *at = path.at[i];
        (void)GEOSCoordSeq_setXYZ_r(self->geos, positions, i, at[0] - 360 * copy, at[1], at[2]);
    }
    GEOSGeometry *shell = GEOSGeom_createLinearRing_r(self->geos, positions);
    return shell ? GEOSGeom_createPolygon_r(self->geos, shell, NULL, 0) : NULL;
}

static GEOSGeometry *part_on_copy(const polygon_maker *self, trace path, int copy)
{
    return combine(self, GEOSIntersection_r, mend(self, enclose(self, path, copy)),
                   whole_map(self));
}

/* `turn` is 1 if the trace goes round eastward, and -1 if westward. */
static GEOSGeometry *close_over_pole(const polygon_maker *self, trace path, int turn, double pole)
{
    const size_t lap = path.count - 1;
    const size_t last = LAPS * lap;
    trace laps = {.count = last + 1 + CLOSING_POSITIONS};
    laps.at = calloc(laps.count, sizeof *laps.at);
    if (!laps.at) {
        return NULL;
    }
    for (size_t i = 0; i <= last; i++) {
        const int from_middle = (int)(i / lap) - LAPS / 2;
        memcpy(laps.at[i], path.at[i % lap], sizeof *laps.at);
        laps.at[i][0] += 360 * turn * from_middle;
    }
    const double *start = laps.at[0];
    const double closing[CLOSING_POSITIONS][3] = {{laps.at[last][0], pole, start[2]},
                                                  {start[0], pole, start[2]},
                                                  {start[0], start[1], start[2]}};
    memcpy(laps.at + last + 1, closing, sizeof closing);
    GEOSGeometry *cap = part_on_copy(self, laps, 0);
    free((void *)laps.at);
    return cap;
}

static GEOSGeometry *cut_at_antimeridian(const polygon_maker *self, trace path)
{
    double west = INFINITY;
    double east = -INFINITY;
    for (size_t i = 0; i < path.count; i++) {
        west = fmin(west, path.at[i][0]);
        east = fmax(east, path.at[i][0]);
    }
    if (west >= -180 && east <= 180) {
        return mend(self, enclose(self, path, 0));
    }
    GEOSGeometry *parts = no_area(self);
    for (int copy = copy_of_map(west); copy <= copy_of_map(east); copy++) {
        parts = combine(self, GEOSUnion_r, parts, part_on_copy(self, path, copy));
    }
    return parts;
}

/* How often a closed trace goes round the Earth's axis, eastward. */
static int count_turns(const polygon_maker *self, trace path)
{
    if (!self->frame.source->projection || !path.at) {
        return 0;
    }
    return copy_of_map(path.at[path.count - 1][0] - path.at[0][0]);
}

static GEOSGeometry *area_on_globe(const polygon_maker *self, const shape *ring, trace path)
{
    const int turn = count_turns(self, path);
    if (turn != 0) {
        const bool is_north = (turn > 0) == (ring_area(ring) > 0);
        return close_over_pole(self, path, turn, is_north ? 90 : -90);
    }
    GEOSGeometry *bounded = cut_at_antimeridian(self, path);
    if (ring_encloses(ring, self->frame.poles[0]) && ring_encloses(ring, self->frame.poles[1])) {
        return combine(self, GEOSDifference_r, whole_map(self), bounded);
    }
    return bounded;
}

static GEOSGeometry *area_within(const polygon_maker *self, const shape *ring)
{
    const trace path = trace_shape(&self->frame, ring);
    if (!path.at) {
        return NULL;
    }
    GEOSGeometry *area = self->frame.source->projection ? area_on_globe(self, ring, path)
                                                        : mend(self, enclose(self, path, 0));
    free((void *)path.at);
    return area;
}

static bool crosses_itself(const polygon_maker *self, const shape *ring)
{
    const trace path = trace_shape(&self->frame, ring);
    GEOSGeometry *polygon = count_turns(self, path) == 0 ? enclose(self, path, 0) : NULL;
    const bool crosses = polygon && !is_valid(self, polygon);
    GEOSGeom_destroy_r(self->geos, polygon);
    free((void *)path.at);
    return crosses;
}

/* From above, the upper and lower edges of a steep, bent sheet cross. Mending would join them
 * there, so the sheet is made plane instead. */
static GEOSGeometry *area_of_sheet(polygon_maker *self, const shape *outline)
{
    if (!crosses_itself(self, outline)) {
        return area_within(self, outline);
    }
    double *points = calloc(3 * outline->count, sizeof *points);
    if (!points) {
        return NULL;
    }
    shape flat = *outline;
    ring_flatten(outline, points);
    flat.points = points;
    self->flattened++;
    GEOSGeometry *area = area_within(self, &flat);
    free(points);
    return area;
}

/* The holes are joined in pairs, so that the time does not grow with the square of their number.
 * NOLINTNEXTLINE(misc-no-recursion): as deep as the logarithm of the count */
static GEOSGeometry *area_within_any(const polygon_maker *self, const shape *rings, size_t count)
{
    if (count == 1) {
        return area_within(self, rings);
    }
    const size_t half = count / 2;
    return combine(self, GEOSUnion_r, area_within_any(self, rings, half),
                   area_within_any(self, rings + half, count - half));
}

GEOSGeometry *polygons_make(polygon_maker *self, const shape *outer, const shape *holes,
                            size_t hole_count)
{
    if (self->frame.in_space) {
        return area_of_sheet(self, outer);
    }
    GEOSGeometry *area = area_within(self, outer);
    if (hole_count == 0) {
        return area;
    }
    return combine(self, GEOSDifference_r, area, area_within_any(self, holes, hole_count));
}
