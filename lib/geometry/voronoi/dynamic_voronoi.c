/* Changing a tiling. A site that leaves is replaced by its neighbours, and one that arrives cuts
 * the tiles around it; a move is the one and then the other. */
#include "geometry/voronoi/dynamic_voronoi.h"

#include "runtime/scalar.h"

#include <string.h>

/* A point that changes tiles when the change is committed. */
typedef struct {
    uint32_t from, index, to;
} transfer;

/* A side can name a dead tile only if rounding hid that side from the tile when it died. */
static bool is_alive(const pp_tiling *tiling, uint32_t tile)
{
    return tile != PP_NO_TILE && tiling->tiles[tile].place < tiling->count &&
           tile != tiling->leaving;
}

static bool bisect(pp_tiling *tiling, uint32_t tile, uint32_t other)
{
    const double *own = tiling->tiles[tile].site;
    const double offset[2] = {tiling->tiles[other].site[0] - own[0],
                              tiling->tiles[other].site[1] - own[1]};
    return pp_convex_cut(&tiling->tiles[tile].polygon, offset, pp_dot(offset, offset, 2) / 2,
                         other);
}

void pp_tiling_shape(pp_tiling *tiling, uint32_t tile, const uint32_t *others, size_t count)
{
    pp_convex_reset(&tiling->tiles[tile].polygon, tiling->frame, tiling->tiles[tile].site);
    for (size_t i = 0; i < count; i++) {
        bisect(tiling, tile, others[i]);
    }
}

static void copy_corners(const pp_list *source, pp_list *target)
{
    target->count = 0;
    if (source->count > 0 && pp_list_reserve(target, source->count, sizeof(pp_corner))) {
        memcpy(target->items, source->items, source->count * sizeof(pp_corner));
        target->count = source->count;
    }
}

void pp_tiling_measure(pp_tiling *tiling, uint32_t tile)
{
    pp_tiling_tile *self = &tiling->tiles[tile];
    self->holding.area = self->framed_area = pp_convex_area(&self->polygon);
    if (!pp_window_is_box(tiling->window)) {
        const double place[2] = {self->site[0] + tiling->origin[0],
                                 self->site[1] + tiling->origin[1]};
        copy_corners(&self->polygon.corners, &tiling->clipped.flat.corners);
        self->holding.area = tiling->window->shape->clip(tiling->window, place, &tiling->clipped);
    }
}

uint32_t pp_tiling_locate(const pp_tiling *tiling, const double *place, uint32_t near)
{
    double least = pp_squared_distance(place, tiling->tiles[near].site, 2);
    for (uint32_t here = PP_NO_TILE; here != near;) {
        here = near;
        const pp_convex *polygon = &tiling->tiles[here].polygon;
        for (size_t i = 0; i < polygon->corners.count; i++) {
            const uint32_t other = pp_convex_corners(polygon)[i].tag;
            const double distance = is_alive(tiling, other)
                                        ? pp_squared_distance(place, tiling->tiles[other].site, 2)
                                        : INFINITY;
            near = distance < least ? other : near;
            least = pp_min(least, distance);
        }
    }
    return near;
}

bool pp_tiling_admits(const pp_tiling *tiling, double *site)
{
    const double place[2] = {site[0] + tiling->origin[0], site[1] + tiling->origin[1]};
    site[0] = place[0] - tiling->origin[0];
    site[1] = place[1] - tiling->origin[1];
    return tiling->window->shape->contains(tiling->window, place);
}

static pp_tile_entry *touch(pp_tiling *tiling, uint32_t tile)
{
    pp_tiling_tile *self = &tiling->tiles[tile];
    if (self->entry < tiling->touched && tiling->journal[self->entry].tile == tile) {
        return &tiling->journal[self->entry];
    }
    self->entry = (uint32_t)tiling->touched++;
    pp_tile_entry *entry = &tiling->journal[self->entry];
    *entry = (pp_tile_entry){
        tile,          false, self->holding, {self->site[0], self->site[1]}, self->framed_area,
        entry->corners};
    entry->corners.memory = &tiling->memory;
    copy_corners(&self->polygon.corners, &entry->corners);
    return entry;
}

/* Where the sides with these two tags meet, if they do within the frame. */
static bool find_apex(const pp_tiling *tiling, const pp_tiling_tile *self, const uint32_t tags[2],
                      pp_corner *apex)
{
    if (!is_alive(tiling, tags[0]) || !is_alive(tiling, tags[1])) {
        return false;
    }
    const double a[2] = {tiling->tiles[tags[0]].site[0] - self->site[0],
                         tiling->tiles[tags[0]].site[1] - self->site[1]};
    const double b[2] = {tiling->tiles[tags[1]].site[0] - self->site[0],
                         tiling->tiles[tags[1]].site[1] - self->site[1]};
    const double turn = 2 * (a[0] * b[1] - a[1] * b[0]);
    if (turn <= 0) {
        return false;
    }
    *apex = (pp_corner){(pp_dot(a, a, 2) * b[1] - pp_dot(b, b, 2) * a[1]) / turn,
                        (pp_dot(b, b, 2) * a[0] - pp_dot(a, a, 2) * b[0]) / turn, tags[1]};
    const double x = self->site[0] + apex->x;
    const double y = self->site[1] + apex->y;
    return x > tiling->frame[0] && x < tiling->frame[1] && y > tiling->frame[2] &&
           y < tiling->frame[3];
}

