/* Making curves of chains of strands. The chain with the most points comes first, and takes the
 * knots and the lesser strands that lie on it. */
#include "estimators/detect/parts/parts.h"
#include "estimators/detect/parts/sharpness.h"
#include "estimators/detect/parts/strands.h"

#include <math.h>
#include <string.h>

/* A curve's length is at least this many standard deviations of its scatter, which is about four
 * times its width. One that is thicker than the pattern's usual must be longer in proportion, up to
 * so many times. */
#define LEAST_LENGTH 14.0
#define MOST_LENGTHENING 1.7
/* A piece lies on a curve within this many standard deviations of the curve's scatter. */
#define ON_CURVE 2.5
/* A piece more than this many times as thick is not on it but around it. */
#define MOST_THICKENING 4.0

/* A strand that is this many times as thin is a curve of its own. */
#define MOST_THINNING 2.5
/* A knot may lie this share of a thin curve's length past its end, and aside by this share of that
 * distance. */
#define KNOT_REACH 0.4
#define KNOT_SPLAY 0.25

typedef struct {
    pp_division *division;
    pp_piece *pieces;
    const pp_strand *strands;
    uint32_t *members; /* the pieces of the chain at hand, in order */
    size_t count;
    uint8_t *in_strand; /* for each piece */
    double usual_scatter;
} linker;

static const pp_strand_end *end_at(const linker *self, size_t end)
{
    return &self->strands[end / 2].ends[end % 2];
}

/* Lists the pieces that have no part, from one end of a chain. Returns its other end, and writes
 * whether the chain is closed. */
static size_t walk(linker *self, size_t first, bool *closed)
{
    self->count = 0;
    for (size_t entry = first;; entry = end_at(self, entry ^ 1)->partner) {
        const pp_strand *strand = &self->strands[entry / 2];
        for (size_t i = 0; i < strand->end - strand->begin; i++) {
            const size_t k = entry % 2 ? strand->end - 1 - i : strand->begin + i;
            if (!self->pieces[k].part) {
                self->members[self->count++] = (uint32_t)k;
            }
        }
        const size_t next = end_at(self, entry ^ 1)->partner;
        if (next == PP_NO_END || next == first) {
            *closed = next == first;
            return entry ^ 1;
        }
    }
}

/* Where two strands overlap, this passes over the points that would double back. */
static void add_node(pp_curve *course, const double *point)
{
    double ahead = 0;
    for (size_t j = 0; j < course->dim && course->count >= 2; j++) {
        const double last = course->nodes[course->count - 1][j];
        ahead += (point[j] - last) * (last - course->nodes[course->count - 2][j]);
    }
    if (ahead < 0) {
        return;
    }
    memcpy(course->nodes[course->count++], point, sizeof course->nodes[0]);
}

/* The polyline through the chain's tips and the means of its pieces, or of an even sample of them.
 */
static pp_curve trace_course(linker *self, size_t first)
{
    pp_curve course = {.dim = self->pieces->dim};
    const size_t last = walk(self, first, &course.closed);
    const size_t taken = pp_min_size(self->count, PP_CURVE_NODES - 2);
    if (!course.closed) {
        add_node(&course, end_at(self, first)->tip);
    }
    double points = 0;
    double log_scatter = 0;
    for (size_t i = 0; i < taken; i++) {
        const pp_piece *piece =
            &self->pieces[self->members[(2 * i + 1) * self->count / (2 * taken)]];
        add_node(&course, piece->mean);
        points += piece->count;
        log_scatter += piece->count * log(piece->sds[1]);
    }
    if (!course.closed) {
        add_node(&course, end_at(self, last)->tip);
    }
    course.scatter.value = taken > 0 ? exp(log_scatter / points) : 0;
    return course;
}

/* Whether a round piece lies within `radius` of the course, or all of a strand, or at least half of
 * a slender piece that is no strand. */
static bool lies_on(const pp_curve *course, const pp_piece *piece, bool in_strand, double radius,
                    double reach)
{
    const double spacing = pp_is_slender(piece) ? 1 : 0;
    size_t near = 0;
    for (int along = -1; along <= 1; along++) {
        double point[PP_SPACE] = {0};
        pp_piece_place(piece, (double[PP_SPACE]){spacing * along}, point);
        const pp_foot foot = pp_curve_foot(course, point);
        const double ahead = in_strand ? 0 : pp_min(fabs(foot.overshoot), reach);
        near +=
            sqrt(pp_max(foot.squared_distance - ahead * ahead, 0)) < radius + KNOT_SPLAY * ahead;
    }
    return near >= (in_strand ? 3 : 2);
}

