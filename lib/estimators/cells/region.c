#include "estimators/cells/region.h"

#include "numeric/order.h"
#include "runtime/scalar.h"

#include <string.h>

/* The smallest cells of uniform points always look like a feature: in the plane they gain about 0.1
 * in log-likelihood for each side on their boundary. A region is charged twice that, which a real
 * one easily exceeds because its boundary is short. Cells with more neighbours vary less and have
 * more sides. The cost therefore falls as the mean number of neighbours rises above the 6 of the
 * plane, which suits space and thin slabs too. */
static double side_cost(const pp_graph *graph)
{
    const double ratio = 6 * (double)graph->count / pp_max((double)graph->starts[graph->count], 1);
    return 0.2 * ratio * ratio;
}

/* A cell whose own log-likelihood ratio is above this is not smoothed away, or a thin line or a
 * pile of points would be lost. It takes a contrast of at least e^3 = 20. */
#define DECISIVE 3.0

/* Rounds of majority vote for each unit of reach. One round removes only lone cells, and leaves
 * small clumps that closing would join up. */
enum { VOTES = 3 };

typedef struct {
    const pp_job *job;
    const pp_tessellation *cells;
    size_t count;
    pp_tally all;
    pp_ranked *ranked;
    uint8_t *before; /* the members at the start of a step */
    uint32_t *queue;
    uint32_t *labels; /* of the connected parts; 0 is clutter */
    /* For each label. */
    pp_tally *tallies;
    double *sides; /* shared with the clutter */
} workspace;

static pp_tally tally_of(const workspace *self, size_t site)
{
    return (pp_tally){
        self->cells->multiplicity[site],
        pp_max(self->cells->volumes[site], DBL_EPSILON * DBL_EPSILON * self->all.volume)};
}

static void add_to(pp_tally *sum, pp_tally part)
{
    sum->points += part.points;
    sum->volume += part.volume;
}

static double log_likelihood(pp_tally part)
{
    return part.points > 0 ? part.points * log(part.points / part.volume) : 0;
}

static pp_tally rest_of(const workspace *self, pp_tally part)
{
    return (pp_tally){self->all.points - part.points,
                      pp_max(self->all.volume - part.volume, DBL_EPSILON * self->all.volume)};
}

/* m log(m / |A|) + (n - m) log((n - m) / (|W| - |A|)), less its value for one rate. */
static double gain(const workspace *self, pp_tally feature)
{
    return log_likelihood(feature) + log_likelihood(rest_of(self, feature)) -
           log_likelihood(self->all);
}

/* Sorts the cells, the densest first. */
static void rank_cells(const workspace *self)
{
    for (size_t site = 0; site < self->count; site++) {
        self->ranked[site] =
            (pp_ranked){tally_of(self, site).points / tally_of(self, site).volume, site};
    }
    pp_sort_ranked(self->ranked, self->count);
}

/* Finds how many of the densest cells give the greatest likelihood. */
static pp_tally estimate(const workspace *self, size_t *smallest)
{
    pp_tally best = {0, 0};
    pp_tally sum = {0, 0};
    double best_gain = 1e-9 * self->all.points; /* equal cells gain only rounding */
    for (size_t taken = 1; taken < self->count; taken++) {
        add_to(&sum, tally_of(self, self->ranked[taken - 1].index));
        if (gain(self, sum) > best_gain) {
            best_gain = gain(self, sum);
            best = sum;
            *smallest = taken;
        }
    }
    return best;
}

typedef enum { ERODE, VOTE, DILATE } operation;

static void apply(const workspace *self, operation step, size_t times, uint8_t *members)
{
    const pp_graph *graph = &self->cells->graph;
    for (; times > 0 && !pp_job_is_cancelled(self->job); times--) {
        memcpy(self->before, members, self->count);
        for (size_t site = 0; site < self->count; site++) {
            const size_t voters = 1 + graph->starts[site + 1] - graph->starts[site];
            size_t votes = self->before[site];
            for (size_t i = graph->starts[site]; i < graph->starts[site + 1]; i++) {
                votes += self->before[graph->neighbours[i]];
            }
            if (step == ERODE) {
                members[site] = votes == voters;
            } else if (step == DILATE) {
                members[site] = votes > 0;
            } else { /* on a tie the cell stays as it was */
                members[site] = 2 * votes + self->before[site] > voters;
            }
        }
    }
}

