#include "engines/tiling/shifts.h"

#include "engines/tiling/score.h"
#include "runtime/scalar.h"

#include <string.h>

/* The constants below affect how fast a chain mixes, and not the distribution that it samples. */

/* During burn-in, step sizes adapt towards this rate of acceptance, which is the usual aim for a
 * random walk in two dimensions. Each shift changes its step by less than the share ADAPTATION, so
 * the step reflects some hundreds of moves. */
#define TARGET_ACCEPTANCE 0.35
#define ADAPTATION 0.01

/* A tile whose neighbours are all of its own class is seldom worth shifting. */
#define INTERIOR_SHIFT_CHANCE 0.05

/* The large tiles around a small feature can move only by its size. So with classes, this share of
 * shifts is scaled to the gap to the nearest site. */
#define BY_GAP_SHARE 0.5

/* The step of a pair is divided by a random factor of up to this, since some are held faster. */
#define PAIR_STEP_RANGE 4.0

static void adapt(pp_chain *chain, double *step, bool accepted, double speed)
{
    if (chain->burning) {
        /* The limits keep a step from vanishing, or from growing far past the tile or window that
         * it is measured in. */
        *step = pp_clamp(*step * (1 + speed * (accepted - TARGET_ACCEPTANCE)), 1e-9, 2);
    }
}

/* Returns the chance that a shift of this tile is tried, which is `inner` if it is among others of
 * its own class. */
static double shift_chance(const pp_chain *chain, uint32_t tile, double inner)
{
    return inner == 1 || pp_is_on_border(chain, tile) ? 1 : inner;
}

/* The area that scales a site's step: its tile's, or with `by_gap` the square of the distance to
 * the nearest other site if that is less. */
static double room_of(const pp_dynamic_voronoi *voronoi, uint32_t tile, bool by_gap)
{
    const pp_voronoi_tile *self = &voronoi->tiles[tile];
    double room = self->framed_area;
    for (size_t i = 0; i < self->polygon.corners.count && by_gap; i++) {
        const uint32_t other = pp_convex_corners(&self->polygon)[i].tag;
        if (other != PP_NO_TILE) {
            room = pp_min(room, pp_squared_distance(self->site, voronoi->tiles[other].site, 2));
        }
    }
    return room;
}

/* Moves one site to a uniform place in a square about it. The square's size is the site's room,
 * times a random factor. The factor varies because a site that holds a sharp edge in place can move
 * only far enough to pass about one point, while any other can move far. */
static void shift(pp_chain *chain, uint32_t tile, double inner)
{
    pp_dynamic_voronoi *voronoi = &chain->voronoi;
    const double chance = shift_chance(chain, tile, inner);
    if (chance < 1 && pp_chain_uniform(chain) >= chance) {
        return;
    }
    const pp_voronoi_tile *self = &voronoi->tiles[tile];
    const double factor = chain->steps.one * pow(2 + chain->weight * (double)chain->plan->total /
                                                         (double)voronoi->count,
                                                 -pp_chain_uniform(chain));
    const bool by_gap = chain->plan->model->classes > 1 && pp_chain_uniform(chain) < BY_GAP_SHARE;
    const double area = room_of(voronoi, tile, by_gap);
    const double u[2] = {2 * pp_chain_uniform(chain) - 1, 2 * pp_chain_uniform(chain) - 1};
    double site[2] = {self->site[0] + factor * sqrt(area) * u[0],
                      self->site[1] + factor * sqrt(area) * u[1]};
    if (!pp_dynamic_voronoi_admits(voronoi, site)) {
        adapt(chain, &chain->steps.one, pp_chain_accepts(chain, PP_SHIFT, -INFINITY), ADAPTATION);
        return;
    }
    pp_dynamic_voronoi_try_move(voronoi, tile, site);
    const double area_after = room_of(voronoi, tile, by_gap);
    const bool reversible = pp_max(u[0] * u[0], u[1] * u[1]) * area <= area_after;
    double log_ratio = -INFINITY;
    if (reversible) {
        log_ratio = pp_score_change(chain, 0) +
                    log(area / area_after * shift_chance(chain, tile, inner) / chance);
    }
    adapt(chain, &chain->steps.one, pp_commit_or_undo(chain, PP_SHIFT, log_ratio), ADAPTATION);
}

/* Shifting a tile among others of its own class changes no rate, and births and deaths renew such
 * tiles anyway. */
void pp_shift_one(pp_chain *chain, uint32_t tile)
{
    const bool renewed = chain->plan->model->classes > 1 && !chain->plan->fixed_tiles;
    shift(chain, tile, renewed ? INTERIOR_SHIFT_CHANCE : 1);
}

void pp_shift_on_border(pp_chain *chain, uint32_t tile)
{
    shift(chain, tile, 0);
}

/* The share of a tile's border with other classes that it has with `*partner`. If that is
 * PP_NO_TILE, it is first drawn with those shares. */
