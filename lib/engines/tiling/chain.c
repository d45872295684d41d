#include "engines/tiling/chain.h"

#include "numeric/order.h"
#include "runtime/scalar.h"

#include <string.h>

/* The constants below affect how fast a chain mixes, and not the distribution that it samples. */

/* During burn-in, step sizes adapt towards this rate of acceptance, which is the usual aim for a
 * random walk in two dimensions. Each shift changes its step by less than the share ADAPTATION, so
 * the step reflects some hundreds of moves. */
#define TARGET_ACCEPTANCE 0.35
#define ADAPTATION 0.01

/* These are shares of all moves, and the rest are small shifts. Deaths have the same share as
 * births, as their acceptance ratios assume. Jumps are few because a death and a birth do the same,
 * unless the number of tiles is fixed. */
#define BIRTH_SHARE 0.17
#define JUMP_SHARE 0.02

/* A tile whose neighbours are all of its own class is seldom worth shifting; see shift_chance. */
#define INTERIOR_SHIFT_CHANCE 0.05

/* A sweep is as many moves as there are tiles, but at least LEAST_SWEEP. The updates that visit
 * every tile come once a sweep on average, so their cost for each move is constant. Shifting all
 * sites costs as much as a whole sweep or two, and is therefore much rarer. */
enum { LEAST_SWEEP = 20, SWEEPS_PER_SHIFT_ALL = 50 };

static double uniform(pp_chain *chain)
{
    return pp_random_uniform(&chain->random);
}

static uint32_t pick_tile(pp_chain *chain)
{
    return chain->voronoi.order[(size_t)(uniform(chain) * (double)chain->voronoi.count)];
}

bool pp_chain_accepts(pp_chain *chain, pp_move move, double log_ratio)
{
    /* exp(-40) is below the least uniform number, so no draw is spent on such a move. */
    const bool accepted = log_ratio >= 0 || (log_ratio > -40 && uniform(chain) < exp(log_ratio));
    chain->tried[move]++;
    chain->accepted[move] += accepted;
    return accepted;
}

static bool commit_or_undo(pp_chain *chain, pp_move move, double log_ratio)
{
    const bool accepted = pp_chain_accepts(chain, move, log_ratio);
    if (accepted) {
        pp_dynamic_voronoi_commit(&chain->voronoi);
    } else {
        pp_dynamic_voronoi_undo(&chain->voronoi);
    }
    return accepted;
}

static void adapt(pp_chain *chain, double *step, bool accepted, double speed)
{
    if (chain->burning) {
        /* The limits keep a step from vanishing, or from growing far past the tile or window that
         * it is measured in. */
        *step = pp_clamp(*step * (1 + speed * (accepted - TARGET_ACCEPTANCE)), 1e-9, 2);
    }
}

static double side_length(const pp_corner *from, const pp_corner *to)
{
    return sqrt((to->x - from->x) * (to->x - from->x) + (to->y - from->y) * (to->y - from->y));
}

/* The length of a polygon's sides with tiles of other classes, not counting the tile `skipped`. */
static double border_length(const pp_chain *chain, const pp_list *polygon, size_t class_,
                            uint32_t skipped)
{
    const pp_corner *corners = polygon->items;
    double length = 0;
    for (size_t i = 0, before = polygon->count - 1; i < polygon->count; before = i++) {
        const uint32_t other = corners[before].tag;
        if (other != PP_NO_TILE && chain->classes[other] != class_ && other != skipped) {
            length += side_length(&corners[before], &corners[i]);
        }
    }
    return length;
}

/* The change in the log posterior from the tiles that the pending change touches. With `first` 1,
 * that leaves out the tile that the change is about, and its sides. */
static double score_change(const pp_chain *chain, size_t first)
{
    const pp_dynamic_voronoi *voronoi = &chain->voronoi;
    const uint32_t skipped = first > 0 ? voronoi->journal[0].tile : PP_NO_TILE;
    double change = 0;
    for (const pp_journal_entry *entry = voronoi->journal + first;
         entry < voronoi->journal + voronoi->touched; entry++) {
        const pp_voronoi_tile *tile = &voronoi->tiles[entry->tile];
        const size_t class_ = chain->classes[entry->tile];
        change += chain->plan->model->score(chain, &tile->contents, class_) -
                  chain->plan->model->score(chain, &entry->contents, class_);
        if (chain->edge_cost > 0) { /* a side that has changed is met from both its tiles */
            change -= chain->edge_cost / 2 *
                      (border_length(chain, &tile->polygon.corners, class_, skipped) -
                       border_length(chain, &entry->corners, class_, skipped));
        }
    }
    return change;
}

