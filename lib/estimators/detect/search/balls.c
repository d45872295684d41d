/* Seeds at crowded balls. Small balls are centred on every point, and hold its nearest neighbours.
 * Larger ones are centred on the nodes of the tree, which come in every size. */
#include "estimators/detect/search/seeds.h"

#include "geometry/neighbours/kdtree_walk.h"
#include "geometry/neighbours/neighbours.h"
#include "numeric/order.h"

#include <math.h>

/* The neighbours in each small ball. The smallest node of the tree has 16 points. */
static const size_t orders[PP_SMALL_BALLS] = {4, 10};

#define LEAST_SCORE 2.5
#define SCORE_MARGIN 3.5
/* A place is tried again when its score has risen by this much, or fallen by a third. */
#define NOTABLE_RISE 1.0
#define NODES_PER_TASK ((size_t)256)

double pp_excess_score(double count, double expected)
{
    if (!(count > expected)) {
        return 0;
    }
    return count * log(count / pp_max(expected, 1e-300)) - count + expected;
}

double pp_least_seed_score(const pp_intensity_fit *fit)
{
    const double places = (double)fit->sites.tree.n / (double)(1 + fit->pieces.count);
    return pp_max(LEAST_SCORE, log(places) - SCORE_MARGIN);
}

static double ball_volume(size_t dim, double radius)
{
    return PP_PI * radius * radius * (dim == 2 ? 1 : 4 * radius / 3);
}

static size_t order_of(const pp_kdtree *tree, size_t ball)
{
    return pp_min_size(orders[ball], tree->n - 1);
}

static void note_radii(void *context, size_t position, const pp_neighbour *nearest)
{
    const pp_seeder *seeder = context;
    for (size_t ball = 0; ball < PP_SMALL_BALLS; ball++) {
        seeder->radii[position * PP_SMALL_BALLS + ball] =
            (float)sqrt(nearest[order_of(&seeder->fit->sites.tree, ball)].squared_distance);
    }
}

pp_status pp_seeder_start(pp_arena *memory, const pp_intensity_fit *fit, pp_seeder *seeder)
{
    const pp_kdtree *tree = &fit->sites.tree;
    *seeder = (pp_seeder){fit, PP_NEW(memory, float, tree->n *PP_SMALL_BALLS),
                          PP_NEW(memory, float, tree->n + pp_kdtree_nodes_for(tree->n))};
    if (memory->failed) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    return pp_visit_neighbours(fit->job, tree, NULL, order_of(tree, PP_SMALL_BALLS - 1) + 1,
                               note_radii, seeder);
}

typedef struct {
    double centre[PP_SPACE], radius;
    double count, expected, score;
} ball;

/* So few points cannot reach the least score unless they are twice as many as expected. */
static ball ball_at_point(const pp_seeder *seeder, size_t at)
{
    const pp_intensity_fit *fit = seeder->fit;
    ball best = {0};
    for (size_t size = 0; size < PP_SMALL_BALLS; size++) {
        ball next = {.radius = seeder->radii[at * PP_SMALL_BALLS + size],
                     .count = (double)order_of(&fit->sites.tree, size) * fit->weights[at]};
        next.expected = fit->total_at[at] * ball_volume(fit->dim, next.radius);
        next.score =
            next.count > 2 * next.expected ? pp_excess_score(next.count, next.expected) : 0;
        if (next.score > best.score) {
            best = next;
        }
    }
    pp_kdtree_point(&fit->sites.tree, at, best.centre);
    return best;
}

/* Sums over points of u = weight / intensity, of u^2 and of u times the coordinates. Over a region,
 * u sums on average to the region's volume if the fit is right, so no integral is needed. */
typedef struct {
    double u, uu, ux[PP_SPACE], uxx;
} residuals;

static void add_residuals(const residuals *part, residuals *sum)
{
    sum->u += part->u;
    sum->uu += part->uu;
    sum->uxx += part->uxx;
    for (size_t j = 0; j < PP_SPACE; j++) {
        sum->ux[j] += part->ux[j];
    }
}

static residuals sum_leaf(const pp_intensity_fit *fit, pp_kdnode leaf)
{
    const pp_kdtree *tree = &fit->sites.tree;
    residuals sum = {0};
    for (size_t at = leaf.begin; at < leaf.end; at++) {
        const double u = fit->weights[at] / fit->total_at[at];
        residuals point = {.u = u, .uu = u * u / fit->weights[at]};
        for (size_t j = 0; j < fit->dim; j++) {
            const double x = tree->columns[j * tree->stride + at];
            point.ux[j] = u * x;
            point.uxx += u * x * x;
        }
        add_residuals(&point, &sum);
    }
    return sum;
}

