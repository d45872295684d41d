/* Linking pieces into curves. A curve starts from the densest thin piece that is left, and grows at
 * each end by the piece that carries on best. It then takes the knots and fringes that lie on it.
 * So a main fault is traced first, and its branches become curves of their own. */
#include "estimators/detect/parts/curve.h"
#include "estimators/detect/parts/parts.h"

#include <math.h>
#include <string.h>

/* A piece has a direction if it is this many times as long as wide. */
#define SLENDER 1.8
/* A curve's length is at least this many standard deviations of its scatter, which is about 3.5
 * times its width. */
#define LEAST_LENGTH 12.0
/* The most that a curve turns from one piece to the next, in radians. It may turn half as much
 * across a gap between features. */
#define MOST_TURN 1.15
/* The most that its thickness changes from one piece to the next. */
#define MOST_THICKENING 4.0
/* A box ends sqrt(3) standard deviations from its mean. */
#define TIP 1.73
/* A piece lies on a curve within this many standard deviations of the curve's scatter. */
#define ON_CURVE 2.5
/* A knot may lie this far to the side of the curve's course, for each unit that it is ahead. */
#define KNOT_SPLAY 0.2

/* One end of a growing curve. */
typedef struct {
    size_t guide, last;         /* its last slender piece, and its last piece of any shape */
    double direction[PP_SPACE]; /* the guide's axis, pointing outward */
    double reach;               /* how far the curve goes past the guide's mean */
} curve_end;

typedef struct {
    pp_division *division;
    const pp_scene *scene;
    pp_piece *pieces;
    uint8_t *is_crest, *is_fringe;
    uint32_t *slots; /* twice as many as the pieces; the chain grows both ways from the middle */
    size_t begin, end;
    uint32_t part;
} linker;

static bool is_slender(const pp_piece *piece)
{
    return piece->sds[0] >= SLENDER * piece->sds[1];
}

static double ahead_of(const linker *self, const curve_end *end, const pp_piece *piece)
{
    const pp_piece *guide = &self->pieces[end->guide];
    return pp_piece_offset(guide, 0, piece->mean) *
           pp_dot(guide->axes[0], end->direction, guide->dim);
}

static double knot_misfit(const linker *self, const curve_end *end, const pp_piece *knot)
{
    const pp_piece *guide = &self->pieces[end->guide];
    const double ahead = ahead_of(self, end, knot);
    const double aside =
        sqrt(pp_max(pp_squared_distance(guide->mean, knot->mean, knot->dim) - ahead * ahead, 0));
    const double gap = ahead - end->reach - TIP * knot->sds[0];
    const double allowed =
        guide->sds[1] + knot->sds[1] + KNOT_SPLAY * pp_max(ahead - end->reach, 0);
    if (knot->feature != self->pieces[end->last].feature || aside > 1.5 * allowed ||
        gap > guide->sds[0]) {
        return INFINITY;
    }
    return 1 + aside / allowed / 2 + pp_max(gap, 0) / guide->sds[0];
}

/* How badly a piece would carry the curve on, or INFINITY if it cannot. */
static double misfit(const linker *self, const curve_end *end, size_t k)
{
    const pp_piece *guide = &self->pieces[end->guide];
    const pp_piece *next = &self->pieces[k];
    const double thickening = fabs(log(next->sds[1] / guide->sds[1]));
    const double ahead = ahead_of(self, end, next);
    const double span = pp_piece_sd_along(next, end->direction);
    if (thickening > log(MOST_THICKENING) || ahead <= 0 || ahead + (TIP - 1) * span < end->reach) {
        return INFINITY;
    }
    if (!is_slender(next)) {
        return knot_misfit(self, end, next);
    }
    double chord[PP_SPACE] = {0};
    pp_piece_chord(guide, next, chord);
    const double turn = pp_acute_angle(guide->axes[0], chord, next->dim) +
                        pp_acute_angle(next->axes[0], chord, next->dim);
    const bool touching = next->feature == self->pieces[end->last].feature;
    if (!self->is_crest[k] || turn > (touching ? MOST_TURN : MOST_TURN / 2)) {
        return INFINITY;
    }
    const double separation = sqrt(pp_piece_separation(&self->pieces[end->last], next));
    return turn / MOST_TURN + separation / 4 + thickening / log(MOST_THICKENING) / 2;
}

