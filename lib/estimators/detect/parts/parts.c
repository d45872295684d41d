/* Dividing features into parts. Thin pieces that carry on from each other make curves, and flat
 * ones that lie in one plane make sheets. Every other piece goes with the part that it overlaps
 * most. */
#include "estimators/detect/features/scene.h"

#include "engines/gaussian/gaussian.h"
#include "numeric/disjoint_sets.h"
#include "numeric/order.h"

#include <math.h>

/* A piece is thin or flat where one axis is this many times the next. */
#define SLENDER 2.5
/* The most that a curve turns from one piece to the next, and that a sheet tilts, in radians. */
#define MOST_TURN 1.0
#define MOST_TILT 0.3

typedef struct {
    pp_scene *scene;
    pp_piece *pieces;
    uint32_t *parents;
    uint8_t *ends_taken; /* two for each piece */
    pp_part_kind *kinds; /* at the roots */
    pp_ranked *order;    /* a slot for each pair */
} division;

static pp_part_kind kind_of(const pp_piece *piece)
{
    const double flatness = piece->dim == 3 ? piece->sds[1] / piece->sds[2] : 1;
    if (flatness >= SLENDER && flatness * flatness >= piece->sds[0] / piece->sds[1]) {
        return PP_SHEET;
    }
    return piece->sds[0] >= SLENDER * piece->sds[1] ? PP_CURVE : PP_SPOT;
}

/* The angle between two lines, given by unit vectors. */
static double angle_between(const double *a, const double *b, size_t dim)
{
    return acos(pp_min(fabs(pp_dot(a, b, dim)), 1));
}

/* How badly two pieces of one kind fit together: below 1 if they belong to one part. */
static double misfit(const pp_piece *a, const pp_piece *b, pp_part_kind kind)
{
    const size_t dim = a->dim;
    const double length = sqrt(pp_squared_distance(a->mean, b->mean, dim));
    double chord[PP_SPACE] = {0};
    for (size_t j = 0; j < dim; j++) {
        chord[j] = (b->mean[j] - a->mean[j]) / length;
    }
    if (!(length > 0)) {
        return INFINITY;
    }
    if (kind == PP_CURVE) {
        return (angle_between(a->axes[0], chord, dim) + angle_between(b->axes[0], chord, dim)) /
               MOST_TURN;
    }
    const double offset =
        length * pp_max(fabs(pp_dot(a->axes[2], chord, dim)), fabs(pp_dot(b->axes[2], chord, dim)));
    return pp_max(angle_between(a->axes[2], b->axes[2], dim) / MOST_TILT,
                  offset / (a->sds[2] + b->sds[2] + length * MOST_TILT / 2));
}

/* The flag for the end of piece `k` that faces the other. */
static uint8_t *facing_end(const division *self, size_t k, size_t other)
{
    return &self->ends_taken[2 * k +
                             (pp_piece_score(&self->pieces[k], 0, self->pieces[other].mean) > 0)];
}

static bool in_one_feature(const division *self, pp_link pair)
{
    return self->pieces[pair.a].feature &&
           self->pieces[pair.a].feature == self->pieces[pair.b].feature;
}

/* Links the best fitting pairs first. A curve does not branch, so each end is used once. */
static void link_slender_pieces(const division *self)
{
    const pp_link *pairs = self->scene->pairs.items;
    size_t count = 0;
    for (size_t i = 0; i < self->scene->pairs.count; i++) {
        const pp_part_kind kind = self->kinds[pairs[i].a];
        if (in_one_feature(self, pairs[i]) && kind != PP_SPOT && kind == self->kinds[pairs[i].b]) {
            const pp_piece *a = &self->pieces[pairs[i].a];
            const pp_piece *b = &self->pieces[pairs[i].b];
            const double badness = misfit(a, b, kind);
            if (badness < 1) {
                self->order[count++] = (pp_ranked){-badness - pp_piece_separation(a, b) / 20, i};
            }
        }
    }
    pp_sort_ranked(self->order, count);
    for (size_t i = 0; i < count; i++) {
        const pp_link pair = pairs[self->order[i].index];
        uint8_t *a_end = facing_end(self, pair.a, pair.b);
        uint8_t *b_end = facing_end(self, pair.b, pair.a);
        if (self->kinds[pair.a] == PP_SHEET || (!*a_end && !*b_end)) {
            *a_end = *b_end = 1;
            self->parents[pp_sets_root(self->parents, pair.a)] =
                pp_sets_root(self->parents, pair.b);
        }
    }
}

