#include "geometry/shapes/sweep.h"

#include "numeric/order.h"
#include "runtime/scalar.h"

#include <stdlib.h>
#include <string.h>

/* A step is one edge in one slab between two levels. This many take a few seconds. */
#define MOST_STEPS 3e8

enum { REGION_ON_LEFT = 1, REGION_ON_RIGHT = 2 };

typedef struct edge {
    const double *low, *high; /* a level edge has its left end first */
    size_t ring;
    bool rises;
    /* The trapezoid that is open to its right: the edge on the other side, and its bottom. */
    const struct edge *partner;
    double since;
} edge;

typedef struct {
    const double *origin;
    pp_triangles *triangles;
    edge *edges; /* by their lower ends */
    size_t edge_count, next_edge;
    double *levels;
    size_t level_count;
    edge **active; /* those that span the current slab, from left to right */
    size_t active_count;
    unsigned char *sides; /* for each ring, on which of its sides the region was seen */
    double slack;
    pp_error *err;
} sweep;

static double x_at(const edge *e, double y)
{
    const double t = (y - e->low[1]) / (e->high[1] - e->low[1]);
    return t < 1 ? e->low[0] + t * (e->high[0] - e->low[0]) : e->high[0];
}

/* How far an edge's x can be off when its ends are off by the slack. */
static double x_slack(const sweep *self, const edge *e)
{
    return self->slack * (1 + fabs((e->high[0] - e->low[0]) / (e->high[1] - e->low[1])));
}

static pp_status fail_at_crossing(const sweep *self, double x, double y)
{
    return PP_FAIL(self->err, PP_BAD_DATA,
                   "the polygon's edges cross near (%.9g, %.9g), so its inside is ambiguous: put "
                   "the vertices in order, or merge the parts that overlap",
                   self->origin[0] + x, self->origin[1] + y);
}

static int compare_edges(const void *first, const void *second)
{
    const double *a = ((const edge *)first)->low;
    const double *b = ((const edge *)second)->low;
    if (a[1] != b[1]) {
        return a[1] > b[1] ? 1 : -1;
    }
    return (a > b) - (a < b);
}

static void list_edges(sweep *self, pp_rings rings)
{
    const double *coords = rings.coords;
    for (size_t ring = 0; ring < rings.count; coords += 2 * rings.sizes[ring++]) {
        for (size_t i = 0; i < rings.sizes[ring]; i++) {
            const double *a = coords + 2 * i;
            const double *b = coords + 2 * ((i + 1) % rings.sizes[ring]);
            const bool rises = a[1] < b[1] || (a[1] == b[1] && a[0] < b[0]);
            self->levels[self->edge_count] = a[1];
            self->edges[self->edge_count++] =
                (edge){.low = rises ? a : b, .high = rises ? b : a, .ring = ring, .rises = rises};
            self->slack = pp_max(self->slack, pp_max(fabs(a[0]), fabs(a[1])));
        }
    }
    self->slack += self->origin ? pp_max(fabs(self->origin[0]), fabs(self->origin[1])) : 0;
    /* The slack is a few roundings of the largest coordinate, as the user gave it. */
    self->slack *= 4 * DBL_EPSILON;
    qsort(self->edges, self->edge_count, sizeof *self->edges, compare_edges);
    pp_sort_reals(self->levels, self->edge_count);
    for (size_t i = 0; i < self->edge_count; i++) {
        if (i == 0 || self->levels[i] > self->levels[self->level_count - 1]) {
            self->levels[self->level_count++] = self->levels[i];
        }
    }
}

static double count_steps(const sweep *self)
{
    double steps = 0;
    for (size_t i = 0; i < self->edge_count; i++) {
        steps += (double)(pp_count_below(self->levels, self->level_count, self->edges[i].high[1]) -
                          pp_count_below(self->levels, self->level_count, self->edges[i].low[1]));
    }
    return steps;
}