/* The best of the neighbours of the end's two pieces, or SIZE_MAX. `closing` may be taken although
 * it is already in the curve. */
static size_t find_next(const linker *self, const curve_end *end, size_t closing)
{
    const pp_graph *graph = &self->scene->neighbours;
    const size_t sources[] = {end->guide, end->last};
    size_t best = SIZE_MAX;
    double least = INFINITY;
    for (size_t s = 0; s < PP_COUNT_OF(sources); s++) {
        for (size_t i = graph->starts[sources[s]]; i < graph->starts[sources[s] + 1]; i++) {
            const size_t k = graph->neighbours[i];
            const bool is_free =
                self->pieces[k].feature && !self->pieces[k].part && !self->is_fringe[k];
            const double badness = is_free || k == closing ? misfit(self, end, k) : INFINITY;
            if (badness < least) {
                least = badness;
                best = k;
            }
        }
    }
    return best;
}

static curve_end end_at(const linker *self, size_t k, double sign)
{
    const pp_piece *piece = &self->pieces[k];
    curve_end end = {.guide = k, .last = k, .reach = TIP * piece->sds[0]};
    for (size_t j = 0; j < piece->dim; j++) {
        end.direction[j] = sign * piece->axes[0][j];
    }
    return end;
}

static void advance(const linker *self, size_t k, curve_end *end)
{
    const pp_piece *next = &self->pieces[k];
    if (is_slender(next)) {
        *end =
            end_at(self, k, pp_piece_offset(next, 0, self->pieces[end->guide].mean) > 0 ? -1 : 1);
    } else {
        end->last = k;
        end->reach = ahead_of(self, end, next) + TIP * pp_piece_sd_along(next, end->direction);
    }
}

/* Returns whether the curve closed on itself. */
static bool grow(linker *self, bool forward, curve_end *end)
{
    for (;;) {
        const size_t other_end = self->slots[forward ? self->begin : self->end - 1];
        const size_t k = find_next(self, end, self->end - self->begin >= 5 ? other_end : SIZE_MAX);
        if (k == SIZE_MAX || self->pieces[k].part) {
            return k != SIZE_MAX;
        }
        self->pieces[k].part = self->part;
        self->slots[forward ? self->end++ : --self->begin] = (uint32_t)k;
        advance(self, k, end);
    }
}

static void write_tip(const linker *self, const curve_end *end, double *point)
{
    const pp_piece *last = &self->pieces[end->last];
    for (size_t j = 0; j < last->dim; j++) {
        point[j] =
            last->mean[j] + TIP * pp_piece_sd_along(last, end->direction) * end->direction[j];
    }
}

/* The polyline through the means of the chain's pieces, or of an even sample of them. */
static void trace_course(const linker *self, const curve_end *ends, pp_curve *course)
{
    const size_t count = self->end - self->begin;
    const size_t taken = pp_min_size(count, PP_CURVE_NODES - 2);
    if (!course->closed) {
        write_tip(self, &ends[0], course->nodes[course->count++]);
    }
    double points = 0;
    double log_scatter = 0;
    for (size_t i = 0; i < taken; i++) {
        const pp_piece *piece =
            &self->pieces[self->slots[self->begin + (2 * i + 1) * count / (2 * taken)]];
        memcpy(course->nodes[course->count++], piece->mean, sizeof piece->mean);
        points += piece->count;
        log_scatter += piece->count * log(piece->sds[1]);
    }
    if (!course->closed) {
        write_tip(self, &ends[1], course->nodes[course->count++]);
    }
    course->scatter.value = exp(log_scatter / points);
}