static double share_of_border(pp_chain *chain, uint32_t tile, uint32_t *partner)
{
    const pp_convex *polygon = &chain->voronoi.tiles[tile].polygon;
    const pp_corner *corners = pp_convex_corners(polygon);
    const bool draws = *partner == PP_NO_TILE;
    double total = 0;
    double shared = 0;
    for (size_t i = 0, before = polygon->corners.count - 1; i < polygon->corners.count;
         before = i++) {
        const uint32_t other = corners[before].tag;
        if (other == PP_NO_TILE || chain->classes[other] == chain->classes[tile]) {
            continue;
        }
        const double length = pp_side_length(&corners[before], &corners[i]);
        total += length;
        if (draws ? pp_chain_uniform(chain) * total < length : other == *partner) {
            *partner = other;
            shared = length;
        }
    }
    return shared > 0 ? shared / total : 0;
}

/* Slides two sites along their bisector and stretches the distance between them. Returns the
 * stretch. The slide is scaled by the geometric mean of the old and new distances, so the way back
 * is as likely. */
static double propose_pair(pp_chain *chain, const double *a, const double *b, double moved[2][2])
{
    const double size = chain->steps.pair * pow(PAIR_STEP_RANGE, -pp_chain_uniform(chain));
    const double stretch = exp(size * (2 * pp_chain_uniform(chain) - 1));
    const double slide = size * (2 * pp_chain_uniform(chain) - 1) * sqrt(stretch);
    const double across[2] = {b[0] - a[0], b[1] - a[1]};
    const double along[2] = {-across[1], across[0]};
    for (size_t j = 0; j < 2; j++) {
        const double middle = (a[j] + b[j]) / 2 + slide * along[j];
        moved[0][j] = middle - stretch * across[j] / 2;
        moved[1][j] = middle + stretch * across[j] / 2;
    }
    return stretch;
}

/* A sharp edge holds each of its two sites fast, but they can move together as mirror images.
 * Stretching their distance by s has the Jacobian s^2. */
void pp_shift_pair(pp_chain *chain, uint32_t tile)
{
    pp_dynamic_voronoi *voronoi = &chain->voronoi;
    uint32_t partner = PP_NO_TILE;
    const double share = share_of_border(chain, tile, &partner);
    if (share == 0) {
        return;
    }
    const double from[2] = {voronoi->tiles[tile].site[0], voronoi->tiles[tile].site[1]};
    double moved[2][2];
    const double stretch = propose_pair(chain, from, voronoi->tiles[partner].site, moved);
    if (!pp_dynamic_voronoi_admits(voronoi, moved[0]) ||
        !pp_dynamic_voronoi_admits(voronoi, moved[1])) {
        adapt(chain, &chain->steps.pair, pp_chain_accepts(chain, PP_SHIFT, -INFINITY), ADAPTATION);
        return;
    }
    pp_dynamic_voronoi_try_move(voronoi, tile, moved[0]);
    double log_ratio = pp_score_change(chain, 0);
    pp_dynamic_voronoi_commit(voronoi);
    pp_dynamic_voronoi_try_move(voronoi, partner, moved[1]);
    log_ratio += pp_score_change(chain, 0) +
                 log(stretch * stretch * share_of_border(chain, tile, &partner) / share);
    const bool accepted = pp_commit_or_undo(chain, PP_SHIFT, log_ratio);
    if (!accepted) {
        pp_dynamic_voronoi_try_move(voronoi, tile, from);
        pp_dynamic_voronoi_commit(voronoi);
    }
    adapt(chain, &chain->steps.pair, accepted, ADAPTATION);
}

/* The sites are moved one after another, and moved back if the whole is turned down. */
void pp_shift_all(pp_chain *chain)
{
    pp_dynamic_voronoi *voronoi = &chain->voronoi;
    const double step = chain->steps.all * sqrt(chain->plan->window->volume);
    double change = 0;
    size_t moved = 0;
    for (; moved < voronoi->count; moved++) {
        const uint32_t tile = voronoi->order[moved];
        const double *from = memcpy(chain->saved_sites[moved], voronoi->tiles[tile].site,
                                    sizeof chain->saved_sites[moved]);
        double site[2] = {from[0] + step * (2 * pp_chain_uniform(chain) - 1),
                          from[1] + step * (2 * pp_chain_uniform(chain) - 1)};
        if (!pp_dynamic_voronoi_admits(voronoi, site)) {
            change = -INFINITY;
            break;
        }
        pp_dynamic_voronoi_try_move(voronoi, tile, site);
        change += pp_score_change(chain, 0);
        pp_dynamic_voronoi_commit(voronoi);
    }
    const bool accepted = pp_chain_accepts(chain, PP_SHIFT_ALL, change);
    while (!accepted && moved-- > 0) {
        pp_dynamic_voronoi_try_move(voronoi, voronoi->order[moved], chain->saved_sites[moved]);
        pp_dynamic_voronoi_commit(voronoi);
    }
    adapt(chain, &chain->steps.all, accepted, 1);
}