/* `scatter` is the curve's, at the host. */
static bool may_take(const linker *self, const pp_curve *course, const pp_piece *host, size_t k,
                     double scatter)
{
    const pp_piece *piece = &self->pieces[k];
    if (piece->part || !piece->feature ||
        (piece->feature != host->feature && !pp_is_thin(self->division->scene, scatter))) {
        return false;
    }
    if (self->in_strand[k] && (piece->band || piece->sds[1] < scatter / MOST_THINNING)) {
        return false;
    }
    return piece->sds[1] <
           MOST_THICKENING * (pp_is_slender(piece) ? course->scatter.value : scatter);
}

static void take_neighbours(const linker *self, const pp_curve *course, size_t host)
{
    const pp_scene *scene = self->division->scene;
    const pp_graph *graph = &scene->neighbours;
    const double scatter = pp_max(self->pieces[host].sds[1], course->scatter.value);
    const double reach = pp_is_thin(scene, scatter) ? KNOT_REACH * pp_curve_length(course) : 0;
    for (size_t i = graph->starts[host]; i < graph->starts[host + 1]; i++) {
        const size_t k = graph->neighbours[i];
        pp_piece *piece = &self->pieces[k];
        if (may_take(self, course, &self->pieces[host], k, scatter) &&
            lies_on(course, piece, self->in_strand[k], ON_CURVE * scatter + piece->sds[1], reach)) {
            piece->part = self->pieces[host].part;
        }
    }
}

/* `points` is what the whole chain holds. */
static void make_curve(linker *self, size_t first, double points)
{
    const pp_curve course = trace_course(self, first);
    const double lengthening =
        pp_clamp(course.scatter.value / self->usual_scatter, 1, MOST_LENGTHENING);
    double left = 0;
    for (size_t i = 0; i < self->count; i++) {
        left += self->pieces[self->members[i]].count;
    }
    if (2 * left < points || course.count < 3 ||
        pp_curve_length(&course) < LEAST_LENGTH * lengthening * course.scatter.value) {
        return;
    }
    pp_add_curve_part(self->division, &course);
    for (size_t i = 0; i < self->count; i++) {
        self->pieces[self->members[i]].part = (uint32_t)self->division->parts.count;
    }
    for (size_t i = 0; i < self->count; i++) {
        take_neighbours(self, &course, self->members[i]);
    }
}

/* Writes an end of each chain, scored by the chain's points, and returns how many. */
static size_t find_chains(const linker *self, size_t strands, uint8_t *seen, pp_ranked *chains)
{
    size_t count = 0;
    /* What is left after the open chains is closed. */
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t end = 0; end < 2 * strands; end++) {
            if (seen[end / 2] || (pass == 0 && end_at(self, end)->partner != PP_NO_END)) {
                continue;
            }
            chains[count] = (pp_ranked){0, end};
            for (size_t entry = end; entry != PP_NO_END && !seen[entry / 2];
                 entry = end_at(self, entry ^ 1)->partner) {
                seen[entry / 2] = 1;
                chains[count].score += self->strands[entry / 2].count;
            }
            count++;
        }
    }
    pp_sort_ranked(chains, count);
    return count;
}

pp_status pp_link_curves(pp_division *division)
{
    const pp_scene *scene = division->scene;
    pp_list strands = {.memory = scene->memory};
    pp_find_strands(scene, &strands);
    linker self = {division,
                   pp_fit_pieces(scene->fit),
                   strands.items,
                   PP_NEW(scene->memory, uint32_t, scene->fit->pieces.count),
                   0,
                   PP_NEW(scene->memory, uint8_t, scene->fit->pieces.count),
                   pp_usual_scatter(scene, 1)};
    uint8_t *seen = PP_NEW(scene->memory, uint8_t, strands.count);
    pp_ranked *chains = PP_NEW(scene->memory, pp_ranked, strands.count);
    const size_t count =
        scene->memory->failed ? 0 : find_chains(&self, strands.count, seen, chains);
    for (size_t s = 0; s < strands.count && count > 0; s++) {
        memset(self.in_strand + self.strands[s].begin, 1,
               self.strands[s].end - self.strands[s].begin);
    }
    for (size_t i = 0; i < count && !scene->memory->failed; i++) {
        PP_TRY(pp_job_check(scene->fit->job));
        make_curve(&self, chains[i].index, chains[i].score);
    }
    return scene->memory->failed ? PP_FAIL_MEMORY(scene->fit->job->err) : PP_OK;
}
