/* Sheets are linked first, then curves. The pieces that are left make spots and regions. */
#include "estimators/detect/parts/parts.h"

#include "numeric/disjoint_sets.h"

#include <math.h>
#include <string.h>

/* Pieces make a spot if one of them has this share of their points, and a standard deviation of
 * less than this much of the scale. */
#define SPOT_SIZE 0.125
#define SPOT_SHARE 0.7
/* A feature follows its pieces into another if they hold this share of its points. */
#define FOLLOWING_SHARE 0.3

double pp_acute_angle(const double *a, const double *b, size_t dim)
{
    return acos(pp_min(fabs(pp_dot(a, b, dim)), 1));
}

void pp_add_curve_part(pp_division *division, const pp_curve *course)
{
    PP_PUSH(&division->parts, pp_part,
            (pp_part){.kind = PP_CURVE,
                      .first_waypoint = division->waypoints.count,
                      .waypoint_count = course->count,
                      .closed = course->closed,
                      .thickness = course->scatter});
    for (size_t i = 0; i < course->count; i++) {
        PP_PUSH(&division->waypoints, pp_place, pp_place_at(course->nodes[i]));
    }
}

pp_curve pp_course_of(const pp_division *division, const pp_part *part)
{
    pp_curve course = {division->scene->fit->dim, part->waypoint_count, part->closed,
                       .scatter = part->thickness};
    const pp_place *waypoints = division->waypoints.items;
    for (size_t i = 0; i < course.count; i++) {
        memcpy(course.nodes[i], waypoints[part->first_waypoint + i].coords, sizeof course.nodes[i]);
    }
    return course;
}

/* Neighbours in one feature that have no part make one part together. */
static void group_other_pieces(pp_division *self, uint32_t *parents, double *totals)
{
    const pp_scene *scene = self->scene;
    pp_piece *pieces = pp_fit_pieces(scene->fit);
    const size_t count = scene->fit->pieces.count;
    pp_sets_reset(parents, count);
    for (size_t i = 0; i < scene->pairs.count; i++) {
        const pp_link pair = ((const pp_link *)scene->pairs.items)[i];
        if (pieces[pair.a].feature == pieces[pair.b].feature && !pieces[pair.a].part &&
            !pieces[pair.b].part) {
            parents[pp_sets_root(parents, pair.a)] = pp_sets_root(parents, pair.b);
        }
    }
    for (size_t k = 0; k < count; k++) {
        totals[pp_sets_root(parents, k)] += pieces[k].count;
        if (parents[k] == k && pieces[k].feature && !pieces[k].part) {
            PP_PUSH(&self->parts, pp_part, (pp_part){.kind = PP_REGION});
            pieces[k].part = (uint32_t)self->parts.count;
        }
    }
    for (size_t k = 0; k < count && !scene->memory->failed; k++) {
        const uint32_t root = pp_sets_root(parents, k);
        pieces[k].part = pieces[root].part;
        pp_part *part = pieces[k].part ? &pp_division_parts(self)[pieces[k].part - 1] : NULL;
        if (part && part->kind == PP_REGION && pieces[k].count > SPOT_SHARE * totals[root] &&
            pieces[k].sds[0] < SPOT_SIZE * scene->fit->grid.scale) {
            part->kind = PP_SPOT;
        }
    }
}

/* A part may run through several features. It goes to the one that has its largest piece. Another
 * feature goes with it only if the part is much of that feature, so that a thin line does not join
 * the bodies that it crosses. */
static void merge_features(const pp_division *self, uint32_t *parents)
{
    pp_piece *pieces = pp_fit_pieces(self->scene->fit);
    const size_t count = self->scene->fit->pieces.count;
    pp_arena *memory = self->scene->memory;
    double *totals = PP_NEW(memory, double, count); /* there are no more features than pieces */
    pp_ranked *heaviest = PP_NEW(memory, pp_ranked, self->parts.count + 1);
    pp_ranked *leaving = PP_NEW(memory, pp_ranked, count); /* each feature's points, and where to */
    if (memory->failed) {
        return;
    }
    for (size_t k = 0; k < count; k++) {
        if (pieces[k].feature) {
            totals[pieces[k].feature - 1] += pieces[k].count;
        }
        if (pieces[k].count > heaviest[pieces[k].part].score) {
            heaviest[pieces[k].part] = (pp_ranked){pieces[k].count, pieces[k].feature};
        }
    }
    for (size_t k = 0; k < count; k++) {
        const size_t host = heaviest[pieces[k].part].index;
        if (pieces[k].part && pieces[k].feature != host) {
            pp_ranked *own = &leaving[pieces[k].feature - 1];
            *own = (pp_ranked){own->score + pieces[k].count, host - 1};
            pieces[k].feature = (uint32_t)host;
        }
    }
    pp_sets_reset(parents, count);
    for (size_t f = 0; f < count; f++) {
        if (leaving[f].score > FOLLOWING_SHARE * totals[f]) {
            parents[pp_sets_root(parents, f)] = pp_sets_root(parents, leaving[f].index);
        }
    }
    for (size_t k = 0; k < count; k++) {
        if (pieces[k].feature) {
            pieces[k].feature = 1 + pp_sets_root(parents, pieces[k].feature - 1);
        }
    }
}

pp_status pp_divide_into_parts(pp_scene *scene, pp_division *division)
{
    const pp_list empty = {.memory = scene->memory};
    *division = (pp_division){scene, empty, empty, empty, empty, empty, empty};
    if (scene->fit->dim == PP_SPACE) {
        PP_TRY(pp_link_sheets(division));
        PP_TRY(pp_merge_zones(division));
    }
    PP_TRY(pp_link_curves(division));
    uint32_t *parents = PP_NEW(scene->memory, uint32_t, scene->fit->pieces.count);
    double *totals = PP_NEW(scene->memory, double, scene->fit->pieces.count);
    if (!scene->memory->failed) {
        merge_features(division, parents);
        group_other_pieces(division, parents, totals);
    }
    return scene->memory->failed ? PP_FAIL_MEMORY(scene->fit->job->err) : PP_OK;
}
