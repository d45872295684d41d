#include "engines/tiling/map.h"

#include "geometry/neighbours/kdtree.h"
#include "geometry/shapes/extent.h"
#include "geometry/voronoi/dynamic_voronoi.h"
#include "geometry/voronoi/nearest_site.h"
#include "numeric/order.h"
#include "runtime/scalar.h"
#include "simulate/draw.h"

/* Points are looked up in blocks of four leaves of a k-d tree. Such a block is compact, so few
 * sites can be nearest to any of its points. */
#define BLOCK (4 * PP_KDTREE_LEAF)

typedef struct {
    uint32_t *tiles; /* for each point of a block, one for each draw */
    uint32_t *candidates;
    double *candidate_sites, *scratch;
} workspace;

typedef struct {
    const pp_nearest_site_kernels *kernels;
    pp_kdtree tree;
    size_t draws;
    const int64_t *sizes;
    const double *sites;
    workspace *workspaces;
    pp_draws_visitor visit;
    const void *context;
} draws_visit;

/* Lists the sites that can be nearest to some part of a box. Some site is within a distance r of
 * the whole box, so any site further than r from the box is left out. */
static size_t find_candidates(const double *sites, size_t count, const double *centre,
                              const double *half, const workspace *work)
{
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double x = fabs(sites[2 * i] - centre[0]) + half[0];
        const double y = fabs(sites[2 * i + 1] - centre[1]) + half[1];
        least = pp_min(least, x * x + y * y);
    }
    size_t found = 0;
    for (uint32_t i = 0; i < count; i++) {
        const double x = pp_max(fabs(sites[2 * i] - centre[0]) - half[0], 0);
        const double y = pp_max(fabs(sites[2 * i + 1] - centre[1]) - half[1], 0);
        work->candidates[found] = i;
        found += x * x + y * y <= least;
    }
    for (size_t i = 0; i < 2 * found; i++) {
        work->candidate_sites[i] = sites[2 * work->candidates[i / 2] + i % 2];
    }
    return found;
}

static void visit_block(void *context, size_t begin, size_t end, size_t worker)
{
    const draws_visit *self = context;
    const workspace *work = &self->workspaces[worker];
    const double *columns[2] = {self->tree.columns + begin,
                                self->tree.columns + self->tree.stride + begin};
    double centre[2];
    double half[2];
    for (size_t j = 0; j < 2; j++) {
        double bounds[2];
        pp_bounding_box((pp_points){columns[j], end - begin, 1}, bounds);
        pp_box_centre(1, bounds, &centre[j]);
        half[j] = pp_max(centre[j] - bounds[0], bounds[1] - centre[j]);
    }
    uint32_t first = 0;
    for (size_t draw = 0; draw < self->draws; first += (uint32_t)self->sizes[draw++]) {
        const size_t candidates =
            find_candidates(self->sites + 2 * first, (size_t)self->sizes[draw], centre, half, work);
        pp_reassigned_point reassigned[BLOCK + PP_NEAREST_SITE_PADDING];
        const size_t found = self->kernels->find_reassigned(
            columns[0], columns[1], end - begin, work->candidate_sites, candidates, reassigned);
        for (size_t i = 0; i < end - begin; i++) {
            work->tiles[i * self->draws + draw] = first + work->candidates[0];
        }
        for (size_t i = 0; i < found; i++) {
            work->tiles[reassigned[i].point * self->draws + draw] =
                first + work->candidates[reassigned[i].site];
        }
    }
    for (size_t i = 0; i < end - begin; i++) {
        self->visit(self->context, self->tree.rows[begin + i], work->tiles + i * self->draws,
                    work->scratch);
    }
}

pp_status pp_visit_draws(const pp_job *job, const pp_result *result, pp_points points,
                         pp_draws_visitor visit, const void *context)
{
    pp_arena memory = {0};
    draws_visit self = {.kernels = PP_KERNELS_FOR(pp_nearest_site_kernels, pp_best_isa()),
                        .draws = pp_result_array(result, "draw_sizes")->count,
                        .sizes = pp_result_ints(result, "draw_sizes"),
                        .sites = pp_result_reals(result, "draw_sites"),
                        .visit = visit,
                        .context = context};
    self.workspaces = PP_NEW(&memory, workspace, pp_pool_size(job->pool));
    for (size_t w = 0; w < pp_pool_size(job->pool) && !memory.failed; w++) {
        self.workspaces[w] = (workspace){
            PP_NEW(&memory, uint32_t, BLOCK * self.draws), PP_NEW(&memory, uint32_t, PP_MOST_TILES),
            PP_NEW(&memory, double, 2 * PP_MOST_TILES), PP_NEW(&memory, double, self.draws)};
    }
    if (memory.failed) {
        pp_arena_release(&memory);
        return PP_FAIL_MEMORY(job->err);
    }
    pp_status status = pp_kdtree_build(job, &memory, points, &self.tree);
    if (status == PP_OK) {
        status = pp_job_for(job, points.n, BLOCK, visit_block, &self);
    }
    pp_arena_release(&memory);
    return status;
}

typedef struct {
    size_t draws, tail; /* the draws below the lower bound, and above the upper */
    const double *rates;
    const int64_t *classes;
    double *const *outputs;
} summary;