/* Returns a tile's own part of the log posterior, with its class summed out. Unless `drawn` is
 * NULL, it receives a class drawn from the conditional distribution. A new tile is thus never
 * turned down for having drawn an unlucky class. */
static double score_any_class(pp_chain *chain, uint32_t index, uint8_t *drawn)
{
    const pp_tile_model *model = chain->plan->model;
    const pp_voronoi_tile *tile = &chain->voronoi.tiles[index];
    if (model->classes == 1) {
        return model->score(chain, &tile->contents, 0);
    }
    double terms[PP_MOST_CLASSES];
    double highest = -INFINITY;
    for (size_t c = 0; c < model->classes; c++) {
        terms[c] = model->score(chain, &tile->contents, c) -
                   chain->edge_cost * border_length(chain, &tile->polygon.corners, c, PP_NO_TILE);
        highest = pp_max(highest, terms[c]);
    }
    double total = 0;
    for (size_t c = 0; c < model->classes; c++) {
        terms[c] = total += model->class_priors[c] * exp(terms[c] - highest);
    }
    if (drawn) {
        *drawn = (uint8_t)pp_draw_by_weight(&chain->random, terms, model->classes);
    }
    return highest + log(total);
}

/* Returns the chance that a shift of this tile is tried. Shifting a tile among others of its own
 * class changes no rate, and births and deaths renew such tiles anyway. */
static double shift_chance(const pp_chain *chain, uint32_t tile)
{
    const bool is_interior = chain->plan->model->classes > 1 && !chain->plan->fixed_tiles &&
                             border_length(chain, &chain->voronoi.tiles[tile].polygon.corners,
                                           chain->classes[tile], PP_NO_TILE) == 0;
    return is_interior ? INTERIOR_SHIFT_CHANCE : 1;
}

/* Moves one site to a uniform place in a square about it. The square's size is the tile's, times a
 * random factor. The factor varies because a site that holds a sharp edge in place can move only
 * far enough to pass about one point, while any other can move far. */
static void shift(pp_chain *chain)
{
    pp_dynamic_voronoi *voronoi = &chain->voronoi;
    const uint32_t tile = pick_tile(chain);
    const double chance = shift_chance(chain, tile);
    if (chance < 1 && uniform(chain) >= chance) {
        return;
    }
    const pp_voronoi_tile *self = &voronoi->tiles[tile];
    const double factor = chain->steps[0] * pow(2 + chain->weight * (double)chain->plan->points.n /
                                                        (double)voronoi->count,
                                                -uniform(chain));
    const double area = self->framed_area;
    const double u[2] = {2 * uniform(chain) - 1, 2 * uniform(chain) - 1};
    double site[2] = {self->site[0] + factor * sqrt(area) * u[0],
                      self->site[1] + factor * sqrt(area) * u[1]};
    if (!pp_dynamic_voronoi_admits(voronoi, site)) {
        adapt(chain, &chain->steps[0], pp_chain_accepts(chain, PP_SHIFT, -INFINITY), ADAPTATION);
        return;
    }
    pp_dynamic_voronoi_try_move(voronoi, tile, site);
    const bool reversible = pp_max(u[0] * u[0], u[1] * u[1]) * area <= self->framed_area;
    double log_ratio = -INFINITY;
    if (reversible) {
        log_ratio = score_change(chain, 0) +
                    log(area / self->framed_area * shift_chance(chain, tile) / chance);
    }
    adapt(chain, &chain->steps[0], commit_or_undo(chain, PP_SHIFT, log_ratio), ADAPTATION);
}

static bool draw_from_window(pp_chain *chain, double *site)
{
    chain->plan->window->shape->sample(chain->plan->window, &chain->random, site);
    site[0] -= chain->voronoi.origin[0];
    site[1] -= chain->voronoi.origin[1];
    return pp_dynamic_voronoi_admits(&chain->voronoi, site);
}

static void jump(pp_chain *chain)
{
    const uint32_t tile = pick_tile(chain);
    double site[2];
    if (draw_from_window(chain, site)) {
        uint8_t class_ = 0;
        const double before = score_any_class(chain, tile, NULL);
        pp_dynamic_voronoi_try_move(&chain->voronoi, tile, site);
        const double after = score_any_class(chain, tile, &class_);
        if (commit_or_undo(chain, PP_JUMP, score_change(chain, 1) + after - before)) {
            chain->classes[tile] = class_;
        }
    }
}