/* The furthest that the piece's middle and its two ends are from the course. */
static double distance_from(const pp_curve *course, const pp_piece *piece)
{
    double furthest = 0;
    for (int along = -1; along <= (is_slender(piece) ? 1 : -1); along++) {
        double point[PP_SPACE] = {0};
        pp_piece_place(piece, (double[PP_SPACE]){is_slender(piece) ? along : 0}, point);
        furthest = pp_max(furthest, pp_curve_foot(course, point, false).squared_distance);
    }
    return sqrt(furthest);
}

/* A piece that lies along the curve joins it. If it is much thicker it is a diffuse fringe, which
 * can be neither this curve nor another. */
static void take_neighbours(const linker *self, const pp_curve *course, size_t host)
{
    const pp_graph *graph = &self->scene->neighbours;
    const double scatter = pp_max(self->pieces[host].sds[1], course->scatter.value);
    for (size_t i = graph->starts[host]; i < graph->starts[host + 1]; i++) {
        pp_piece *piece = &self->pieces[graph->neighbours[i]];
        if (!piece->feature || piece->part) {
            continue;
        }
        const double distance = distance_from(course, piece);
        if (piece->sds[1] > MOST_THICKENING * scatter) {
            self->is_fringe[graph->neighbours[i]] |= distance < 2.0 * piece->sds[1];
        } else if (distance < ON_CURVE * scatter + piece->sds[1] / 2) {
            piece->part = self->part;
        }
    }
}

static void link_from(linker *self, size_t seed)
{
    pp_division *division = self->division;
    self->part = self->pieces[seed].part = (uint32_t)division->parts.count + 1;
    self->begin = self->scene->fit->pieces.count;
    self->end = self->begin + 1;
    self->slots[self->begin] = (uint32_t)seed;
    curve_end ends[] = {end_at(self, seed, -1), end_at(self, seed, 1)};
    pp_curve course = {.dim = self->pieces[seed].dim};
    course.closed = grow(self, true, &ends[1]) || grow(self, false, &ends[0]);
    trace_course(self, ends, &course);
    if (pp_curve_length(&course) < LEAST_LENGTH * course.scatter.value) {
        for (size_t i = self->begin; i < self->end; i++) {
            self->pieces[self->slots[i]].part = 0;
        }
        return;
    }
    for (size_t i = self->begin; i < self->end; i++) {
        take_neighbours(self, &course, self->slots[i]);
    }
    pp_add_curve_part(division, &course);
}

pp_status pp_link_curves(pp_division *division)
{
    const pp_scene *scene = division->scene;
    const size_t count = scene->fit->pieces.count;
    linker self = {.division = division,
                   .scene = scene,
                   .pieces = pp_fit_pieces(scene->fit),
                   .is_crest = PP_NEW(scene->memory, uint8_t, count),
                   .is_fringe = PP_NEW(scene->memory, uint8_t, count),
                   .slots = PP_NEW(scene->memory, uint32_t, 2 * count)};
    pp_ranked *seeds = PP_NEW(scene->memory, pp_ranked, count);
    size_t seed_count = 0;
    for (size_t k = 0; k < count && !scene->memory->failed; k++) {
        const pp_piece *piece = &self.pieces[k];
        self.is_crest[k] = piece->feature && is_slender(piece) && pp_is_crest(scene, k, 1);
        if (self.is_crest[k]) {
            const double slenderness = 1 - piece->sds[1] / piece->sds[0];
            seeds[seed_count++] =
                (pp_ranked){piece->count / piece->sds[1] * pow(slenderness, 4), k};
        }
    }
    pp_sort_ranked(seeds, seed_count);
    for (size_t i = 0; i < seed_count && !scene->memory->failed; i++) {
        PP_TRY(pp_job_check(scene->fit->job));
        if (!self.pieces[seeds[i].index].part && !self.is_fringe[seeds[i].index]) {
            link_from(&self, seeds[i].index);
        }
    }
    return scene->memory->failed ? PP_FAIL_MEMORY(scene->fit->job->err) : PP_OK;
}