/* Takes away the side that a tile shared with the one that is leaving. Usually the two sides next
 * to it can be extended until they meet; otherwise the polygon is cut afresh. */
static void open_side(pp_tiling *tiling, uint32_t tile)
{
    pp_tiling_tile *self = &tiling->tiles[tile];
    pp_corner *corners = self->polygon.corners.items;
    const size_t count = self->polygon.corners.count;
    size_t side = 0;
    while (side < count && corners[side].tag != tiling->leaving) {
        side++;
    }
    const size_t next = side + 1 < count ? side + 1 : 0;
    pp_corner apex;
    if (side < count && count > 3 &&
        find_apex(tiling, self,
                  (uint32_t[]){corners[(side > 0 ? side : count) - 1].tag, corners[next].tag},
                  &apex)) {
        corners[next] = apex;
        memmove(corners + side, corners + side + 1,
                (--self->polygon.corners.count - side) * sizeof *corners);
        return;
    }
    size_t others = 0;
    for (size_t i = 0; i < count; i++) {
        tiling->queue[others] = corners[i].tag;
        others += is_alive(tiling, corners[i].tag) && others + 1 < PP_MOST_TILES;
    }
    pp_tiling_shape(tiling, tile, tiling->queue, others);
}

/* The leaving tile's neighbours follow it in the journal. Returns how many they are. */
static size_t leave(pp_tiling *tiling)
{
    const pp_convex *polygon = &tiling->tiles[tiling->leaving].polygon;
    for (size_t i = 0; i < polygon->corners.count; i++) {
        if (is_alive(tiling, pp_convex_corners(polygon)[i].tag)) {
            touch(tiling, pp_convex_corners(polygon)[i].tag);
        }
    }
    for (size_t heir = 1; heir < tiling->touched; heir++) {
        open_side(tiling, tiling->journal[heir].tile);
        for (size_t other = 1; other < tiling->touched; other++) {
            const uint32_t tile = tiling->journal[heir].tile;
            if (other != heir &&
                !pp_convex_has_tag(&tiling->tiles[tile].polygon, tiling->journal[other].tile)) {
                bisect(tiling, tile, tiling->journal[other].tile);
            }
        }
    }
    return tiling->touched - 1;
}

/* A side that loses an end to the arriving site is shared with a tile that loses it too. */
static size_t queue_losers(pp_tiling *tiling, uint32_t tile, size_t queued)
{
    const pp_tiling_tile *self = &tiling->tiles[tile];
    const double *site = tiling->tiles[tiling->arriving].site;
    const double normal[2] = {site[0] - self->site[0], site[1] - self->site[1]};
    const double offset = pp_dot(normal, normal, 2) / 2;
    const pp_corner *corners = pp_convex_corners(&self->polygon);
    for (size_t i = 0, before = self->polygon.corners.count - 1; i < self->polygon.corners.count;
         before = i++) {
        const uint32_t other = corners[before].tag;
        const double height = pp_max(normal[0] * corners[before].x + normal[1] * corners[before].y,
                                     normal[0] * corners[i].x + normal[1] * corners[i].y);
        if (height > offset && other != tiling->arriving && is_alive(tiling, other)) {
            pp_tile_entry *entry = touch(tiling, other);
            tiling->queue[queued] = other;
            queued += !entry->is_cut;
            entry->is_cut = true;
        }
    }
    return queued;
}

static void arrive(pp_tiling *tiling, const double *site, uint32_t near)
{
    size_t queued = 0;
    memcpy(tiling->tiles[tiling->arriving].site, site, 2 * sizeof *site);
    if (near != PP_NO_TILE) {
        tiling->queue[queued++] = pp_tiling_locate(tiling, site, near);
        touch(tiling, tiling->queue[0])->is_cut = true;
    }
    for (size_t i = 0; i < queued; i++) {
        queued = queue_losers(tiling, tiling->queue[i], queued);
        bisect(tiling, tiling->queue[i], tiling->arriving);
    }
    pp_tiling_shape(tiling, tiling->arriving, tiling->queue, queued);
}

/* Counts a tile's points over to whichever of the first `count` rivals is nearest. The first stands
 * for the tile itself. */