/* A new site is uniform in the window or, as often, in a tile picked at random, which puts it where
 * tiles are small and detail is needed. This is the log of the prior over that proposal, for a
 * birth from `count` tiles in a tile of the given area. */
static double birth_odds(const pp_chain *chain, size_t count, double framed_area)
{
    const double k = (double)count;
    return log(2 * chain->nu / (k + 1) / (1 + chain->plan->window->volume / (k * framed_area)));
}

static void birth(pp_chain *chain)
{
    pp_dynamic_voronoi *voronoi = &chain->voronoi;
    uint32_t owner = pick_tile(chain);
    double site[2];
    bool inside = false;
    if (uniform(chain) < 0.5) {
        inside = draw_from_window(chain, site);
    } else {
        pp_convex_sample(&voronoi->tiles[owner].polygon, voronoi->tiles[owner].site, &chain->random,
                         site);
        inside = pp_dynamic_voronoi_admits(voronoi, site);
    }
    if (inside) {
        owner = pp_dynamic_voronoi_locate(voronoi, site, owner);
    }
    if (!inside || voronoi->count == PP_MOST_TILES ||
        pp_squared_distance(site, voronoi->tiles[owner].site, 2) == 0) {
        pp_chain_accepts(chain, PP_BIRTH, -INFINITY);
        return;
    }
    const double odds = birth_odds(chain, voronoi->count, voronoi->tiles[owner].framed_area);
    pp_dynamic_voronoi_try_birth(voronoi, site, owner);
    const double own =
        score_any_class(chain, voronoi->arriving, &chain->classes[voronoi->arriving]);
    commit_or_undo(chain, PP_BIRTH, score_change(chain, 1) + own + odds);
}

static void death(pp_chain *chain)
{
    pp_dynamic_voronoi *voronoi = &chain->voronoi;
    if (voronoi->count == 1) {
        pp_chain_accepts(chain, PP_DEATH, -INFINITY);
        return;
    }
    const uint32_t tile = pick_tile(chain);
    const double own = score_any_class(chain, tile, NULL);
    pp_dynamic_voronoi_try_death(voronoi, tile);
    const uint32_t owner = pp_dynamic_voronoi_locate(voronoi, voronoi->tiles[tile].site,
                                                     voronoi->journal[voronoi->touched - 1].tile);
    commit_or_undo(chain, PP_DEATH,
                   score_change(chain, 1) - own -
                       birth_odds(chain, voronoi->count - 1, voronoi->tiles[owner].framed_area));
}

/* The sites are moved one after another, and moved back if the whole is turned down. */
static void shift_all(pp_chain *chain)
{
    pp_dynamic_voronoi *voronoi = &chain->voronoi;
    const double step = chain->steps[1] * sqrt(chain->plan->window->volume);
    double change = 0;
    size_t moved = 0;
    for (; moved < voronoi->count; moved++) {
        const uint32_t tile = voronoi->order[moved];
        const double *from = memcpy(chain->saved_sites[moved], voronoi->tiles[tile].site,
                                    sizeof chain->saved_sites[moved]);
        double site[2] = {from[0] + step * (2 * uniform(chain) - 1),
                          from[1] + step * (2 * uniform(chain) - 1)};
        if (!pp_dynamic_voronoi_admits(voronoi, site)) {
            change = -INFINITY;
            break;
        }
        pp_dynamic_voronoi_try_move(voronoi, tile, site);
        change += score_change(chain, 0);
        pp_dynamic_voronoi_commit(voronoi);
    }
    const bool accepted = pp_chain_accepts(chain, PP_SHIFT_ALL, change);
    while (!accepted && moved-- > 0) {
        pp_dynamic_voronoi_try_move(voronoi, voronoi->order[moved], chain->saved_sites[moved]);
        pp_dynamic_voronoi_commit(voronoi);
    }
    adapt(chain, &chain->steps[1], accepted, 1);
}

/* Draws each tile's class from its conditional distribution. A flip counts as accepted if the class
 * changed. */
static void flip_all(pp_chain *chain)
{
    for (size_t place = 0; place < chain->voronoi.count && chain->plan->model->classes > 1;
         place++) {
        uint8_t *class_ = &chain->classes[chain->voronoi.order[place]];
        const uint8_t before = *class_;
        score_any_class(chain, chain->voronoi.order[place], class_);
        chain->tried[PP_FLIP]++;
        chain->accepted[PP_FLIP] += *class_ != before;
    }
}