/* Joins the closest pairs first, but never two curves or sheets. */
static void attach_other_pieces(const division *self)
{
    const pp_link *pairs = self->scene->pairs.items;
    size_t count = 0;
    for (size_t i = 0; i < self->scene->pairs.count; i++) {
        if (in_one_feature(self, pairs[i])) {
            self->order[count++] = (pp_ranked){
                -pp_piece_separation(&self->pieces[pairs[i].a], &self->pieces[pairs[i].b]), i};
        }
    }
    pp_sort_ranked(self->order, count);
    for (size_t i = 0; i < count; i++) {
        const uint32_t a = pp_sets_root(self->parents, pairs[self->order[i].index].a);
        const uint32_t b = pp_sets_root(self->parents, pairs[self->order[i].index].b);
        const bool a_slender = self->kinds[a] == PP_CURVE || self->kinds[a] == PP_SHEET;
        const bool b_slender = self->kinds[b] == PP_CURVE || self->kinds[b] == PP_SHEET;
        if (a == b || (a_slender && b_slender)) {
            continue;
        }
        self->parents[a_slender ? b : a] = a_slender ? a : b;
        if (!a_slender && !b_slender) {
            self->kinds[b] = PP_REGION;
        }
    }
}

static pp_status number_parts(const division *self)
{
    pp_scene *scene = self->scene;
    const size_t count = scene->fit->pieces.count;
    double *sizes = PP_NEW(scene->memory, double, count);
    pp_ranked *roots = PP_NEW(scene->memory, pp_ranked, count);
    scene->parts = PP_NEW(scene->memory, pp_part, count);
    if (scene->memory->failed) {
        return PP_FAIL_MEMORY(scene->fit->job->err);
    }
    for (size_t k = 0; k < count; k++) {
        sizes[pp_sets_root(self->parents, k)] += self->pieces[k].count;
    }
    for (size_t k = 0; k < count; k++) {
        if (self->pieces[k].feature && self->parents[k] == k) {
            /* The fraction is below 1, so it orders only the parts of one feature. */
            const double fraction = 1 - 1 / log(3 + sizes[k]);
            roots[scene->part_count++] = (pp_ranked){fraction - self->pieces[k].feature, k};
        }
    }
    pp_sort_ranked(roots, scene->part_count);
    for (size_t i = 0; i < scene->part_count; i++) {
        pp_piece *root = &self->pieces[roots[i].index];
        root->part = (uint32_t)i + 1;
        scene->parts[i] = (pp_part){.feature = root->feature, .kind = self->kinds[roots[i].index]};
    }
    for (size_t k = 0; k < count; k++) {
        pp_piece *piece = &self->pieces[k];
        const uint32_t root = pp_sets_root(self->parents, k);
        piece->part = self->pieces[root].part;
        for (size_t j = 0; piece->part && j < piece->dim; j++) {
            scene->parts[piece->part - 1].centre[j] += piece->count / sizes[root] * piece->mean[j];
        }
    }
    return PP_OK;
}

pp_status pp_divide_into_parts(pp_scene *scene)
{
    pp_arena *memory = scene->memory;
    const size_t count = scene->fit->pieces.count;
    const division self = {scene,
                           pp_fit_pieces(scene->fit),
                           PP_NEW(memory, uint32_t, count),
                           PP_NEW(memory, uint8_t, 2 * count),
                           PP_NEW(memory, pp_part_kind, count),
                           PP_NEW(memory, pp_ranked, scene->pairs.count)};
    if (memory->failed) {
        return PP_FAIL_MEMORY(scene->fit->job->err);
    }
    pp_sets_reset(self.parents, count);
    for (size_t k = 0; k < count; k++) {
        self.kinds[k] = kind_of(&self.pieces[k]);
    }
    link_slender_pieces(&self);
    attach_other_pieces(&self);
    return number_parts(&self);
}
