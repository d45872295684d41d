/* Joining pieces into features. Neighbours are joined from the strongest link down, as in a merge
 * tree (Chazal et al. 2013), unless the points show a valley between what has been joined so far,
 * or the link is only a thread between two much thicker bodies. */
#include "estimators/detect/features/valley.h"

#include "numeric/disjoint_sets.h"
#include "numeric/order.h"

#include <math.h>

/* A saddle must be this many times as dense as the clutter for its two sides to touch at all. */
#define LEAST_SADDLE 1.5
/* A dip to this share of a feature's usual level is ordinary: a sum of pieces ripples that much. */
#define ORDINARY_DIP 0.8
/* A feature of N points has about N / POINTS_PER_DIP places where chance could make a dip, so a
 * valley's evidence must exceed the log of that. Pieces that carry on from each other need more. */
#define POINTS_PER_DIP 10
#define DIP_MARGIN 1.2
#define CONTINUATION_MARGIN 5
/* A piece is a thread if, spread to the bodies' thickness, it would lose more than this share of
 * its height, and be left below this share of theirs. */
#define THREAD_SHARE 0.5

/* The pieces that have been joined so far. The sums are weighted by the pieces' counts. */
typedef struct {
    double count, log_level, log_thickness;
} group;

typedef struct {
    pp_scene *scene;
    const pp_piece *pieces;
    uint32_t *parents;
    group *groups; /* at the roots */
} assembly;

/* Whether the piece is long in this direction: over twice its thickness, and near its length. */
static bool runs_along(const pp_piece *piece, const double *direction)
{
    const double sd = pp_piece_sd_along(piece, direction);
    return sd > 2 * pp_piece_thickness(piece) && sd > 0.7 * piece->sds[0];
}

/* Whether two thin pieces lie end to end. */
static bool continues(const pp_piece *a, const pp_piece *b)
{
    double chord[PP_SPACE] = {0};
    const double length = pp_piece_chord(a, b, chord);
    return length > pp_piece_sd_along(a, chord) + pp_piece_sd_along(b, chord) &&
           runs_along(a, chord) && runs_along(b, chord);
}

static bool is_thread(const pp_piece *piece, double thickness, double level)
{
    double lowering = 1;
    for (size_t j = 0; j < piece->dim; j++) {
        lowering *= pp_min(1, piece->sds[j] / thickness);
    }
    return lowering < THREAD_SHARE && piece->peak * lowering < THREAD_SHARE * level;
}

static bool are_apart(const assembly *self, pp_link pair, double saddle, const group *first,
                      const group *second)
{
    const pp_piece *a = &self->pieces[pair.a];
    const pp_piece *b = &self->pieces[pair.b];
    const bool continued = continues(a, b);
    const double clutter = pp_max(self->scene->floors[pair.a], self->scene->floors[pair.b]);
    if (!continued && saddle < LEAST_SADDLE * clutter) {
        return true;
    }
    const double level =
        exp(pp_min(first->log_level / first->count, second->log_level / second->count));
    const double thickness =
        exp(pp_min(first->log_thickness / first->count, second->log_thickness / second->count));
    if (is_thread(a, thickness, level) || is_thread(b, thickness, level)) {
        return true;
    }
    const double places = pp_max(1, pp_min(first->count, second->count) / POINTS_PER_DIP);
    const double bar = DIP_MARGIN * log(places) + (continued ? CONTINUATION_MARGIN : 0);
    return pp_valley_evidence(self->scene, pair, ORDINARY_DIP * level, thickness) > bar;
}

/* Takes the roots of two groups. */
static void unite(const assembly *self, uint32_t first, uint32_t second)
{
    group *kept = &self->groups[first];
    const group *other = &self->groups[second];
    self->parents[second] = first;
    kept->count += other->count;
    kept->log_level += other->log_level;
    kept->log_thickness += other->log_thickness;
}

static void join(const assembly *self, pp_link pair, double saddle)
{
    const uint32_t first = pp_sets_root(self->parents, pair.a);
    const uint32_t second = pp_sets_root(self->parents, pair.b);
    if (first != second &&
        !are_apart(self, pair, saddle, &self->groups[first], &self->groups[second])) {
        unite(self, first, second);
    }
}

/* In proportion to the points in a unit length of the link, at its saddle. */
static double link_strength(const pp_piece *a, const pp_piece *b, double saddle)
{
    double strength = saddle;
    for (size_t j = 1; j < a->dim; j++) {
        strength *= pp_min(a->sds[j], b->sds[j]);
    }
    return strength;
}

static void number_features(const assembly *self)
{
    pp_scene *scene = self->scene;
    pp_piece *pieces = pp_fit_pieces(scene->fit);
    for (size_t k = 0; k < scene->fit->pieces.count; k++) {
        if (pieces[k].feature && self->parents[k] == k) {
            pieces[k].feature = (uint32_t)++scene->feature_count;
        }
    }
    for (size_t k = 0; k < scene->fit->pieces.count; k++) {
        pieces[k].feature = pieces[pp_sets_root(self->parents, k)].feature;
    }
}

pp_status pp_assemble_features(pp_scene *scene)
{
    const size_t count = scene->fit->pieces.count;
    const pp_link *pairs = scene->pairs.items;
    const assembly self = {scene, pp_fit_pieces(scene->fit), PP_NEW(scene->memory, uint32_t, count),
                           PP_NEW(scene->memory, group, count)};
    double *saddles = PP_NEW(scene->memory, double, scene->pairs.count);
    pp_ranked *order = PP_NEW(scene->memory, pp_ranked, scene->pairs.count);
    if (scene->memory->failed) {
        return PP_FAIL_MEMORY(scene->fit->job->err);
    }
    pp_sets_reset(self.parents, count);
    for (size_t k = 0; k < count; k++) {
        const pp_piece *piece = &self.pieces[k];
        const double level = pp_scene_intensity(scene, k, piece->mean, pp_piece_thickness(piece));
        self.groups[k] = (group){piece->count, piece->count * log(level),
                                 piece->count * log(pp_piece_thickness(piece))};
        if (k > 0 && piece->band && piece->band == self.pieces[k - 1].band) {
            unite(&self, pp_sets_root(self.parents, k - 1), (uint32_t)k);
        }
    }
    size_t links = 0;
    for (size_t i = 0; i < scene->pairs.count; i++) {
        PP_TRY(pp_job_check(scene->fit->job));
        const pp_piece *a = &self.pieces[pairs[i].a];
        const pp_piece *b = &self.pieces[pairs[i].b];
        if (a->feature && b->feature) {
            saddles[i] = pp_saddle_intensity(scene, pairs[i]);
            order[links++] = (pp_ranked){link_strength(a, b, saddles[i]), i};
        }
    }
    pp_sort_ranked(order, links);
    for (size_t i = 0; i < links; i++) {
        PP_TRY(pp_job_check(scene->fit->job));
        join(&self, pairs[order[i].index], saddles[order[i].index]);
    }
    number_features(&self);
    return PP_OK;
}