static void set_partner(const sweep *self, edge *left, const edge *partner, double y)
{
    if (left->partner == partner) {
        return;
    }
    if (left->partner) {
        const double corners[4][2] = {{x_at(left, left->since), left->since},
                                      {x_at(left->partner, left->since), left->since},
                                      {x_at(left, y), y},
                                      {x_at(left->partner, y), y}};
        pp_triangles_add(self->triangles, (const double *[]){corners[0], corners[1], corners[2]});
        pp_triangles_add(self->triangles, (const double *[]){corners[1], corners[2], corners[3]});
    }
    left->partner = partner;
    left->since = y;
}

static void retire_edges(sweep *self, double y)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->active_count; i++) {
        if (self->active[i]->high[1] > y) {
            self->active[kept++] = self->active[i];
        } else {
            set_partner(self, self->active[i], NULL, y);
        }
    }
    self->active_count = kept;
}

/* The number of active edges that are left of x at height y. */
static size_t place_among_active(const sweep *self, double x, double y)
{
    size_t low = 0;
    for (size_t high = self->active_count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (x_at(self->active[middle], y) < x) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Only edges that pass right through height y are active when this is called. */
static pp_status check_level_edges(const sweep *self, double y)
{
    for (const edge *e = self->edges + self->next_edge;
         e < self->edges + self->edge_count && e->low[1] == y; e++) {
        for (size_t i = place_among_active(self, e->low[0], y);
             e->high[1] == y && i < self->active_count; i++) {
            const double x = x_at(self->active[i], y);
            const double slack = x_slack(self, self->active[i]);
            if (x >= e->high[0] - slack) {
                break;
            }
            if (x > e->low[0] + slack) {
                return fail_at_crossing(self, x, y);
            }
        }
    }
    return PP_OK;
}

/* Orders two edges that start together. They may part too slowly to be told apart in a thin slab,
 * so they are compared where the shorter ends. */
static bool is_left_of(const edge *a, const edge *b)
{
    const double top = pp_min(a->high[1], b->high[1]);
    return x_at(a, top) < x_at(b, top);
}

/* Whether an active edge meets the lower end of `e`, to within rounding. */
static bool meets_start(const sweep *self, const edge *active, const edge *e)
{
    return fabs(x_at(active, e->low[1]) - e->low[0]) <=
           (active->low[1] == e->low[1] ? 0 : x_slack(self, active));
}

static void admit_edges(sweep *self, double y)
{
    for (; self->next_edge < self->edge_count && self->edges[self->next_edge].low[1] == y;
         self->next_edge++) {
        edge *e = &self->edges[self->next_edge];
        if (e->high[1] == y) {
            continue;
        }
        size_t place = place_among_active(self, e->low[0], y);
        while (place > 0 && meets_start(self, self->active[place - 1], e) &&
               is_left_of(e, self->active[place - 1])) {
            place--;
        }
        while (place < self->active_count && meets_start(self, self->active[place], e) &&
               is_left_of(self->active[place], e)) {
            place++;
        }
        memmove((void *)(self->active + place + 1), (void *)(self->active + place),
                (self->active_count++ - place) * sizeof(edge *));
        self->active[place] = e;
    }
}

/* Checks the order of the edges at the slab's top. An edge that is clear of its neighbours shows on
 * which side of its ring the region lies. */
static pp_status check_slab(const sweep *self, double bottom, double top)
{
    bool clear_of_left = true;
    for (size_t i = 0; i < self->active_count; i++) {
        const edge *e = self->active[i];
        bool clear_of_right = true;
        if (i + 1 < self->active_count) {
            const edge *right = self->active[i + 1];
            const double slack = x_slack(self, e) + x_slack(self, right);
            const double low_gap = pp_max(x_at(right, bottom) - x_at(e, bottom), 0);
            const double high_gap = x_at(right, top) - x_at(e, top);
            if (high_gap < -slack) {
                const double y = bottom + (top - bottom) * low_gap / (low_gap - high_gap);
                return fail_at_crossing(self, x_at(e, y), y);
            }
            clear_of_right = low_gap + high_gap > 4 * slack;
        }
        if (clear_of_left && clear_of_right) {
            self->sides[e->ring] |= e->rises == (i % 2 == 1) ? REGION_ON_LEFT : REGION_ON_RIGHT;
        }
        if (self->sides[e->ring] == (REGION_ON_LEFT | REGION_ON_RIGHT)) {
            return fail_at_crossing(self, x_at(e, bottom), bottom);
        }
        clear_of_left = clear_of_right;
    }
    return PP_OK;
}

static void reverse_ring(double *coords, size_t size)
{
    for (size_t i = 0; i < size / 2 * 2; i++) {
        double *other = coords + 2 * (size - 1 - i / 2) + i % 2;
        const double value = coords[i];
        coords[i] = *other;
        *other = value;
    }
}

/* A ring that shares all its edges with others is taken to be a part, not a hole. */
static pp_status turn_rings(const sweep *self, pp_rings rings)
{
    double area = 0;
    double size = 0;
    double *coords = rings.coords;
    for (size_t ring = 0; ring < rings.count; coords += 2 * rings.sizes[ring++]) {
        const double own = pp_ring_area(coords, rings.sizes[ring]);
        const bool backwards = self->sides[ring] ? self->sides[ring] == REGION_ON_RIGHT : own < 0;
        if (backwards) {
            reverse_ring(coords, rings.sizes[ring]);
        }
        area += backwards ? -own : own;
        size += fabs(own);
    }
    /* The two areas agree to far better than a millionth unless some region is counted twice. */
    if (fabs(area - self->triangles->area) > 1e-6 * size && self->triangles->area > 0) {
        return PP_FAIL(self->err, PP_BAD_DATA,
                       "the polygon's rings lie on top of one another: give each ring once");
    }
    return PP_OK;
}

static pp_status run(sweep *self, pp_rings rings)
{
    list_edges(self, rings);
    if (count_steps(self) > MOST_STEPS) {
        return PP_FAIL(self->err, PP_LIMIT_EXCEEDED,
                       "the polygon is too ragged: level lines through its vertices meet its edges "
                       "over %g times. Simplify it",
                       MOST_STEPS);
    }
    for (size_t level = 0; level < self->level_count; level++) {
        const double y = self->levels[level];
        retire_edges(self, y);
        if (self->origin) {
            PP_TRY(check_level_edges(self, y));
        }
        admit_edges(self, y);
        for (size_t i = 0; i < self->active_count; i++) {
            set_partner(self, self->active[i], i % 2 == 0 ? self->active[i + 1] : NULL, y);
        }
        if (self->origin && self->active_count > 0) {
            PP_TRY(check_slab(self, y, self->levels[level + 1]));
        }
    }
    if (self->triangles->corners.memory->failed) {
        return PP_FAIL_MEMORY(self->err);
    }
    return self->origin ? turn_rings(self, rings) : PP_OK;
}

pp_status pp_sweep_rings(pp_rings rings, const double *origin, pp_triangles *triangles,
                         pp_error *err)
{
    size_t vertices = 0;
    for (size_t ring = 0; ring < rings.count; ring++) {
        vertices += rings.sizes[ring];
    }
    pp_arena memory = {0};
    sweep self = {.origin = origin, .triangles = triangles, .err = err};
    self.edges = PP_NEW(&memory, edge, vertices);
    self.levels = PP_NEW(&memory, double, vertices);
    self.active = PP_NEW(&memory, edge *, vertices + 1);
    self.sides = PP_NEW(&memory, unsigned char, rings.count);
    const pp_status status = memory.failed ? PP_FAIL_MEMORY(err) : run(&self, rings);
    pp_arena_release(&memory);
    return status;
}
