/* The geometry of each part, from the points that its pieces account for. */
#include "estimators/detect/parts/mesh.h"
#include "estimators/detect/parts/parts.h"
#include "estimators/detect/parts/sharpness.h"
#include "estimators/detect/shapes/curve.h"

#include <math.h>
#include <string.h>

/* A part with more points is measured on a sample, which its standard errors allow for. */
#define MOST_MEMBERS ((size_t)16384)
/* So many parts are measured side by side, which bounds the memory for their members. */
#define PARTS_PER_BATCH ((size_t)16)
#define CURVE_STEPS ((size_t)4)
/* Two tight pairs of events lie on a line too, so a part with fewer points gets no trace. */
#define FEWEST_ON_CURVE 6.5
/* A knot with a long tail of points is no spot. This is its greatest length over its width. */
#define LONGEST_SPOT 4.0
#define DEGREES (180 / PP_PI)
/* An angle that is not known at all is uniform over 180 degrees, and has this standard deviation.
 */
#define MOST_ANGLE_ERROR 52.0

static pp_estimate angle_of(double radians, double error, double period)
{
    const double degrees = fmod(radians * DEGREES + 2 * period, period);
    return (pp_estimate){degrees, pp_min(error * DEGREES, MOST_ANGLE_ERROR)};
}

/* The azimuth of the longest axis. In three dimensions that is the way in which it plunges, and the
 * plunge is given as the dip. `up` is 1, or -1 if the third coordinate is a depth. */
static void orient_line(const pp_members *members, const pp_piece *shape, double up, pp_part *part)
{
    const double *axis = shape->axes[0];
    const double sign = up * axis[2] > 0 ? -1 : 1;
    const double azimuth = atan2(sign * axis[0], sign * axis[1]);
    const double plunge = asin(pp_min(fabs(axis[2]), 1));
    const double aside[] = {cos(azimuth), -sin(azimuth), 0};
    const double below[] = {sin(azimuth) * sin(plunge), cos(azimuth) * sin(plunge),
                            up * cos(plunge)};
    const double error = pp_members_slope_error(members, shape->mean, axis, aside);
    /* The ends of a round shape's longest axis could lie anywhere. */
    const double roundness = shape->sds[1] * shape->sds[1] / (shape->sds[0] * shape->sds[0]);
    const double looseness = 1 / pp_max(1 - roundness, DBL_EPSILON);
    part->strike = angle_of(azimuth, looseness * error / pp_max(cos(plunge), DBL_EPSILON),
                            shape->dim == 2 ? 180 : 360);
    if (shape->dim == PP_SPACE) {
        part->dip = angle_of(
            plunge, looseness * pp_members_slope_error(members, shape->mean, axis, below), 360);
    }
}

/* The variance of the normal's tilt towards a direction in the plane. The tilts along the two
 * principal axes are independent. */
static double tilt_error(const pp_members *members, const pp_piece *plane, const double *direction)
{
    double errors[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const double ratio = plane->sds[2] / plane->sds[axis];
        const double error =
            pp_members_slope_error(members, plane->mean, plane->axes[axis], plane->axes[2]);
        errors[axis] = pp_min(error / pp_max(1 - ratio * ratio, DBL_EPSILON), PP_PI) *
                       pp_dot(plane->axes[axis], direction, PP_SPACE);
    }
    return hypot(errors[0], errors[1]);
}

/* By the right-hand rule, the upward normal points to the right of the strike. */
static void orient_plane(const pp_members *members, const pp_piece *plane, double up, pp_part *part)
{
    const double *normal = plane->axes[2];
    const double sign = up * normal[2] < 0 ? -1 : 1;
    const double strike = atan2(sign * normal[0], sign * normal[1]) - PP_PI / 2;
    const double dip = acos(pp_min(fabs(normal[2]), 1));
    const double along[] = {sin(strike), cos(strike), 0};
    const double down[] = {cos(strike) * cos(dip), -sin(strike) * cos(dip), -up * sin(dip)};
    double ends[2];
    part->strike =
        angle_of(strike, tilt_error(members, plane, along) / pp_max(sin(dip), DBL_EPSILON), 360);
    part->dip = angle_of(dip, tilt_error(members, plane, down), 360);
    part->length = pp_members_extent_along(members, plane->mean, along, ends);
    part->width = pp_members_extent_along(members, plane->mean, down, ends);
}