/* Adds u and u^2 over the ball. A node that is small beside the ball is taken or left whole. */
static residuals sum_ball(const pp_intensity_fit *fit, const residuals *sums, const ball *region)
{
    const pp_kdtree *tree = &fit->sites.tree;
    const double limit = region->radius * region->radius;
    residuals total = {0};
    for (pp_kdwalk walk = pp_kdwalk_from(tree, 0); pp_kdwalk_next(&walk);) {
        const double *box = pp_kdtree_box(tree, walk.index);
        double nearest = 0;
        double furthest = 0;
        for (size_t j = 0; j < fit->dim; j++) {
            const double below = box[j] - region->centre[j];
            const double above = region->centre[j] - box[fit->dim + j];
            nearest += pp_max(0, pp_max(below, above)) * pp_max(0, pp_max(below, above));
            furthest += pp_min(below, above) * pp_min(below, above);
        }
        if (furthest <= limit) {
            add_residuals(&sums[walk.index], &total);
        } else if (nearest <= limit && pp_kdwalk_enter(&walk)) {
            for (size_t at = walk.node.begin; at < walk.node.end; at++) {
                double point[PP_SPACE] = {0};
                pp_kdtree_point(tree, at, point);
                if (pp_squared_distance(point, region->centre, fit->dim) <= limit) {
                    const double u = fit->weights[at] / fit->total_at[at];
                    total.u += u;
                    total.uu += u / fit->total_at[at];
                }
            }
        }
    }
    return total;
}

/* The score of the node's own points in its box, which is quick to find and seldom far below that
 * of its ball. The box of m points is (m - 1) / (m + 1) as long as the space that they have. */
static double score_box(const pp_intensity_fit *fit, const residuals *own, size_t index)
{
    const pp_kdnode node = fit->sites.tree.nodes[index];
    const double *box = pp_kdtree_box(&fit->sites.tree, index);
    double volume = 1;
    for (size_t j = 0; j < fit->dim; j++) {
        volume *= (box[fit->dim + j] - box[j]) * (1 + 2 / pp_max(node.end - node.begin - 1, 1));
    }
    const double count = own->u * own->u / own->uu;
    return own->u > (1 + PP_LEAST_RISE / 2) * volume
               ? pp_excess_score(count, count * volume / own->u)
               : 0;
}

static ball ball_at_node(const pp_intensity_fit *fit, const residuals *sums, size_t index)
{
    const residuals *own = &sums[index];
    ball region = {0};
    if (fit->frozen_at && score_box(fit, own, index) < LEAST_SCORE / 2) {
        return region;
    }
    for (size_t j = 0; j < fit->dim; j++) {
        region.centre[j] = own->ux[j] / own->u;
    }
    /* A uniform ball of radius r has a mean squared radius of r^2 d / (d + 2). */
    const double spread = own->uxx / own->u - pp_dot(region.centre, region.centre, fit->dim);
    region.radius = sqrt(pp_max(spread, 0) * (double)(fit->dim + 2) / (double)fit->dim);
    const residuals inside = sum_ball(fit, sums, &region);
    if (inside.u > 0) {
        region.count = inside.u * inside.u / inside.uu; /* the count with the same relative error */
        region.expected = region.count * ball_volume(fit->dim, region.radius) / inside.u;
        region.score = pp_excess_score(region.count, region.expected);
    }
    return region;
}

typedef struct {
    const pp_seeder *seeder;
    residuals *sums; /* for each node */
    float *scores;   /* for each point, then each node */
} survey;

static ball ball_at(const survey *self, size_t place)
{
    const size_t n = self->seeder->fit->sites.tree.n;
    return place < n ? ball_at_point(self->seeder, place)
                     : ball_at_node(self->seeder->fit, self->sums, place - n);
}

static void score_places(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const survey *self = context;
    for (size_t place = begin; place < end; place++) {
        self->scores[place] = (float)ball_at(self, place).score;
    }
}

static void sum_leaves(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const survey *self = context;
    const pp_intensity_fit *fit = self->seeder->fit;
    for (size_t index = begin; index < end; index++) {
        if (!fit->sites.tree.nodes[index].right) {
            self->sums[index] = sum_leaf(fit, fit->sites.tree.nodes[index]);
        }
    }
}

