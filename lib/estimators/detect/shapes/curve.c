/* Each step projects the points on the curve, and then smooths their coordinates against their
 * distance along it. The smoother is a penalised spline (Eilers and Marx 1996) on evenly spaced
 * nodes. Its penalty is on third differences, changed so that the curve's mean bend costs nothing.
 */
#include "estimators/detect/shapes/curve.h"

#include "numeric/linalg.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define MEMBERS_PER_TASK ((size_t)256)
#define FEWEST_NODES ((size_t)12)
/* A point's foot is sought near the nearest of every so many nodes. */
#define NODE_STRIDE ((size_t)3)
/* Only so many points may lie past an end, or a busy fault would lose its quiet stretches. */
#define MOST_BEYOND_END 2.0
/* Over the length. A rough course is no better than this. */
#define LEAST_ROUGH_SCATTER 0.001
/* Nodes are at least this many standard deviations of the scatter apart, and this many points. */
#define NODE_SPACING 2.0
#define POINTS_PER_NODE 2.0
/* The points at a node count as at most so many. A knot of events then cannot drag the curve, and
 * no bend much smaller than the scatter is followed. */
#define MOST_POINTS_AT_NODE 6.0
/* The penalties that are tried, from the stiffest, each this many times weaker than the last. */
#define PENALTIES ((size_t)11)
#define PENALTY_STEP 6.0
/* The stiffest penalty allows about one wave. */
#define POINTS_PER_WAVE 12.0

size_t pp_curve_work_size(void)
{
    return 2 * PP_CURVE_NODES * PP_CURVE_NODES;
}

static const double *end_of_edge(const pp_curve *curve, size_t edge)
{
    return curve->nodes[edge + 1 < curve->count ? edge + 1 : 0];
}

static double edge_length(const pp_curve *curve, size_t edge)
{
    return sqrt(pp_squared_distance(curve->nodes[edge], end_of_edge(curve, edge), curve->dim));
}

double pp_curve_length(const pp_curve *curve)
{
    double length = 0;
    for (size_t edge = 0; edge < pp_curve_edges(curve); edge++) {
        length += edge_length(curve, edge);
    }
    return length;
}

void pp_curve_at(const pp_curve *curve, double along, double *point)
{
    size_t edge = 0;
    double length = edge_length(curve, 0);
    while (along > length && edge + 1 < pp_curve_edges(curve)) {
        along -= length;
        length = edge_length(curve, ++edge);
    }
    const double share = length > 0 ? along / length : 0;
    for (size_t j = 0; j < curve->dim; j++) {
        point[j] = (1 - share) * curve->nodes[edge][j] + share * end_of_edge(curve, edge)[j];
    }
}

double pp_curve_turn(const pp_curve *curve)
{
    double turn = 0;
    const size_t corners = curve->closed ? curve->count : curve->count - 2;
    for (size_t edge = 0; edge < corners; edge++) {
        const double *a = curve->nodes[edge];
        const double *b = end_of_edge(curve, edge);
        const double *c = end_of_edge(curve, (edge + 1) % curve->count);
        turn += atan2((b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0]),
                      (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]));
    }
    return turn;
}

/* Writes the edge's vector, and returns the share of it at which the point's foot on its line lies.
 */
PP_ALWAYS_INLINE double share_of_edge(const pp_curve *curve, size_t edge, const double *point,
                                      double *step, double *offset)
{
    for (size_t j = 0; j < PP_SPACE; j++) {
        step[j] = end_of_edge(curve, edge)[j] - curve->nodes[edge][j];
        offset[j] = j < curve->dim ? point[j] - curve->nodes[edge][j] : 0;
    }
    return pp_dot(offset, step, PP_SPACE) / pp_max(pp_dot(step, step, PP_SPACE), DBL_MIN);
}

/* The foot on the nearest of `count` edges from `first` on. Its `along` is from that edge's start.
 */
