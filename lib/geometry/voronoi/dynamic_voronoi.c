/* Changing a dynamic Voronoi diagram. A site that leaves is replaced by its neighbours, and one
 * that arrives cuts the tiles around it; a move is the one and then the other. */
#include "geometry/voronoi/dynamic_voronoi.h"

#include "runtime/scalar.h"

#include <string.h>

/* A point that changes tiles when the change is committed. */
typedef struct {
    uint32_t from, index, to;
} transfer;

/* A side can name a dead tile only if rounding hid that side from the tile when it died. */
static bool is_alive(const pp_dynamic_voronoi *voronoi, uint32_t tile)
{
    return tile != PP_NO_TILE && voronoi->tiles[tile].place < voronoi->count &&
           tile != voronoi->leaving;
}

static bool bisect(pp_dynamic_voronoi *voronoi, uint32_t tile, uint32_t other)
{
    const double *own = voronoi->tiles[tile].site;
    const double offset[2] = {voronoi->tiles[other].site[0] - own[0],
                              voronoi->tiles[other].site[1] - own[1]};
    return pp_convex_cut(&voronoi->tiles[tile].polygon, offset, pp_dot(offset, offset, 2) / 2,
                         other);
}

void pp_dynamic_voronoi_shape(pp_dynamic_voronoi *voronoi, uint32_t tile, const uint32_t *others,
                              size_t count)
{
    pp_convex_reset(&voronoi->tiles[tile].polygon, voronoi->frame, voronoi->tiles[tile].site);
    for (size_t i = 0; i < count; i++) {
        bisect(voronoi, tile, others[i]);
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

void pp_dynamic_voronoi_measure(pp_dynamic_voronoi *voronoi, uint32_t tile)
{
    pp_voronoi_tile *self = &voronoi->tiles[tile];
    self->contents.area = self->framed_area = pp_convex_area(&self->polygon);
    if (!pp_window_is_box(voronoi->window)) {
        const double place[2] = {self->site[0] + voronoi->origin[0],
                                 self->site[1] + voronoi->origin[1]};
        copy_corners(&self->polygon.corners, &voronoi->clipped.flat.corners);
        self->contents.area =
            voronoi->window->shape->clip(voronoi->window, place, &voronoi->clipped);
    }
}

uint32_t pp_dynamic_voronoi_locate(const pp_dynamic_voronoi *voronoi, const double *place,
                                   uint32_t near)
{
    double least = pp_squared_distance(place, voronoi->tiles[near].site, 2);
    for (uint32_t here = PP_NO_TILE; here != near;) {
        here = near;
        const pp_convex *polygon = &voronoi->tiles[here].polygon;
        for (size_t i = 0; i < polygon->corners.count; i++) {
            const uint32_t other = pp_convex_corners(polygon)[i].tag;
            if (!is_alive(voronoi, other)) {
                continue;
            }
            const double distance = pp_squared_distance(place, voronoi->tiles[other].site, 2);
            near = distance < least ? other : near;
            least = pp_min(least, distance);
        }
    }
    return near;
}

bool pp_dynamic_voronoi_admits(const pp_dynamic_voronoi *voronoi, double *site)
{
    const double place[2] = {site[0] + voronoi->origin[0], site[1] + voronoi->origin[1]};
    site[0] = place[0] - voronoi->origin[0];
    site[1] = place[1] - voronoi->origin[1];
    return voronoi->window->shape->contains(voronoi->window, place);
}

/* Returns a tile's entry in the journal, and first saves the tile there if it has none. */
static pp_journal_entry *touch(pp_dynamic_voronoi *voronoi, uint32_t tile)
{
    pp_voronoi_tile *self = &voronoi->tiles[tile];
    if (self->entry < voronoi->touched && voronoi->journal[self->entry].tile == tile) {
        return &voronoi->journal[self->entry];
    }
    self->entry = (uint32_t)voronoi->touched++;
    pp_journal_entry *entry = &voronoi->journal[self->entry];
    *entry = (pp_journal_entry){
        tile,          false, self->contents, {self->site[0], self->site[1]}, self->framed_area,
        entry->corners};
    entry->corners.memory = &voronoi->memory;
    copy_corners(&self->polygon.corners, &entry->corners);
    return entry;
}

/* Finds where the sides with these two tags meet. Returns false unless they do so within the
 * frame. */
static bool find_apex(const pp_dynamic_voronoi *voronoi, const pp_voronoi_tile *self,
                      const uint32_t tags[2], pp_corner *apex)
{
    if (!is_alive(voronoi, tags[0]) || !is_alive(voronoi, tags[1])) {
        return false;
    }
    const double a[2] = {voronoi->tiles[tags[0]].site[0] - self->site[0],
                         voronoi->tiles[tags[0]].site[1] - self->site[1]};
    const double b[2] = {voronoi->tiles[tags[1]].site[0] - self->site[0],
                         voronoi->tiles[tags[1]].site[1] - self->site[1]};
    const double turn = 2 * (a[0] * b[1] - a[1] * b[0]);
    if (turn <= 0) {
        return false;
    }
    *apex = (pp_corner){(pp_dot(a, a, 2) * b[1] - pp_dot(b, b, 2) * a[1]) / turn,
                        (pp_dot(b, b, 2) * a[0] - pp_dot(a, a, 2) * b[0]) / turn, tags[1]};
    const double x = self->site[0] + apex->x;
    const double y = self->site[1] + apex->y;
    return x > voronoi->frame[0] && x < voronoi->frame[1] && y > voronoi->frame[2] &&
           y < voronoi->frame[3];
}

/* Takes away the side that a tile shared with the one that is leaving. Usually the two sides next
 * to it can be extended until they meet; otherwise the polygon is cut afresh. */
static void open_side(pp_dynamic_voronoi *voronoi, uint32_t tile)
{
    pp_voronoi_tile *self = &voronoi->tiles[tile];
    pp_corner *corners = self->polygon.corners.items;
    const size_t count = self->polygon.corners.count;
    size_t side = 0;
    while (side < count && corners[side].tag != voronoi->leaving) {
        side++;
    }
    const size_t next = side + 1 < count ? side + 1 : 0;
    pp_corner apex;
    if (side < count && count > 3 &&
        find_apex(voronoi, self,
                  (uint32_t[]){corners[(side > 0 ? side : count) - 1].tag, corners[next].tag},
                  &apex)) {
        corners[next] = apex;
        memmove(corners + side, corners + side + 1,
                (--self->polygon.corners.count - side) * sizeof *corners);
        return;
    }
    size_t others = 0;
    for (size_t i = 0; i < count; i++) {
        voronoi->queue[others] = corners[i].tag;
        others += is_alive(voronoi, corners[i].tag) && others + 1 < PP_MOST_TILES;
    }
    pp_dynamic_voronoi_shape(voronoi, tile, voronoi->queue, others);
}

/* Shares out the leaving tile among its neighbours, which follow it in the journal. Returns how
 * many they are. */
static size_t leave(pp_dynamic_voronoi *voronoi)
{
    const pp_convex *polygon = &voronoi->tiles[voronoi->leaving].polygon;
    for (size_t i = 0; i < polygon->corners.count; i++) {
        if (is_alive(voronoi, pp_convex_corners(polygon)[i].tag)) {
            touch(voronoi, pp_convex_corners(polygon)[i].tag);
        }
    }
    for (size_t neighbour = 1; neighbour < voronoi->touched; neighbour++) {
        open_side(voronoi, voronoi->journal[neighbour].tile);
        for (size_t other = 1; other < voronoi->touched; other++) {
            const uint32_t tile = voronoi->journal[neighbour].tile;
            if (other != neighbour &&
                !pp_convex_has_tag(&voronoi->tiles[tile].polygon, voronoi->journal[other].tile)) {
                bisect(voronoi, tile, voronoi->journal[other].tile);
            }
        }
    }
    return voronoi->touched - 1;
}

/* Queues the neighbours of a tile that the arriving site cuts too. If the site cuts off an end of a
 * side, it also cuts the tile across that side. */
static size_t queue_cut_tiles(pp_dynamic_voronoi *voronoi, uint32_t tile, size_t queued)
{
    const pp_voronoi_tile *self = &voronoi->tiles[tile];
    const double *site = voronoi->tiles[voronoi->arriving].site;
    const double normal[2] = {site[0] - self->site[0], site[1] - self->site[1]};
    const double offset = pp_dot(normal, normal, 2) / 2;
    const pp_corner *corners = pp_convex_corners(&self->polygon);
    for (size_t i = 0, before = self->polygon.corners.count - 1; i < self->polygon.corners.count;
         before = i++) {
        const uint32_t other = corners[before].tag;
        const double height = pp_max(normal[0] * corners[before].x + normal[1] * corners[before].y,
                                     normal[0] * corners[i].x + normal[1] * corners[i].y);
        if (height > offset && other != voronoi->arriving && is_alive(voronoi, other)) {
            pp_journal_entry *entry = touch(voronoi, other);
            voronoi->queue[queued] = other;
            queued += !entry->is_cut;
            entry->is_cut = true;
        }
    }
    return queued;
}

static void arrive(pp_dynamic_voronoi *voronoi, const double *site, uint32_t near)
{
    size_t queued = 0;
    memcpy(voronoi->tiles[voronoi->arriving].site, site, 2 * sizeof *site);
    if (near != PP_NO_TILE) {
        voronoi->queue[queued++] = pp_dynamic_voronoi_locate(voronoi, site, near);
        touch(voronoi, voronoi->queue[0])->is_cut = true;
    }
    for (size_t i = 0; i < queued; i++) {
        queued = queue_cut_tiles(voronoi, voronoi->queue[i], queued);
        bisect(voronoi, voronoi->queue[i], voronoi->arriving);
    }
    pp_dynamic_voronoi_shape(voronoi, voronoi->arriving, voronoi->queue, queued);
}

/* Counts each of a tile's points in whichever of the first `count` candidate tiles has the nearest
 * site. The first candidate stands for the tile itself. */
static void reassign_points(pp_dynamic_voronoi *voronoi, uint32_t tile, size_t count)
{
    pp_voronoi_tile *self = &voronoi->tiles[tile];
    const size_t found =
        voronoi->kernels->find_reassigned(self->points.x, self->points.y, self->points.count,
                                          voronoi->candidate_sites, count, voronoi->reassigned);
    for (size_t i = 0; i < found; i++) {
        const pp_reassigned_point moved = voronoi->reassigned[i];
        const uint32_t to = voronoi->candidates[moved.site];
        const uint8_t kind = self->points.kinds[moved.point];
        self->contents.counts[kind] -= self->points.copies[moved.point];
        voronoi->tiles[to].contents.counts[kind] += self->points.copies[moved.point];
        PP_PUSH(&voronoi->transfers, transfer, (transfer){tile, moved.point, to});
    }
}

static void set_candidate(pp_dynamic_voronoi *voronoi, size_t index, uint32_t tile)
{
    voronoi->candidates[index] = tile;
    double *site = voronoi->candidate_sites + 2 * index;
    if (tile == PP_NO_TILE) {
        site[0] = site[1] = INFINITY;
    } else {
        site[0] = voronoi->tiles[tile].site[0];
        site[1] = voronoi->tiles[tile].site[1];
    }
}

/* Brings the areas and counts of the touched tiles up to date. `neighbours` is how many the leaving
 * tile had. */
static void update_contents(pp_dynamic_voronoi *voronoi, size_t neighbours)
{
    if (neighbours > 0) {
        for (size_t i = 0; i <= neighbours; i++) {
            set_candidate(voronoi, i, i == 0 ? voronoi->arriving : voronoi->journal[i].tile);
        }
        reassign_points(voronoi, voronoi->leaving, neighbours + 1);
    }
    set_candidate(voronoi, 1, voronoi->arriving);
    for (size_t i = 0; i < voronoi->touched; i++) {
        pp_dynamic_voronoi_measure(voronoi, voronoi->journal[i].tile);
        if (voronoi->journal[i].is_cut) {
            set_candidate(voronoi, 0, voronoi->journal[i].tile);
            reassign_points(voronoi, voronoi->journal[i].tile, 2);
        }
    }
}

static void begin(pp_dynamic_voronoi *voronoi, uint32_t leaving, uint32_t arriving)
{
    voronoi->leaving = leaving;
    voronoi->arriving = arriving;
    voronoi->transfers.count = 0;
    touch(voronoi, leaving != PP_NO_TILE ? leaving : arriving);
}

void pp_dynamic_voronoi_try_birth(pp_dynamic_voronoi *voronoi, const double *site, uint32_t near)
{
    if (voronoi->count == voronoi->used) {
        voronoi->tiles[voronoi->used] = (pp_voronoi_tile){.polygon = pp_convex_in(&voronoi->memory),
                                                          .place = (uint32_t)voronoi->used};
        voronoi->order[voronoi->used] = (uint32_t)voronoi->used;
        voronoi->used++;
    }
    const uint32_t tile = voronoi->order[voronoi->count];
    voronoi->tiles[tile].contents = (pp_tile_contents){0};
    begin(voronoi, PP_NO_TILE, tile);
    arrive(voronoi, site, near);
    update_contents(voronoi, 0);
}

void pp_dynamic_voronoi_try_death(pp_dynamic_voronoi *voronoi, uint32_t tile)
{
    begin(voronoi, tile, PP_NO_TILE);
    update_contents(voronoi, leave(voronoi));
}

void pp_dynamic_voronoi_try_move(pp_dynamic_voronoi *voronoi, uint32_t tile, const double *site)
{
    begin(voronoi, tile, tile);
    const size_t neighbours = leave(voronoi);
    arrive(voronoi, site, neighbours > 0 ? voronoi->journal[1].tile : PP_NO_TILE);
    update_contents(voronoi, neighbours);
}

static void end(pp_dynamic_voronoi *voronoi)
{
    voronoi->touched = 0;
    voronoi->leaving = voronoi->arriving = PP_NO_TILE;
}

void pp_dynamic_voronoi_commit(pp_dynamic_voronoi *voronoi)
{
    /* The transfers are made from the back, so that the indices of those still to be made stay
     * right. */
    for (size_t i = voronoi->transfers.count; i-- > 0;) {
        const transfer move = ((const transfer *)voronoi->transfers.items)[i];
        pp_tile_points *from = &voronoi->tiles[move.from].points;
        voronoi->memory.failed |= !pp_tile_points_add(
            &voronoi->tiles[move.to].points, from->x[move.index], from->y[move.index],
            from->kinds[move.index], from->copies[move.index]);
        pp_tile_points_remove(from, move.index);
    }
    if (voronoi->arriving == PP_NO_TILE) {
        const uint32_t last = voronoi->order[--voronoi->count];
        const uint32_t place = voronoi->tiles[voronoi->leaving].place;
        voronoi->tiles[last].place = place;
        voronoi->order[place] = last;
        voronoi->tiles[voronoi->leaving].place = (uint32_t)voronoi->count;
        voronoi->order[voronoi->count] = voronoi->leaving;
    }
    voronoi->count += voronoi->leaving == PP_NO_TILE;
    end(voronoi);
}

void pp_dynamic_voronoi_undo(pp_dynamic_voronoi *voronoi)
{
    for (size_t i = 0; i < voronoi->touched; i++) {
        pp_journal_entry *entry = &voronoi->journal[i];
        pp_voronoi_tile *self = &voronoi->tiles[entry->tile];
        const pp_list changed = self->polygon.corners;
        self->polygon.corners = entry->corners;
        entry->corners = changed;
        self->contents = entry->contents;
        self->framed_area = entry->framed_area;
        memcpy(self->site, entry->site, sizeof self->site);
    }
    end(voronoi);
}
