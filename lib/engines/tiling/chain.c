#include "engines/tiling/chain.h"

#include "engines/tiling/score.h"
#include "engines/tiling/shifts.h"
#include "runtime/scalar.h"

#include <string.h>

/* The constants below affect how fast a chain mixes, and not the distribution that it samples. */

/* With classes, this share of all moves works on the borders between them. */
#define BORDER_SHARE 0.3
/* A move there picks as many tiles as it takes to hit a border about once, but at most so many. */
#define MOST_PICKS 8.0
/* The share of tiles on a border is averaged over about a thousand picks. */
#define SHARE_ADAPTATION 0.001

/* These are shares of the other moves, and the rest are small shifts. Deaths have the same share as
 * births, as their acceptance ratios assume. Jumps are few because a death and a birth do the same,
 * unless the number of tiles is fixed. */
#define BIRTH_SHARE 0.17
#define JUMP_SHARE 0.02

/* A sweep is as many moves as there are tiles, but at least LEAST_SWEEP. The updates that visit
 * every tile come once a sweep on average, so their cost for each move is constant. Shifting all
 * sites costs as much as a whole sweep or two, and is therefore much rarer. */
enum { LEAST_SWEEP = 20, SWEEPS_PER_SHIFT_ALL = 50 };

static bool draw_from_window(pp_chain *chain, double *site)
{
    chain->plan->window->shape->sample(chain->plan->window, &chain->random, site);
    site[0] -= chain->voronoi.origin[0];
    site[1] -= chain->voronoi.origin[1];
    return pp_dynamic_voronoi_admits(&chain->voronoi, site);
}

static void jump(pp_chain *chain)
{
    const uint32_t tile = pp_chain_pick_tile(chain);
    double site[2];
    if (draw_from_window(chain, site)) {
        uint8_t class_ = 0;
        const double before = pp_score_any_class(chain, tile, NULL);
        pp_dynamic_voronoi_try_move(&chain->voronoi, tile, site);
        const double after = pp_score_any_class(chain, tile, &class_);
        if (pp_commit_or_undo(chain, PP_JUMP, pp_score_change(chain, 1) + after - before)) {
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
    uint32_t owner = pp_chain_pick_tile(chain);
    double site[2];
    bool inside = false;
    if (pp_chain_uniform(chain) < 0.5) {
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
        pp_score_any_class(chain, voronoi->arriving, &chain->classes[voronoi->arriving]);
    pp_commit_or_undo(chain, PP_BIRTH, pp_score_change(chain, 1) + own + odds);
}

static void death(pp_chain *chain)
{
    pp_dynamic_voronoi *voronoi = &chain->voronoi;
    if (voronoi->count == 1) {
        pp_chain_accepts(chain, PP_DEATH, -INFINITY);
        return;
    }
    const uint32_t tile = pp_chain_pick_tile(chain);
    const double own = pp_score_any_class(chain, tile, NULL);
    pp_dynamic_voronoi_try_death(voronoi, tile);
    const uint32_t owner = pp_dynamic_voronoi_locate(voronoi, voronoi->tiles[tile].site,
                                                     voronoi->journal[voronoi->touched - 1].tile);
    pp_commit_or_undo(chain, PP_DEATH,
                      pp_score_change(chain, 1) - own -
                          birth_odds(chain, voronoi->count - 1, voronoi->tiles[owner].framed_area));
}

/* Draws each tile's class from its conditional distribution. A flip counts as accepted if the class
 * changed. */
static void flip_all(pp_chain *chain)
{
    for (size_t place = 0; place < chain->voronoi.count && chain->plan->model->classes > 1;
         place++) {
        uint8_t *class_ = &chain->classes[chain->voronoi.order[place]];
        const uint8_t before = *class_;
        pp_score_any_class(chain, chain->voronoi.order[place], class_);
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
    const double step =
        3 * (2 * pp_chain_uniform(chain) - 1) * pow(k, -0.5 - pp_chain_uniform(chain) / 2);
    const double nu = chain->nu * exp(step);
    if (plan->nu_tail > 0 && nu >= plan->least_nu &&
        log(pp_chain_uniform(chain)) < (k - 1 / plan->nu_tail) * step - (nu - chain->nu) -
                                           log(expm1(-nu) / expm1(-chain->nu))) {
        chain->nu = nu;
    }
}

static void move_at_borders(pp_chain *chain)
{
    const size_t picks = (size_t)pp_clamp(1 / chain->border_share, 1, MOST_PICKS);
    for (size_t pick = 0; pick < picks; pick++) {
        const uint32_t tile = pp_chain_pick_tile(chain);
        const bool on_border = pp_is_on_border(chain, tile);
        if (chain->burning) {
            chain->border_share += SHARE_ADAPTATION * (on_border - chain->border_share);
        }
        if (on_border && pp_chain_uniform(chain) < 0.5) {
            pp_shift_pair(chain, tile);
        } else if (on_border) {
            pp_shift_on_border(chain, tile);
        }
    }
}

/* Updates that keep the number of tiles may come at a rate that depends on it, as long as each is
 * decided afresh; a countdown would not be. */
void pp_chain_move(pp_chain *chain)
{
    const double sweep = (double)pp_max_size(chain->voronoi.count, LEAST_SWEEP);
    const double turn = pp_chain_uniform(chain) * sweep;
    if (turn < 1) {
        update_nu(chain);
        flip_all(chain);
        chain->plan->model->update(chain);
    }
    if (turn * SWEEPS_PER_SHIFT_ALL < 1) {
        pp_shift_all(chain);
    }
    if (chain->plan->model->classes > 1 && pp_chain_uniform(chain) < BORDER_SHARE) {
        move_at_borders(chain);
        return;
    }
    const double choice = pp_chain_uniform(chain);
    if (choice < JUMP_SHARE) {
        jump(chain);
    } else if (chain->plan->fixed_tiles || choice > JUMP_SHARE + 2 * BIRTH_SHARE) {
        pp_shift_one(chain, pp_chain_pick_tile(chain));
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
                        .border_share = 1,
                        .burning = true,
                        .steps = {.one = 1, .pair = 0.5, .all = 1e-3}};
    size_t count = plan->fixed_tiles;
    if (count == 0) {
        /* The count is from half to twice nu, so that the chains start apart. */
        count = (size_t)pp_clamp(plan->least_nu * pow(4, pp_chain_uniform(chain)) / 2, 1,
                                 PP_MOST_TILES);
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
                                 plan->kinds, plan->copies, &chain->voronoi);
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
