/* Seeds for bands that are too faint to be seen in any short stretch. Circles are drawn through
 * random triples of points, and lines through pairs (Fischler and Bolles 1981). Each is scored by
 * the points near it against those a little further off. */
#include "estimators/detect/bands/band.h"

#include "estimators/detect/search/seeds.h"

#include <math.h>

/* The points are searched in compact groups of at most this many, and only so many groups. A curve
 * with a tenth of a group's points gets a few triples of its own. */
#define GROUP ((size_t)512)
#define MOST_GROUPS ((size_t)4)
#define TRIALS ((size_t)8192)
#define TRIALS_PER_TASK ((size_t)512)
#define TRIALS_PER_LINE ((size_t)6)
/* Clutter alone gives about one trial this score. */
#define LEAST_SCORE 11.0
#define SEEDS_PER_GROUP ((size_t)10)
/* Over the group's side. A smaller circle is left to the pieces. */
#define MOST_CURVATURE 10.0
/* Half widths double from this share of the group's side. The flanks are FLANK times as wide. */
#define LEAST_WIDTH 0.004
#define FLANK 4.0

enum { WIDTHS = 5, NODES = 48 };

/* The points p for which (p - origin) . normal = curvature |p - origin|^2 / 2. */
typedef struct {
    double origin[2], normal[2], curvature;
    double width, count; /* the best half width, and the points within it beyond those expected */
} circle;

typedef struct {
    const pp_intensity_fit *fit;
    size_t count;
    float x[GROUP], y[GROUP]; /* over the side, from the first point */
    double origin[PP_SPACE], side;
    uint32_t stream;
    circle *circles;
    pp_ranked *scores;
} group;

/* With `straight`, a line through two points. */
static bool draw_circle(const group *self, pp_random *random, bool straight, circle *out)
{
    double points[3][2];
    for (size_t k = 0; k < 3; k++) {
        const size_t i = pp_random_below(random, self->count);
        points[k][0] = self->x[i];
        points[k][1] = self->y[i];
    }
    const double a[] = {points[1][0] - points[0][0], points[1][1] - points[0][1]};
    const double b[] = {points[2][0] - points[0][0], points[2][1] - points[0][1]};
    const double aa = straight ? 0 : pp_dot(a, a, 2);
    const double bb = straight ? 1 : pp_dot(b, b, 2);
    const double normal[] = {aa * b[1] - bb * a[1], bb * a[0] - aa * b[0]};
    const double length = hypot(normal[0], normal[1]);
    if (!(length > 0)) {
        return false;
    }
    *out = (circle){{points[0][0], points[0][1]},
                    {normal[0] / length, normal[1] / length},
                    .curvature = straight ? 0 : 2 * (a[0] * b[1] - a[1] * b[0]) / length};
    return fabs(out->curvature) < MOST_CURVATURE;
}

/* About the distance from the circle whose equation has these terms, for a point near it. */
static float distance_from(const float *terms, float x, float y)
{
    return fabsf(terms[0] + x * (terms[1] + terms[3] * x) + y * (terms[2] + terms[3] * y));
}

static void expand(const circle *shape, float *terms)
{
    const double *origin = shape->origin;
    terms[0] = (float)(-pp_dot(origin, shape->normal, 2) -
                       shape->curvature * pp_dot(origin, origin, 2) / 2);
    terms[1] = (float)(shape->normal[0] + shape->curvature * origin[0]);
    terms[2] = (float)(shape->normal[1] + shape->curvature * origin[1]);
    terms[3] = (float)(-shape->curvature / 2);
}

/* `defining` is the number of points that it was drawn through. */
static double score_circle(const group *self, double defining, circle *shape)
{
    float terms[4];
    expand(shape, terms);
    int within[WIDTHS] = {0};
    /* Written out, and over the whole array, so that compilers use vectors. Unused slots are NaN.
     */
    for (size_t i = 0; i < GROUP; i++) {
        const float distance = distance_from(terms, self->x[i], self->y[i]);
        within[0] += distance < (float)LEAST_WIDTH;
        within[1] += distance < (float)LEAST_WIDTH * 2;
        within[2] += distance < (float)LEAST_WIDTH * 4;
        within[3] += distance < (float)LEAST_WIDTH * 8;
        within[4] += distance < (float)LEAST_WIDTH * 16;
    }
    double best = 0;
    for (size_t w = 0; w + 2 < WIDTHS; w++) {
        const double inside = within[w] - defining;
        const double expected = (within[w + 2] - within[w] + 1) / (FLANK - 1);
        const double score = inside > 2 * expected ? pp_excess_score(inside, expected) : 0;
        if (score > best) {
            best = score;
            shape->width = LEAST_WIDTH * (double)(1U << w);
            shape->count = within[w] - expected;
        }
    }
    return best;
}

static void run_trials(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const group *self = context;
    pp_random random =
        pp_random_stream(self->fit->job->seed, PP_RANDOM_ARCS, self->stream + (uint32_t)begin);
    for (size_t i = begin; i < end; i++) {
        const bool straight = i % TRIALS_PER_LINE == 0;
        self->scores[i] = (pp_ranked){0, i};
        if (draw_circle(self, &random, straight, &self->circles[i])) {
            self->scores[i].score = score_circle(self, straight ? 2 : 3, &self->circles[i]);
        }
    }
}