static void lose_points(pp_tiling *tiling, uint32_t tile, size_t count)
{
    pp_tiling_tile *self = &tiling->tiles[tile];
    const size_t found =
        tiling->kernels->find_defectors(self->herd.x, self->herd.y, self->herd.count,
                                        tiling->rival_sites, count, tiling->defectors);
    for (size_t i = 0; i < found; i++) {
        const pp_defector defector = tiling->defectors[i];
        const uint32_t to = tiling->rivals[defector.site];
        self->holding.counts[self->herd.kinds[defector.point]]--;
        tiling->tiles[to].holding.counts[self->herd.kinds[defector.point]]++;
        PP_PUSH(&tiling->transfers, transfer, (transfer){tile, defector.point, to});
    }
}

static void set_rival(pp_tiling *tiling, size_t index, uint32_t tile)
{
    tiling->rivals[index] = tile;
    tiling->rival_sites[2 * index] = tile == PP_NO_TILE ? INFINITY : tiling->tiles[tile].site[0];
    tiling->rival_sites[2 * index + 1] =
        tile == PP_NO_TILE ? INFINITY : tiling->tiles[tile].site[1];
}

static void take_stock(pp_tiling *tiling, size_t heirs)
{
    if (heirs > 0) {
        for (size_t i = 0; i <= heirs; i++) {
            set_rival(tiling, i, i == 0 ? tiling->arriving : tiling->journal[i].tile);
        }
        lose_points(tiling, tiling->leaving, heirs + 1);
    }
    set_rival(tiling, 1, tiling->arriving);
    for (size_t i = 0; i < tiling->touched; i++) {
        pp_tiling_measure(tiling, tiling->journal[i].tile);
        if (tiling->journal[i].is_cut) {
            set_rival(tiling, 0, tiling->journal[i].tile);
            lose_points(tiling, tiling->journal[i].tile, 2);
        }
    }
}

static void begin(pp_tiling *tiling, uint32_t leaving, uint32_t arriving)
{
    tiling->leaving = leaving;
    tiling->arriving = arriving;
    tiling->transfers.count = 0;
    touch(tiling, leaving != PP_NO_TILE ? leaving : arriving);
}

void pp_tiling_try_birth(pp_tiling *tiling, const double *site, uint32_t near)
{
    if (tiling->count == tiling->used) {
        tiling->tiles[tiling->used] = (pp_tiling_tile){.polygon = pp_convex_in(&tiling->memory),
                                                       .place = (uint32_t)tiling->used};
        tiling->order[tiling->used] = (uint32_t)tiling->used;
        tiling->used++;
    }
    const uint32_t tile = tiling->order[tiling->count];
    tiling->tiles[tile].holding = (pp_holding){0};
    begin(tiling, PP_NO_TILE, tile);
    arrive(tiling, site, near);
    take_stock(tiling, 0);
}

void pp_tiling_try_death(pp_tiling *tiling, uint32_t tile)
{
    begin(tiling, tile, PP_NO_TILE);
    take_stock(tiling, leave(tiling));
}

void pp_tiling_try_move(pp_tiling *tiling, uint32_t tile, const double *site)
{
    begin(tiling, tile, tile);
    const size_t heirs = leave(tiling);
    arrive(tiling, site, heirs > 0 ? tiling->journal[1].tile : PP_NO_TILE);
    take_stock(tiling, heirs);
}

static void end(pp_tiling *tiling)
{
    tiling->touched = 0;
    tiling->leaving = tiling->arriving = PP_NO_TILE;
}

void pp_tiling_commit(pp_tiling *tiling)
{
    /* From the back, so that the indices of the transfers still to be made stay right. */
    for (size_t i = tiling->transfers.count; i-- > 0;) {
        const transfer move = ((const transfer *)tiling->transfers.items)[i];
        pp_herd *from = &tiling->tiles[move.from].herd;
        tiling->memory.failed |= !pp_herd_add(&tiling->tiles[move.to].herd, from->x[move.index],
                                              from->y[move.index], from->kinds[move.index]);
        pp_herd_remove(from, move.index);
    }
    if (tiling->arriving == PP_NO_TILE) {
        const uint32_t last = tiling->order[--tiling->count];
        const uint32_t place = tiling->tiles[tiling->leaving].place;
        tiling->order[tiling->tiles[last].place = place] = last;
        tiling->order[tiling->tiles[tiling->leaving].place = (uint32_t)tiling->count] =
            tiling->leaving;
    }
    tiling->count += tiling->leaving == PP_NO_TILE;
    end(tiling);
}

void pp_tiling_undo(pp_tiling *tiling)
{
    for (size_t i = 0; i < tiling->touched; i++) {
        pp_tile_entry *entry = &tiling->journal[i];
        pp_tiling_tile *self = &tiling->tiles[entry->tile];
        const pp_list changed = self->polygon.corners;
        self->polygon.corners = entry->corners;
        entry->corners = changed;
        self->holding = entry->holding;
        self->framed_area = entry->framed_area;
        memcpy(self->site, entry->site, sizeof self->site);
    }
    end(tiling);
}