static void take_smallest(const workspace *self, size_t smallest, uint8_t *members)
{
    for (size_t rank = 0; rank < self->count; rank++) {
        members[self->ranked[rank].index] = rank < smallest;
    }
}

/* Applies closing, then opening. Stray cells are first voted out, since closing would join them up.
 */
static void smooth(const workspace *self, pp_tally feature, size_t smallest, size_t reach,
                   uint8_t *members)
{
    apply(self, VOTE, VOTES * reach, members);
    apply(self, DILATE, reach, members);
    apply(self, ERODE, 2 * reach, members);
    apply(self, DILATE, reach, members);
    const pp_tally clutter = rest_of(self, feature);
    for (size_t rank = 0; rank < smallest; rank++) {
        const double high = feature.points / feature.volume;
        const double low = clutter.points / clutter.volume;
        const pp_tally cell = tally_of(self, self->ranked[rank].index);
        members[self->ranked[rank].index] |=
            cell.points * log(high / low) - (high - low) * cell.volume > DECISIVE;
    }
}

static size_t find_parts(const workspace *self, const uint8_t *members)
{
    const pp_graph *graph = &self->cells->graph;
    const size_t parts = pp_graph_components(graph, members, self->queue, self->labels);
    for (size_t site = 0; site < self->count; site++) {
        add_to(&self->tallies[self->labels[site]], tally_of(self, site));
        for (size_t i = graph->starts[site]; i < graph->starts[site + 1]; i++) {
            self->sides[self->labels[site]] += !members[graph->neighbours[i]];
        }
    }
    return parts;
}

/* Drops the parts that are not denser than the clutter by enough to cover the cost of their
 * boundary and their place. Returns the evidence of what is left, on the scale of BIC. */
static double drop_weak_parts(const workspace *self, uint8_t *members)
{
    const size_t parts = find_parts(self, members);
    const double clutter_rate = pp_max(self->tallies[0].points, 1) /
                                pp_max(self->tallies[0].volume, DBL_EPSILON * self->all.volume);
    pp_tally kept = {0, 0};
    double cost = log(self->all.points);
    for (size_t label = 1; label <= parts; label++) {
        const pp_tally part = self->tallies[label];
        const double expected = clutter_rate * part.volume;
        const double own_cost = side_cost(&self->cells->graph) * self->sides[label];
        const bool is_kept = part.points > expected &&
                             part.points * log(part.points / expected) - (part.points - expected) >
                                 own_cost + log(self->all.points);
        self->queue[label - 1] = is_kept;
        if (is_kept) {
            add_to(&kept, part);
            cost += own_cost;
        }
    }
    for (size_t site = 0; site < self->count; site++) {
        members[site] = self->labels[site] && self->queue[self->labels[site] - 1];
    }
    return 2 * (gain(self, kept) - cost);
}

pp_status pp_region_find(const pp_job *job, pp_arena *memory, const pp_tessellation *cells,
                         size_t smoothing, pp_region *region)
{
    const size_t count = cells->sites.n;
    workspace self = {.job = job,
                      .cells = cells,
                      .count = count,
                      .all = {0, cells->window->volume},
                      .ranked = PP_NEW(memory, pp_ranked, count),
                      .before = PP_NEW(memory, uint8_t, count),
                      .queue = PP_NEW(memory, uint32_t, count),
                      .labels = PP_NEW(memory, uint32_t, count),
                      .tallies = PP_NEW(memory, pp_tally, count + 1),
                      .sides = PP_NEW(memory, double, count + 1)};
    *region = (pp_region){.members = PP_NEW(memory, uint8_t, count)};
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t site = 0; site < count; site++) {
        self.all.points += cells->multiplicity[site];
    }
    rank_cells(&self);
    PP_TRY(pp_job_check(job));
    const pp_tally feature = estimate(&self, &region->smallest);
    take_smallest(&self, region->smallest, region->members);
    smooth(&self, feature, region->smallest, pp_max_size(smoothing, 1), region->members);
    PP_TRY(pp_job_check(job));
    region->evidence = drop_weak_parts(&self, region->members);
    if (region->evidence <= 0 || smoothing == 0) {
        take_smallest(&self, region->evidence > 0 ? region->smallest : 0, region->members);
    }
    return pp_job_check(job);
}