/* The distance along the circle from its origin to a point near it. */
static double arc_to(const circle *shape, double x, double y)
{
    const double offset[] = {x - shape->origin[0], y - shape->origin[1]};
    const double ahead = offset[0] * shape->normal[1] - offset[1] * shape->normal[0];
    if (shape->curvature == 0) {
        return ahead;
    }
    return atan2(shape->curvature * ahead,
                 1 - shape->curvature * pp_dot(offset, shape->normal, 2)) /
           shape->curvature;
}

/* The band along the circle, without its longest empty stretch. Marks the points that it takes.
 * False if most of them were marked already. */
static bool make_band(const group *self, const circle *shape, bool *taken, pp_band *band)
{
    float terms[4];
    expand(shape, terms);
    double places[GROUP];
    size_t count = 0;
    size_t fresh = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (distance_from(terms, self->x[i], self->y[i]) < shape->width) {
            places[count++] = arc_to(shape, self->x[i], self->y[i]);
            fresh += !taken[i];
            taken[i] = true;
        }
    }
    if (2 * fresh <= count) {
        return false;
    }
    pp_sort_reals(places, count);
    const double round = 2 * PP_PI / pp_max(fabs(shape->curvature), 1e-9);
    double from = places[0];
    double length = places[count - 1] - from;
    for (size_t i = 1; i < count; i++) {
        if (round - (places[i] - places[i - 1]) < length) {
            from = places[i];
            length = round - (places[i] - places[i - 1]);
        }
    }
    /* The best half width is about 1.4 standard deviations, and holds 5 in 6 of the points. */
    *band = (pp_band){{2, NODES, .scatter = {0.7 * shape->width * self->side, 0}},
                      .rate = 1.2 * shape->count / (length * self->side)};
    for (size_t node = 0; node < NODES; node++) {
        double point[PP_SPACE] = {0};
        pp_point_on_arc(shape->origin, (double[]){shape->normal[1], -shape->normal[0]},
                        shape->curvature, from + length * (double)node / (NODES - 1), point);
        for (size_t j = 0; j < 2; j++) {
            band->curve.nodes[node][j] = self->origin[j] + self->side * point[j];
        }
    }
    return length > 0;
}

/* Takes the next points that are more likely the trend's than the pieces'. Returns the position
 * after. */
static size_t gather(group *self, size_t at)
{
    const pp_intensity_fit *fit = self->fit;
    double low[2] = {0};
    double high[2] = {0};
    pp_kdtree_point(&fit->sites.tree, at, self->origin);
    for (self->count = 0; at < fit->sites.tree.n && self->count < GROUP; at++) {
        double point[PP_SPACE] = {0};
        pp_kdtree_point(&fit->sites.tree, at, point);
        if (2 * fit->trend_at[at] > fit->total_at[at]) {
            self->x[self->count] = (float)(point[0] - self->origin[0]);
            self->y[self->count++] = (float)(point[1] - self->origin[1]);
            for (size_t j = 0; j < 2; j++) {
                low[j] = pp_min(low[j], point[j] - self->origin[j]);
                high[j] = pp_max(high[j], point[j] - self->origin[j]);
            }
        }
    }
    self->side = sqrt((high[0] - low[0]) * (high[1] - low[1]));
    for (size_t i = 0; i < GROUP; i++) {
        const bool used = i < self->count && self->side > 0;
        self->x[i] = used ? (float)(self->x[i] / self->side) : NAN;
        self->y[i] = used ? (float)(self->y[i] / self->side) : NAN;
    }
    return at;
}

pp_status pp_find_arc_seeds(const pp_intensity_fit *fit, pp_list *seeds)
{
    if (fit->sites.tree.n > MOST_GROUPS * GROUP) {
        return PP_OK;
    }
    group self = {fit, .circles = PP_NEW(seeds->memory, circle, TRIALS),
                  .scores = PP_NEW(seeds->memory, pp_ranked, TRIALS)};
    for (size_t at = 0; at < fit->sites.tree.n && !seeds->memory->failed;) {
        at = gather(&self, at);
        if (!(self.side > 0)) {
            continue;
        }
        self.stream = (uint32_t)((at + fit->pieces.count) * TRIALS);
        PP_TRY(pp_job_for(fit->job, TRIALS, TRIALS_PER_TASK, run_trials, &self));
        const size_t best = pp_keep_highest(self.scores, TRIALS, 4 * SEEDS_PER_GROUP);
        bool taken[GROUP] = {false};
        const size_t most = seeds->count + SEEDS_PER_GROUP;
        for (size_t i = 0; i < best && self.scores[i].score > LEAST_SCORE && seeds->count < most;
             i++) {
            pp_band band;
            if (make_band(&self, &self.circles[self.scores[i].index], taken, &band)) {
                PP_PUSH(seeds, pp_band, band);
            }
        }
    }
    return seeds->memory->failed ? PP_FAIL_MEMORY(fit->job->err) : PP_OK;
}