static pp_foot foot_among(const pp_curve *curve, const double *point, size_t first, size_t count,
                          size_t *nearest)
{
    const size_t edges = pp_max_size(pp_curve_edges(curve), 1);
    pp_foot foot = {.squared_distance = INFINITY};
    double step[PP_SPACE] = {0};
    double offset[PP_SPACE] = {0};
    *nearest = first % edges;
    for (size_t i = 0, edge = *nearest; i < count; i++, edge = edge + 1 < edges ? edge + 1 : 0) {
        const double share = pp_clamp(share_of_edge(curve, edge, point, step, offset), 0, 1);
        double squared = 0;
        for (size_t j = 0; j < PP_SPACE; j++) {
            squared += (offset[j] - share * step[j]) * (offset[j] - share * step[j]);
        }
        if (squared < foot.squared_distance) {
            foot.squared_distance = squared;
            *nearest = edge;
        }
    }
    const double share = share_of_edge(curve, *nearest, point, step, offset);
    const double length = pp_max(sqrt(pp_dot(step, step, PP_SPACE)), DBL_MIN);
    const bool past_an_end = (*nearest == 0 && share < 0) || (*nearest + 1 == edges && share > 1);
    foot.along = pp_clamp(share, 0, 1) * length;
    foot.overshoot = past_an_end && !curve->closed ? share * length - foot.along : 0;
    for (size_t j = 0; j < PP_SPACE; j++) {
        foot.tangent[j] = step[j] / length;
    }
    return foot;
}

pp_foot pp_curve_foot(const pp_curve *curve, const double *point)
{
    size_t nearest = 0;
    pp_foot foot = foot_among(curve, point, 0, pp_curve_edges(curve), &nearest);
    for (size_t edge = 0; edge < nearest; edge++) {
        foot.along += edge_length(curve, edge);
    }
    return foot;
}

/* Looks only near the nearest of every few nodes, which must be evenly spaced. */
static pp_foot foot_on_even_curve(const pp_curve *curve, const double *point, size_t *edge)
{
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t node = 1; node < curve->count; node += NODE_STRIDE) {
        const double squared = pp_squared_distance(curve->nodes[node], point, curve->dim);
        nearest = squared < least ? node : nearest;
        least = pp_min(least, squared);
    }
    const size_t edges = pp_curve_edges(curve);
    return foot_among(curve, point, nearest + edges - NODE_STRIDE, 2 * NODE_STRIDE, edge);
}

typedef struct {
    const pp_members *members;
    const pp_curve *curve;
    double starts[PP_CURVE_NODES]; /* the distance along the curve to each edge */
} projection;

static void project_range(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const projection *self = context;
    const pp_members *members = self->members;
    const size_t dim = self->curve->dim;
    for (size_t i = begin; i < end; i++) {
        pp_member *member = &members->items[i];
        size_t edge = 0;
        const pp_foot foot = foot_on_even_curve(self->curve, member->point, &edge);
        const double all = member->error ? pp_trace(dim, member->error) : 0;
        member->along = members->slots[i].score = self->starts[edge] + foot.along + foot.overshoot;
        member->squared =
            pp_max(foot.squared_distance - foot.overshoot * foot.overshoot, 0) / (double)(dim - 1);
        member->blur =
            pp_max(all - pp_member_blur(member, dim, foot.tangent), 0) / (double)(dim - 1);
    }
}

/* Sets what the curve makes of each member, and the curve's scatter. */
static void project(const pp_members *members, pp_curve *curve)
{
    projection self = {members, curve, {0}};
    for (size_t edge = 1; edge < pp_curve_edges(curve); edge++) {
        self.starts[edge] = self.starts[edge - 1] + edge_length(curve, edge - 1);
    }
    (void)pp_job_for(&(pp_job){.pool = members->pool}, members->count, MEMBERS_PER_TASK,
                     project_range, &self);
    curve->scatter = pp_members_scatter(members, curve->dim - 1, curve->scatter.value);
}