static bool measure_sheet(pp_division *division, const pp_members *members, double up,
                          uint32_t number)
{
    pp_part *part = &pp_division_parts(division)[number - 1];
    pp_surface surface;
    if (!pp_surface_fit(members, part->is_zone && division->scene->fit->grid.frame.has_depth,
                        &surface) ||
        pp_is_layer(division->scene, &surface.plane) ||
        !pp_mesh_sheet(division, members, &surface, number)) {
        return false;
    }
    memcpy(part->centre, surface.plane.mean, sizeof part->centre);
    part->thickness = surface.scatter;
    orient_plane(members, &surface.plane, up, part);
    return true;
}

static bool measure_curve(pp_division *division, const pp_members *members, double *work,
                          pp_part *part)
{
    pp_curve curve = pp_course_of(division, part);
    if (pp_members_weight(members) < FEWEST_ON_CURVE ||
        !pp_curve_fit(members, CURVE_STEPS, work, &curve)) {
        return false;
    }
    part->trace_size = curve.count + curve.closed;
    for (size_t i = 0; i < part->trace_size; i++) {
        PP_PUSH(&division->trace_points, pp_place, pp_place_at(curve.nodes[i % curve.count]));
    }
    part->length = curve.length;
    part->thickness = curve.scatter;
    /* That of an even band with the same scatter. */
    part->width = (pp_estimate){sqrt(12) * curve.scatter.value, sqrt(12) * curve.scatter.error};
    return true;
}

static void measure_body(const pp_members *members, const pp_piece *shape, pp_part *part)
{
    const size_t last = shape->dim - 1;
    for (size_t i = 0; i < members->count; i++) {
        pp_member *member = &members->items[i];
        const double offset = pp_piece_offset(shape, last, member->point);
        member->squared = offset * offset;
        member->blur = pp_member_blur(member, shape->dim, shape->axes[last]);
    }
    double ends[2];
    part->thickness = pp_members_scatter(members, 1, shape->sds[0]);
    part->length = pp_members_extent_along(members, shape->mean, shape->axes[0], ends);
    part->width = pp_members_extent_along(members, shape->mean, shape->axes[1], ends);
    if (part->length.value > LONGEST_SPOT * (part->width.value + part->width.error)) {
        part->kind = PP_REGION;
    }
}

/* The measuring of one part, which any thread may do. */
typedef struct {
    pp_arena memory;
    pp_members members;
    pp_piece shape;    /* at first, one of its pieces */
    pp_division drawn; /* shares the parts, but has its own traces, outlines and meshes */
} measurement;

/* `pieces` are the part's. */
static void prepare(const pp_division *division, const pp_ranked *pieces, size_t count,
                    measurement *self)
{
    pp_intensity_fit *fit = division->scene->fit;
    pp_change change = pp_change_begin(fit);
    for (size_t i = 0; i < count; i++) {
        pp_change_add(&change, &pp_fit_pieces(fit)[pieces[i].index], 1);
    }
    *self = (measurement){.shape = pp_fit_pieces(fit)[pieces[0].index], .drawn = *division};
    self->members = pp_members_of(&self->memory, &change, NULL, MOST_MEMBERS);
    pp_change_discard(&change);
    const pp_list empty = {.memory = &self->memory};
    self->drawn.trace_points = self->drawn.outline_points = empty;
    self->drawn.mesh_points = self->drawn.facets = empty;
}

/* A curve or a sheet that cannot be fitted becomes a region. */
static void measure(void *context, size_t index, size_t worker)
{
    (void)worker;
    measurement *self = (measurement *)context + index;
    const pp_members *members = &self->members;
    const uint32_t number = self->shape.part;
    pp_part *part = &pp_division_parts(&self->drawn)[number - 1];
    double *work = PP_NEW(&self->memory, double, part->kind == PP_CURVE ? pp_curve_work_size() : 0);
    if (self->memory.failed) {
        return;
    }
    const double up = self->drawn.scene->fit->grid.frame.has_depth ? -1 : 1;
    (void)pp_members_principal_axes(members, &self->shape); /* or else its piece stands for it */
    memcpy(part->centre, self->shape.mean, sizeof part->centre);
    orient_line(members, &self->shape, up, part);
    if ((part->kind == PP_SHEET && !measure_sheet(&self->drawn, members, up, number)) ||
        (part->kind == PP_CURVE && !measure_curve(&self->drawn, members, work, part))) {
        part->kind = PP_REGION;
    }
    if (part->kind == PP_SPOT || part->kind == PP_REGION) {
        measure_body(members, &self->shape, part);
    }
}

