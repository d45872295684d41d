/* Each step projects the points on the curve, and then smooths their coordinates against their
 * distance along it. The smoother is a penalised spline (Eilers and Marx 1996) on evenly spaced
 * nodes. Its penalty is on third differences, so that a steady bend costs almost nothing. */
#include "estimators/detect/parts/curve.h"

#include "numeric/linalg.h"

#include <math.h>
#include <string.h>

#define FEWEST_NODES ((size_t)12)
/* Nodes are at least this many standard deviations of the scatter apart, and this many points. */
#define NODE_SPACING 2.0
#define POINTS_PER_NODE 2.0
/* The points at a node count as at most so many. A knot of events then cannot drag the curve, and
 * no bend much smaller than the scatter is followed. */
#define MOST_POINTS_AT_NODE 6.0
/* The penalties that are tried, from the stiffest, each this many times weaker than the last. */
#define PENALTIES ((size_t)9)
#define PENALTY_STEP 6.0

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

pp_foot pp_curve_foot(const pp_curve *curve, const double *point, bool prolonged)
{
    const size_t dim = curve->dim;
    const size_t edges = pp_curve_edges(curve);
    pp_foot foot = {.squared_distance = INFINITY};
    double start = 0;
    for (size_t edge = 0; edge < edges; edge++) {
        double step[PP_SPACE] = {0};
        double offset[PP_SPACE] = {0};
        for (size_t j = 0; j < dim; j++) {
            step[j] = end_of_edge(curve, edge)[j] - curve->nodes[edge][j];
            offset[j] = point[j] - curve->nodes[edge][j];
        }
        const double length = sqrt(pp_dot(step, step, PP_SPACE));
        const double reach = length > 0 ? pp_dot(offset, step, PP_SPACE) / length : 0;
        const double along = pp_clamp(reach, 0, length);
        const double across = pp_max(pp_dot(offset, offset, PP_SPACE) - reach * reach, 0);
        const double squared = across + (reach - along) * (reach - along);
        if (squared < foot.squared_distance && length > 0) {
            foot = (pp_foot){
                start + along, squared, {step[0] / length, step[1] / length, step[2] / length}, 0};
            const bool past_an_end =
                (edge == 0 && reach < 0) || (edge + 1 == edges && reach > length);
            foot.overshoot = past_an_end && !curve->closed ? reach - along : 0;
        }
        start += length;
    }
    if (prolonged) {
        foot.along += foot.overshoot;
        foot.squared_distance = pp_max(foot.squared_distance - foot.overshoot * foot.overshoot, 0);
    }
    return foot;
}

/* Sets what the curve makes of each member, and the curve's scatter. */
static void project(const pp_members *members, pp_curve *curve)
{
    const size_t dim = curve->dim;
    for (size_t i = 0; i < members->count; i++) {
        pp_member *member = &members->items[i];
        const pp_foot foot = pp_curve_foot(curve, member->point, true);
        const double all = member->error ? pp_trace(dim, member->error) : 0;
        member->along = members->slots[i].score = foot.along;
        member->squared = foot.squared_distance / (double)(dim - 1);
        member->blur =
            pp_max(all - pp_member_blur(member, dim, foot.tangent), 0) / (double)(dim - 1);
    }
    curve->scatter = pp_members_scatter(members, dim - 1, curve->scatter.value);
}

/* The normal equations for the nodes. Coordinates are measured from `origin`. */
typedef struct {
    size_t dim, count;
    bool closed;
    double from, spacing, origin[PP_SPACE];
    double *matrix, *factor;
    double sums[PP_SPACE][PP_CURVE_NODES];
    double squares, weight;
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
        for (size_t j = 0; j < self->dim; j++) {
            const double x = member->point[j] - self->origin[j];
            self->sums[j][a] += weight * (1 - share) * x;
            self->sums[j][b] += weight * share * x;
            self->squares += weight * x * x;
        }
    }
}

/* Solves for the nodes under one penalty. Returns minus the log of the marginal likelihood, and
 * writes the part of that which is the Occam factor. */
static double solve(const smoother *self, double penalty, pp_curve *curve)
{
    static const double difference[] = {-1, 3, -3, 1};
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
    double log_volume = -(double)(self->closed ? count - 1 : rows) * log(penalty) / 2;
    for (size_t node = 0; node < count; node++) {
        log_volume += log(self->factor[node * count + node]);
    }
    return misfit / 2 + (double)(self->dim - 1) * log_volume;
}

/* Keeps the nodes of the most likely penalty. */
static bool smooth(const smoother *self, pp_curve *curve)
{
    /* This one damps even the slowest wave that the nodes can hold, which is half a period long. */
    double penalty =
        10 * self->weight / (double)self->count * pow((double)self->count / (2 * PP_PI), 6);
    double best = INFINITY;
    pp_curve trial = *curve;
    trial.count = self->count;
    for (size_t i = 0; i < PENALTIES; i++, penalty /= PENALTY_STEP) {
        const double score = solve(self, penalty, &trial);
        if (score < best) {
            best = score;
            *curve = trial;
        } else if (isfinite(best)) {
            break;
        }
    }
    return isfinite(best);
}

static bool take_step(const pp_members *members, double *work, pp_curve *curve)
{
    project(members, curve);
    double ends[2];
    curve->length = pp_members_extent(members, ends);
    if (curve->closed) {
        ends[0] = 0;
        ends[1] = pp_curve_length(curve);
        curve->length = (pp_estimate){ends[1], 0};
    }
    double points = 0;
    for (size_t i = 0; i < members->count; i++) {
        points += members->items[i].weight;
    }
    const double nodes = pp_min(curve->length.value / (NODE_SPACING * curve->scatter.value),
                                points / POINTS_PER_NODE);
    smoother self = {.dim = curve->dim,
                     .count = (size_t)pp_clamp(nodes, (double)FEWEST_NODES, (double)PP_CURVE_NODES),
                     .closed = curve->closed,
                     .from = ends[0]};
    self.spacing = curve->length.value / (double)(self.closed ? self.count : self.count - 1);
    self.matrix = work;
    self.factor = work + PP_CURVE_NODES * PP_CURVE_NODES;
    memcpy(self.origin, curve->nodes[curve->count / 2], sizeof self.origin);
    if (!(self.spacing > 0)) {
        return false;
    }
    add_members(&self, members);
    return smooth(&self, curve);
}

bool pp_curve_fit(const pp_members *members, size_t steps, double *work, pp_curve *curve)
{
    for (size_t step = 0; step < steps; step++) {
        if (!take_step(members, work, curve)) {
            return false;
        }
    }
    project(members, curve);
    curve->length.value = pp_curve_length(curve);
    return true;
}