/* The normal equations for the nodes. Coordinates are measured from `origin`. */
typedef struct {
    size_t dim, count;
    bool closed;
    double from, spacing, origin[PP_SPACE];
    double difference[4]; /* of four nodes in a row; it is 0 on a circle with the mean bend */
    double *matrix, *factor;
    double sums[PP_SPACE][PP_CURVE_NODES];
    double squares, weight, points;
} smoother;

/* The node before a member, and how far the member is towards the next. */
static size_t node_before(const smoother *self, const pp_member *member, double *share)
{
    const double place = (member->along - self->from) / self->spacing;
    const size_t node = (size_t)pp_clamp(place, 0, (double)self->count - (self->closed ? 1 : 2));
    *share = place - (double)node;
    return node;
}

static void add_members(smoother *self, const pp_members *members)
{
    const size_t count = self->count;
    double crowds[PP_CURVE_NODES] = {0};
    double share = 0;
    for (size_t i = 0; i < members->count; i++) {
        crowds[node_before(self, &members->items[i], &share)] += members->items[i].weight;
    }
    memset(self->matrix, 0, count * count * sizeof *self->matrix);
    for (size_t i = 0; i < members->count; i++) {
        const pp_member *member = &members->items[i];
        const size_t a = node_before(self, member, &share);
        const size_t b = a + 1 < count ? a + 1 : 0;
        const double weight = member->precision * pp_min(1, MOST_POINTS_AT_NODE / crowds[a]);
        self->matrix[a * count + a] += weight * (1 - share) * (1 - share);
        self->matrix[a * count + b] += weight * (1 - share) * share;
        self->matrix[b * count + a] += weight * (1 - share) * share;
        self->matrix[b * count + b] += weight * share * share;
        self->weight += weight;
        self->points += member->weight * pp_min(1, MOST_POINTS_AT_NODE / crowds[a]);
        for (size_t j = 0; j < self->dim; j++) {
            const double x = member->point[j] - self->origin[j];
            self->sums[j][a] += weight * (1 - share) * x;
            self->sums[j][b] += weight * share * x;
            self->squares += weight * x * x;
        }
    }
}

static double roughness(const smoother *self, const pp_curve *curve)
{
    double sum = 0;
    for (size_t row = 0; row < (self->closed ? self->count : self->count - 3); row++) {
        for (size_t j = 0; j < self->dim; j++) {
            double change = 0;
            for (size_t i = 0; i < 4; i++) {
                change += self->difference[i] *
                          (curve->nodes[(row + i) % self->count][j] - self->origin[j]);
            }
            sum += change * change;
        }
    }
    return sum;
}

/* Solves for the nodes under one penalty. Returns minus the log of the marginal likelihood, and
 * makes `wiggle_cost` the part of that which is the Occam factor. */
static double solve(const smoother *self, double penalty, pp_curve *curve)
{
    const double *difference = self->difference;
    const size_t count = self->count;
    const size_t rows = self->closed ? count : count - 3;
    memcpy(self->factor, self->matrix, count * count * sizeof *self->factor);
    for (size_t row = 0; row < rows; row++) {
        for (size_t i = 0; i < 16; i++) {
            self->factor[(row + i / 4) % count * count + (row + i % 4) % count] +=
                penalty * difference[i / 4] * difference[i % 4];
        }
    }
    if (!pp_cholesky(count, self->factor, 1e-14)) {
        return INFINITY;
    }
    double misfit = self->squares;
    for (size_t j = 0; j < self->dim; j++) {
        double x[PP_CURVE_NODES];
        memcpy(x, self->sums[j], count * sizeof *x);
        pp_solve_triangular(count, self->factor, false, x);
        misfit -= pp_dot(x, x, count);
        pp_solve_triangular(count, self->factor, true, x);
        for (size_t node = 0; node < count; node++) {
            curve->nodes[node][j] = self->origin[j] + x[node];
        }
    }
    double log_volume = -(double)(count - 3) * log(penalty) / 2;
    for (size_t node = 0; node < count; node++) {
        log_volume += log(self->factor[node * count + node]);
    }
    curve->wiggle_cost =
        penalty * roughness(self, curve) / 2 + (double)(self->dim - 1) * log_volume;
    return misfit / 2 + (double)(self->dim - 1) * log_volume;
}