static void sum_branches(const pp_kdtree *tree, residuals *sums)
{
    for (size_t index = pp_kdtree_nodes_for(tree->n); index-- > 0;) {
        if (tree->nodes[index].right) {
            add_residuals(&sums[index + 1], &sums[index]);
            add_residuals(&sums[tree->nodes[index].right], &sums[index]);
        }
    }
}

static bool is_untried(const survey *self, size_t place)
{
    const double tried = self->seeder->tried[place];
    return self->scores[place] > tried + NOTABLE_RISE || self->scores[place] < tried * 2 / 3;
}

/* The points of a small ball would all give the same seed, so they count as tried. */
static void mark_tried(const survey *self, const ball *region)
{
    const pp_piece shape =
        pp_piece_round(self->seeder->fit->dim, 1, region->centre, region->radius);
    const pp_leaves leaves = pp_leaves_within(&self->seeder->fit->sites, &shape, 1, 0);
    for (size_t leaf = 0; leaf < leaves.count; leaf++) {
        for (size_t at = leaves.firsts[leaf]; at < pp_leaf_end(&leaves, leaf); at++) {
            double point[PP_SPACE] = {0};
            pp_kdtree_point(leaves.tree, at, point);
            if (pp_piece_distance(&shape, point) <= 1.01) {
                self->seeder->tried[at] = self->scores[at];
            }
        }
    }
}

/* A node's ball is crowded whenever a tighter cluster lies in it. So a node waits for a later round
 * while some untried place within it scores higher. */
static void defer_nodes(const survey *self, float *best_within)
{
    const pp_kdtree *tree = &self->seeder->fit->sites.tree;
    for (size_t index = pp_kdtree_nodes_for(tree->n); index-- > 0;) {
        const pp_kdnode node = tree->nodes[index];
        float best = node.right ? fmaxf(best_within[index + 1], best_within[node.right]) : 0;
        for (size_t at = node.begin; at < node.end && !node.right; at++) {
            best = self->scores[at] > best && is_untried(self, at) ? self->scores[at] : best;
        }
        float *own = &self->scores[tree->n + index];
        best_within[index] = *own > best && is_untried(self, tree->n + index) ? *own : best;
        if (*own < best) {
            *own = 0;
        }
    }
}

static void take_seeds(const survey *self, size_t places, pp_list *seeds)
{
    const pp_intensity_fit *fit = self->seeder->fit;
    const double least = pp_least_seed_score(fit);
    pp_list crowded = {.memory = seeds->memory};
    for (size_t place = 0; place < places; place++) {
        if (self->scores[place] > least && is_untried(self, place)) {
            PP_PUSH(&crowded, pp_ranked, (pp_ranked){self->scores[place], place});
        }
    }
    pp_ranked *ranked = crowded.items;
    pp_sort_ranked(ranked, crowded.count);
    /* Seeds in a dense feature are many and alike, so each round takes only the best. */
    const size_t most = 64 + 2 * fit->pieces.count + fit->sites.tree.n / 256;
    for (size_t i = 0; i < crowded.count && seeds->count < most; i++) {
        const size_t place = ranked[i].index;
        if (!is_untried(self, place)) {
            continue;
        }
        const ball region = ball_at(self, place);
        self->seeder->tried[place] = self->scores[place];
        if (place < fit->sites.tree.n) {
            mark_tried(self, &region);
        }
        /* About two thirds of a Gaussian in the plane lie within 1.5 standard deviations. */
        PP_PUSH(seeds, pp_piece,
                pp_piece_round(fit->dim, 1.5 * (region.count - region.expected), region.centre,
                               region.radius / 1.5));
    }
}

pp_status pp_find_ball_seeds(const pp_seeder *seeder, pp_list *seeds)
{
    const pp_intensity_fit *fit = seeder->fit;
    const size_t nodes = pp_kdtree_nodes_for(fit->sites.tree.n);
    const size_t places = fit->sites.tree.n + nodes;
    survey self = {seeder, PP_NEW(seeds->memory, residuals, nodes),
                   PP_NEW(seeds->memory, float, places)};
    float *best_within = PP_NEW(seeds->memory, float, nodes);
    if (!seeds->memory->failed) {
        PP_TRY(pp_job_for(fit->job, nodes, NODES_PER_TASK, sum_leaves, &self));
        sum_branches(&fit->sites.tree, self.sums);
        PP_TRY(pp_job_for(fit->job, places, NODES_PER_TASK, score_places, &self));
        defer_nodes(&self, best_within);
        take_seeds(&self, places, seeds);
    }
    return seeds->memory->failed ? PP_FAIL_MEMORY(fit->job->err) : PP_OK;
}