/* Proposes a step in log nu. The number of tiles k is Poisson, given that it is not 0. It fixes log
 * nu to within about 1 / sqrt(k), or 1 / k when nu is pressed against its least value, so the step
 * is up to three times a random scale between those two. */
static void update_nu(pp_chain *chain)
{
    const pp_chain_plan *plan = chain->plan;
    const double k = (double)chain->voronoi.count;
    const double step = 3 * (2 * uniform(chain) - 1) * pow(k, -0.5 - uniform(chain) / 2);
    const double nu = chain->nu * exp(step);
    if (plan->nu_tail > 0 && nu >= plan->least_nu &&
        log(uniform(chain)) < (k - 1 / plan->nu_tail) * step - (nu - chain->nu) -
                                  log(expm1(-nu) / expm1(-chain->nu))) {
        chain->nu = nu;
    }
}

/* Updates that keep the number of tiles may come at a rate that depends on it, as long as each is
 * decided afresh; a countdown would not be. */
void pp_chain_move(pp_chain *chain)
{
    const double sweep = (double)pp_max_size(chain->voronoi.count, LEAST_SWEEP);
    const double turn = uniform(chain) * sweep;
    if (turn < 1) {
        update_nu(chain);
        flip_all(chain);
        chain->plan->model->update(chain);
    }
    if (turn * SWEEPS_PER_SHIFT_ALL < 1) {
        shift_all(chain);
    }
    const double choice = uniform(chain);
    if (choice < JUMP_SHARE) {
        jump(chain);
    } else if (chain->plan->fixed_tiles || choice > JUMP_SHARE + 2 * BIRTH_SHARE) {
        shift(chain);
    } else if (choice < JUMP_SHARE + BIRTH_SHARE) {
        birth(chain);
    } else {
        death(chain);
    }
}

void pp_chain_record(pp_chain *chain, pp_draw *draw)
{
    const pp_dynamic_voronoi *voronoi = &chain->voronoi;
    draw->tiles.count = 0;
    for (size_t place = 0; place < voronoi->count; place++) {
        const pp_voronoi_tile *tile = &voronoi->tiles[voronoi->order[place]];
        double bounds[4];
        pp_convex_bounds(&tile->polygon, bounds);
        const double reach = pp_max(pp_max(-bounds[0], bounds[1]), pp_max(-bounds[2], bounds[3]));
        PP_PUSH(&draw->tiles, pp_drawn_tile,
                (pp_drawn_tile){
                    {tile->site[0] + voronoi->origin[0], tile->site[1] + voronoi->origin[1]},
                    reach,
                    0,
                    0});
    }
    if (draw->tiles.count == voronoi->count) {
        draw->monitored[0] = (double)voronoi->count;
        chain->plan->model->record(chain, draw);
        memcpy(draw->state, chain->state, chain->plan->model->state_size);
    }
}

pp_status pp_chain_start(const pp_job *job, const pp_chain_plan *plan, uint32_t number,
                         pp_chain *chain)
{
    *chain = (pp_chain){.plan = plan,
                        .random = pp_random_stream(job->seed, PP_RANDOM_CHAINS, number),
                        .nu = plan->least_nu,
                        .burning = true,
                        .steps = {1, 1e-3}};
    size_t count = plan->fixed_tiles;
    if (count == 0) {
        /* The count is from half to twice nu, so that the chains start apart. */
        count = (size_t)pp_clamp(plan->least_nu * pow(4, uniform(chain)) / 2, 1, PP_MOST_TILES);
    }
    pp_arena scratch = {0};
    double *sites = PP_NEW(&scratch, double, 2 * count);
    if (!sites) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0; i < count; i++) {
        plan->window->shape->sample(plan->window, &chain->random, sites + 2 * i);
    }
    const pp_status status =
        pp_dynamic_voronoi_build(job, plan->window, (pp_points){sites, count, 2}, plan->points,
                                 plan->kinds, &chain->voronoi);
    pp_arena_release(&scratch);
    PP_TRY(status);
    pp_arena *memory = &chain->voronoi.memory;
    chain->state = pp_arena_alloc(memory, 1, plan->model->state_size);
    chain->classes = PP_NEW(memory, uint8_t, PP_MOST_TILES);
    chain->saved_sites = pp_arena_alloc(memory, PP_MOST_TILES, sizeof *chain->saved_sites);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    plan->model->start(chain);
    flip_all(chain);
    return PP_OK;
}
