/* Linking pieces into sheets. A sheet starts from the largest flat piece that is left. A neighbour
 * joins it only if one gently bent surface still fits them all, so a sheet cannot thicken into a
 * body, as it would if each piece had only to agree with the next. */
#include "estimators/detect/parts/parts.h"
#include "estimators/detect/parts/sharpness.h"
#include "estimators/detect/shapes/surface.h"

#include <math.h>
#include <string.h>

/* A piece is flat if it is this many times as wide as thick. */
#define FLAT 1.8
/* A flat piece may tilt this much against the sheet's plane, in radians. */
#define MOST_TILT 0.45
/* A piece may stray from the surface by this many times the thickness that they have together. */
#define MOST_STRAY 1.0
/* It may be this many times as thick as the sheet. */
#define MOST_THICKENING 3.0
/* A knot touches the sheet within this many joint standard deviations of one of its pieces. */
#define TOUCHING 3.0
/* The surface is fitted to the first so many pieces. Later ones are only tested against it. */
#define MOST_FITTED ((size_t)64)
/* Any three points lie in a plane, and a few more often nearly do. */
#define FEWEST_POINTS 7.0

enum { POINTS_PER_PIECE = 4 };

typedef struct {
    pp_division *division;
    pp_piece *pieces;
    uint32_t *taken; /* the sheet's pieces, in the order in which they joined */
    size_t count;
    pp_member *points; /* that stand for the first of those, and for a candidate */
    size_t fitted;
    pp_surface surface;
    double points_held, log_thickness; /* the second is weighted by the first */
} linker;

/* The pieces of a bent line are flat too, but they are longer still. */
static bool is_flat(const pp_piece *piece)
{
    const double flatness = piece->sds[1] / piece->sds[2];
    return flatness >= FLAT && 1.0 * flatness * flatness >= piece->sds[0] / piece->sds[1];
}

/* Four points in the piece's own plane that have its mean and its spread there. */
static void stand_for(const pp_piece *piece, pp_member *points)
{
    for (size_t i = 0; i < POINTS_PER_PIECE; i++) {
        points[i] = (pp_member){.precision = piece->count};
        pp_piece_place(piece, (double[]){i % 2 ? 1 : -1, i / 2 ? 1 : -1, 0}, points[i].point);
    }
}

/* The root mean square distance from the surface, weighted by precision. */
static double stray_of(const pp_surface *surface, const pp_member *points, size_t count)
{
    double sum = 0;
    double weight = 0;
    for (size_t i = 0; i < count; i++) {
        const double residual = pp_surface_residual(surface, points[i].point);
        sum += points[i].precision * residual * residual;
        weight += points[i].precision;
    }
    return sqrt(sum / weight);
}

static void take(linker *self, size_t k)
{
    pp_piece *piece = &self->pieces[k];
    piece->part = (uint32_t)self->division->parts.count + 1;
    self->taken[self->count++] = (uint32_t)k;
    if (is_flat(piece)) {
        self->points_held += piece->count;
        self->log_thickness += piece->count * log(piece->sds[2]);
    }
}

static bool try_flat_piece(linker *self, const pp_piece *piece, double thickness)
{
    if (pp_acute_angle(piece->axes[2], self->surface.plane.axes[2], PP_SPACE) > MOST_TILT) {
        return false;
    }
    const size_t held = POINTS_PER_PIECE * self->fitted;
    const pp_members all = {PP_SPACE, held + POINTS_PER_PIECE, .items = self->points};
    pp_surface surface = self->surface;
    if (!pp_members_principal_axes(&all, &surface.plane)) {
        return false;
    }
    pp_surface_bend(&all, &surface);
    if (stray_of(&surface, self->points, held) > MOST_STRAY * thickness ||
        stray_of(&surface, self->points + held, POINTS_PER_PIECE) >
            MOST_STRAY * hypot(thickness, piece->sds[2])) {
        return false;
    }
    if (self->fitted < MOST_FITTED) {
        self->surface = surface;
        self->fitted++;
    }
    return true;
}

static bool may_join(linker *self, const pp_piece *host, const pp_piece *piece)
{
    const double thickness = exp(self->log_thickness / self->points_held);
    if (piece->sds[2] > MOST_THICKENING * thickness) {
        return false;
    }
    pp_member *points = self->points + POINTS_PER_PIECE * self->fitted;
    stand_for(piece, points);
    if (is_flat(piece) && try_flat_piece(self, piece, thickness)) {
        return true;
    }
    /* A knot or a streak lies within the sheet's scatter, and does not change its surface. */
    return is_flat(host) && pp_piece_separation(host, piece) < TOUCHING * TOUCHING &&
           stray_of(&self->surface, points, POINTS_PER_PIECE) < 2.0 * thickness;
}

static void link_from(linker *self, size_t seed)
{
    const pp_graph *graph = &self->division->scene->neighbours;
    *self =
        (linker){self->division,         self->pieces, self->taken,
                 .points = self->points, .fitted = 1,  .surface = {.plane = self->pieces[seed]}};
    stand_for(&self->pieces[seed], self->points);
    take(self, seed);
    /* A piece that failed may fit once the surface has grown, so there is a second pass. */
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t next = 0; next < self->count; next++) {
            const size_t host = self->taken[next];
            for (size_t i = graph->starts[host]; i < graph->starts[host + 1]; i++) {
                const pp_piece *piece = &self->pieces[graph->neighbours[i]];
                if (piece->feature && !piece->part && may_join(self, &self->pieces[host], piece)) {
                    take(self, graph->neighbours[i]);
                }
            }
        }
    }
    PP_PUSH(&self->division->parts, pp_part, (pp_part){.kind = PP_SHEET});
}

pp_status pp_link_sheets(pp_division *division)
{
    const pp_scene *scene = division->scene;
    const size_t count = scene->fit->pieces.count;
    linker self = {division, pp_fit_pieces(scene->fit), PP_NEW(scene->memory, uint32_t, count),
                   .points =
                       PP_NEW(scene->memory, pp_member, POINTS_PER_PIECE * (MOST_FITTED + 1))};
    pp_ranked *seeds = PP_NEW(scene->memory, pp_ranked, count);
    const double diffuse = pp_least_diffuse_scatter(scene, 2);
    size_t seed_count = 0;
    for (size_t k = 0; k < count && !scene->memory->failed; k++) {
        const pp_piece *piece = &self.pieces[k];
        if (piece->feature && piece->count > FEWEST_POINTS && is_flat(piece) &&
            piece->sds[2] < diffuse && !pp_is_layer(scene, piece) && pp_is_crest(scene, k, 2) &&
            !pp_is_fringe(scene, k, k + 1, 2)) {
            seeds[seed_count++] = (pp_ranked){piece->count * log(piece->sds[1] / piece->sds[2]), k};
        }
    }
    pp_sort_ranked(seeds, seed_count);
    for (size_t i = 0; i < seed_count && !scene->memory->failed; i++) {
        PP_TRY(pp_job_check(scene->fit->job));
        if (!self.pieces[seeds[i].index].part) {
            link_from(&self, seeds[i].index);
        }
    }
    return scene->memory->failed ? PP_FAIL_MEMORY(scene->fit->job->err) : PP_OK;
}