static void summarise(const void *context, size_t point, const uint32_t *tiles, double *rates)
{
    const summary *self = context;
    double *const *out = self->outputs;
    const double count = (double)self->draws;
    double mean = 0;
    size_t inside = 0;
    for (size_t i = 0; i < self->draws; i++) {
        rates[i] = self->rates[tiles[i]];
        mean += rates[i];
        inside += self->classes && self->classes[tiles[i]] > 0;
    }
    mean /= count;
    /* In a tiny window the square of a rate would overflow. A power of 2 adds no rounding. */
    const double shrink = mean > 0x1p300 ? 0x1p-600 : 1;
    double squares = 0;
    for (size_t i = 0; out[PP_RATE_SD] && i < self->draws; i++) {
        const double deviation = (rates[i] - mean) * shrink;
        squares += deviation * deviation;
    }
    const double values[PP_TILE_QUANTITIES] = {
        mean,
        sqrt(squares / (count - 1)) / shrink,
        out[PP_RATE_LOWER] ? pp_select(rates, self->draws, self->tail).value : 0,
        out[PP_RATE_UPPER] ? pp_select(rates, self->draws, self->draws - 1 - self->tail).value : 0,
        (double)inside / count,
    };
    for (size_t q = 0; q < PP_TILE_QUANTITIES; q++) {
        if (out[q]) {
            out[q][point] = values[q];
        }
    }
}

pp_status pp_tiling_evaluate(const pp_job *job, const pp_result *result, pp_points points,
                             double *const outputs[PP_TILE_QUANTITIES])
{
    const size_t draws = pp_result_array(result, "draw_sizes")->count;
    const summary self = {draws, pp_tail_count(draws, pp_model_real(&result->model, "credibility")),
                          pp_result_reals(result, "draw_rates"),
                          outputs[PP_IN_FEATURE] ? pp_result_ints(result, "draw_classes") : NULL,
                          outputs};
    return pp_visit_draws(job, result, points, summarise, &self);
}

pp_status pp_tiling_predict(const pp_job *job, pp_arena *memory, const pp_result *result,
                            const pp_query *query)
{
    (void)memory;
    double *outputs[PP_TILE_QUANTITIES] = {NULL};
    outputs[query->quantity] = query->values;
    return pp_tiling_evaluate(job, result, (pp_points){query->coords, query->n, 2}, outputs);
}

typedef struct {
    const pp_window *window;
    size_t count;
    const double *sites, *reaches;
    const int64_t *classes;
    double *running_sums;
    uint32_t (*draw_of)[2]; /* for each tile, the first and past the last of its draw */
} squares;

static double square_area(const squares *self, size_t tile)
{
    return 4 * self->reaches[tile] * self->reaches[tile];
}

/* A point is proposed in the square about one tile of one draw, and kept if it is in that tile. A
 * thin window can be far smaller than the square, and then takes its place. */
static int64_t propose(const void *context, pp_random *random, double *point)
{
    const squares *self = context;
    const size_t tile = pp_draw_by_weight(random, self->running_sums, self->count);
    if (square_area(self, tile) > self->window->volume) {
        self->window->shape->sample(self->window, random, point);
    } else {
        for (size_t j = 0; j < 2; j++) {
            point[j] = self->sites[2 * tile + j] +
                       self->reaches[tile] * (2 * pp_random_uniform(random) - 1);
        }
    }
    const double own = pp_squared_distance(point, self->sites + 2 * tile, 2);
    bool kept = self->window->shape->contains(self->window, point);
    for (size_t other = self->draw_of[tile][0]; kept && other < self->draw_of[tile][1]; other++) {
        kept = pp_squared_distance(point, self->sites + 2 * other, 2) >= own;
    }
    return kept ? self->classes[tile] > 0 : PP_REJECTED;
}

pp_status pp_tiling_sample(const pp_job *job, pp_arena *memory, const pp_result *result,
                           const pp_draws *draws)
{
    const double *rates = pp_result_reals(result, "draw_rates");
    const int64_t *sizes = pp_result_ints(result, "draw_sizes");
    squares self = {result->window,
                    pp_result_array(result, "draw_rates")->count,
                    pp_result_reals(result, "draw_sites"),
                    pp_result_reals(result, "draw_reaches"),
                    pp_result_ints(result, "draw_classes"),
                    NULL,
                    NULL};
    self.running_sums = PP_NEW(memory, double, self.count);
    self.draw_of = pp_arena_alloc(memory, self.count, sizeof *self.draw_of);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    double total = 0;
    for (uint32_t tile = 0, first = 0, past = 0; tile < self.count; tile++) {
        if (tile == past) {
            first = past;
            past += (uint32_t)*sizes++;
        }
        self.running_sums[tile] = total +=
            rates[tile] * pp_min(square_area(&self, tile), self.window->volume);
        self.draw_of[tile][0] = first;
        self.draw_of[tile][1] = past;
    }
    return pp_draw_independent(job, 2, propose, &self, draws);
}

bool pp_tiling_is_usable(const pp_result *result)
{
    return result->window && result->dim == 2 && pp_result_array(result, "draw_sizes")->count > 1 &&
           pp_result_array(result, "draw_rates")->count <= UINT32_MAX / 2 &&
           pp_result_divides(result, "draw_sizes", 1, PP_MOST_TILES, "draw_rates");
}