/* Keeps the nodes of the most likely penalty. */
static bool smooth(const smoother *self, pp_curve *curve)
{
    /* This one damps even the slowest wave that the nodes can hold, which is half a period long. */
    const double penalty =
        10 * self->weight / (double)self->count * pow((double)self->count / (2 * PP_PI), 6);
    /* Each step down allows 6^(1/6) times the waves, and each wave must have its points. */
    const double most = 6 * log(pp_max(self->points / POINTS_PER_WAVE, 1)) / log(PENALTY_STEP);
    double best = INFINITY;
    double stiffest_cost = 0;
    pp_curve trial = *curve;
    trial.count = self->count;
    for (size_t i = 0; i < PENALTIES && (double)i <= most; i++) {
        const double score = solve(self, penalty / pow(PENALTY_STEP, (double)i), &trial);
        if (!isfinite(best)) {
            stiffest_cost = trial.wiggle_cost;
        }
        if (score < best) {
            trial.wiggle_cost = pp_max(trial.wiggle_cost - stiffest_cost, 0);
            best = score;
            *curve = trial;
        } else if (isfinite(best)) {
            break;
        }
    }
    return isfinite(best);
}

/* A curve in space is taken to have none. */
static double mean_curvature(const pp_curve *curve)
{
    const double corners = (double)(curve->closed ? curve->count : curve->count - 2);
    const double spacing = pp_curve_length(curve) / (double)pp_curve_edges(curve);
    return curve->dim == 2 ? pp_curve_turn(curve) / corners / spacing : 0;
}

static bool take_step(const pp_members *members, double *work, pp_curve *curve)
{
    project(members, curve);
    double ends[2];
    curve->length = pp_members_extent(members, MOST_BEYOND_END, ends);
    if (curve->closed) {
        ends[0] = 0;
        ends[1] = pp_curve_length(curve);
        curve->length = (pp_estimate){ends[1], 0};
    }
    const double nodes = pp_min(curve->length.value / (NODE_SPACING * curve->scatter.value),
                                pp_members_weight(members) / POINTS_PER_NODE);
    smoother self = {.dim = curve->dim,
                     .count = (size_t)pp_clamp(nodes, (double)FEWEST_NODES, (double)PP_CURVE_NODES),
                     .closed = curve->closed,
                     .from = ends[0]};
    self.spacing = curve->length.value / (double)(self.closed ? self.count : self.count - 1);
    const double middle = 1 + 2 * cos(mean_curvature(curve) * self.spacing);
    memcpy(self.difference, (double[]){-1, middle, -middle, 1}, sizeof self.difference);
    self.matrix = work;
    self.factor = work + PP_CURVE_NODES * PP_CURVE_NODES;
    memcpy(self.origin, curve->nodes[curve->count / 2], sizeof self.origin);
    if (!(self.spacing > 0)) {
        return false;
    }
    add_members(&self, members);
    return smooth(&self, curve);
}

static void space_evenly(pp_curve *curve)
{
    const pp_curve rough = *curve;
    curve->scatter.value =
        pp_max(rough.scatter.value, LEAST_ROUGH_SCATTER * pp_curve_length(&rough));
    curve->count =
        (size_t)pp_clamp(2 * (double)rough.count, (double)FEWEST_NODES, (double)PP_CURVE_NODES);
    const double spacing = pp_curve_length(&rough) / (double)pp_curve_edges(curve);
    for (size_t node = 0; node < curve->count; node++) {
        pp_curve_at(&rough, (double)node * spacing, curve->nodes[node]);
    }
}

bool pp_curve_fit(const pp_members *members, size_t steps, double *work, pp_curve *curve)
{
    space_evenly(curve);
    for (size_t step = 0; step < steps; step++) {
        if (!take_step(members, work, curve)) {
            return false;
        }
    }
    project(members, curve);
    curve->length.value = pp_curve_length(curve);
    return true;
}