static void append_places(const pp_list *places, pp_list *all)
{
    for (size_t i = 0; i < places->count; i++) {
        PP_PUSH(all, pp_place, ((const pp_place *)places->items)[i]);
    }
}

static void append_drawn(const pp_division *drawn, pp_division *division)
{
    for (size_t i = 0; i < drawn->facets.count; i++) {
        pp_facet facet = ((const pp_facet *)drawn->facets.items)[i];
        for (size_t corner = 0; corner < 3; corner++) {
            facet.corners[corner] += (uint32_t)division->mesh_points.count;
        }
        PP_PUSH(&division->facets, pp_facet, facet);
    }
    append_places(&drawn->trace_points, &division->trace_points);
    append_places(&drawn->outline_points, &division->outline_points);
    append_places(&drawn->mesh_points, &division->mesh_points);
}

/* Releases the measurements' memory. False if that had failed. */
static bool measure_batch(pp_division *division, measurement *batch, size_t count)
{
    pp_pool_run(division->scene->fit->job->pool, count, measure, batch);
    bool failed = false;
    for (size_t i = 0; i < count; i++) {
        failed |= batch[i].memory.failed;
        append_drawn(&batch[i].drawn, division);
        pp_arena_release(&batch[i].memory);
    }
    return !failed;
}

static void number_parts(pp_division *division)
{
    pp_arena *memory = division->scene->memory;
    const pp_intensity_fit *fit = division->scene->fit;
    pp_piece *pieces = pp_fit_pieces(fit);
    const size_t count = division->parts.count;
    pp_part *old = pp_arena_copy(memory, division->parts.items, count, sizeof *old);
    pp_ranked *order = PP_NEW(memory, pp_ranked, count);
    uint32_t *numbers = PP_NEW(memory, uint32_t, count + 1);
    if (memory->failed) {
        return;
    }
    for (size_t k = 0; k < fit->pieces.count; k++) {
        if (pieces[k].part) {
            old[pieces[k].part - 1].feature = pieces[k].feature;
            order[pieces[k].part - 1].score += pieces[k].count;
        }
    }
    division->parts.count = 0;
    for (size_t p = 0; p < count; p++) {
        if (old[p].feature) {
            /* The fraction is below 1, so it orders only the parts of one feature. */
            const double fraction = 1 - 1 / log(3 + order[p].score);
            order[division->parts.count++] = (pp_ranked){fraction - old[p].feature, p};
        }
    }
    pp_sort_ranked(order, division->parts.count);
    for (size_t p = 0; p < division->parts.count; p++) {
        pp_division_parts(division)[p] = old[order[p].index];
        numbers[order[p].index + 1] = (uint32_t)p + 1;
    }
    for (size_t k = 0; k < fit->pieces.count; k++) {
        pieces[k].part = numbers[pieces[k].part];
    }
}

pp_status pp_measure_parts(pp_division *division)
{
    const pp_intensity_fit *fit = division->scene->fit;
    pp_arena *memory = division->scene->memory;
    number_parts(division);
    pp_ranked *sorted = PP_NEW(memory, pp_ranked, fit->pieces.count);
    measurement *batch = PP_NEW(memory, measurement, PARTS_PER_BATCH);
    size_t count = 0;
    for (size_t k = 0; k < fit->pieces.count && !memory->failed; k++) {
        if (pp_fit_pieces(fit)[k].part) {
            sorted[count++] = (pp_ranked){-(double)pp_fit_pieces(fit)[k].part, k};
        }
    }
    pp_sort_ranked(sorted, count);
    bool failed = memory->failed;
    for (size_t begin = 0; begin < count && !failed;) {
        PP_TRY(pp_job_check(fit->job));
        size_t size = 0;
        for (; size < PARTS_PER_BATCH && begin < count; size++) {
            const size_t end = pp_end_of_ties(sorted, begin, count);
            prepare(division, sorted + begin, end - begin, &batch[size]);
            begin = end;
        }
        failed = !measure_batch(division, batch, size) || memory->failed;
    }
    return failed ? PP_FAIL_MEMORY(fit->job->err) : PP_OK;
}
