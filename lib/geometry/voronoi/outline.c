/* The boundary is made of the cells' sides inside the window, and the window's edges inside the
 * cells. Where the two run together, the piece goes to the window's edge, and to the cell that lies
 * just inside that. */
#include "geometry/voronoi/outline.h"

#include "geometry/shapes/polygon.h"
#include "numeric/order.h"
#include "runtime/scalar.h"

#include <stdlib.h>

/* "Just inside" means this share of the frame, which is far above rounding and far below any detail
 * of a real window. */
#define NUDGE 1e-11

/* A straight piece of the boundary, measured from the tessellation's origin. */
typedef struct {
    double from[2], to[2];
    bool used;
} piece;

typedef struct {
    pp_outline *outline;
    const pp_tessellation *cells;
    double at[2];    /* the site, from the origin */
    double place[2]; /* the site */
    double nudge;
} tracer;

static void add_piece(const tracer *self, const double *a, const double *b, double from, double to)
{
    piece part = {0};
    for (size_t j = 0; j < 2; j++) {
        part.from[j] = self->at[j] + a[j] + from * (b[j] - a[j]);
        part.to[j] = self->at[j] + a[j] + to * (b[j] - a[j]);
    }
    if (from < to && pp_squared_distance(part.from, part.to, 2) > 0) {
        PP_PUSH(&self->outline->pieces, piece, part);
    }
}

static void nudge_left(const tracer *self, const double *a, const double *b, double *shift)
{
    const double scale = self->nudge / pp_max(sqrt(pp_squared_distance(a, b, 2)), DBL_MIN);
    shift[0] = (a[1] - b[1]) * scale;
    shift[1] = (b[0] - a[0]) * scale;
}

/* Lists, in order, the shares of the way from a to b at which the window's edges meet it. */
static void find_cuts(const tracer *self, const double *a, const double *b, pp_list *cuts)
{
    const double bounds[4] = {pp_min(a[0], b[0]) - self->nudge, pp_max(a[0], b[0]) + self->nudge,
                              pp_min(a[1], b[1]) - self->nudge, pp_max(a[1], b[1]) + self->nudge};
    cuts->count = 0;
    PP_PUSH(cuts, double, 0);
    PP_PUSH(cuts, double, 1);
    for (pp_edge_walk walk = pp_polygon_walk(self->cells->window->outline, self->place, bounds);
         pp_edge_walk_next(&walk);) {
        const double edge[2] = {walk.to[0] - walk.from[0], walk.to[1] - walk.from[1]};
        const double turn = (b[0] - a[0]) * edge[1] - (b[1] - a[1]) * edge[0];
        if (walk.near && turn != 0) {
            const double gap[2] = {walk.from[0] - a[0], walk.from[1] - a[1]};
            const double along_side = (gap[0] * edge[1] - gap[1] * edge[0]) / turn;
            const double along_edge = (gap[0] * (b[1] - a[1]) - gap[1] * (b[0] - a[0])) / turn;
            /* The edge is lengthened a little, so that rounding cannot lose a cut at its end. */
            if (along_side > 0 && along_side < 1 && fabs(along_edge - 0.5) < 0.5 + 1e-9) {
                PP_PUSH(cuts, double, along_side);
            }
        }
    }
    if (cuts->count > 2) {
        pp_sort_reals(cuts->items, cuts->count);
    }
}

static void trace_side(const tracer *self, const double *a, const double *b)
{
    pp_list *cuts = &self->outline->cuts;
    double shift[2];
    nudge_left(self, a, b, shift);
    find_cuts(self, a, b, cuts);
    const double *shares = cuts->items;
    for (size_t i = 1; i < cuts->count; i++) {
        const double t = (shares[i - 1] + shares[i]) / 2;
        bool inside = true;
        for (int side = -1; side <= 1 && inside; side += 2) {
            const double beside[2] = {a[0] + t * (b[0] - a[0]) + side * shift[0],
                                      a[1] + t * (b[1] - a[1]) + side * shift[1]};
            inside = pp_polygon_contains(self->cells->window->outline, self->place, beside, 0);
        }
        if (inside) {
            add_piece(self, a, b, shares[i - 1], shares[i]);
        }
    }
}

/* Clips one of the window's edges to the bisectors with the site's neighbours. */
static void trace_edge(const tracer *self, size_t site, const double *a, const double *b)
{
    const pp_tessellation *cells = self->cells;
    double shift[2];
    nudge_left(self, a, b, shift);
    double from = 0;
    double to = 1;
    for (size_t i = cells->graph.starts[site]; i < cells->graph.starts[site + 1]; i++) {
        double normal[2];
        pp_kdtree_point(&cells->sites, cells->graph.neighbours[i], normal);
        normal[0] -= self->at[0];
        normal[1] -= self->at[1];
        const double start = pp_dot(normal, a, 2) - pp_dot(normal, normal, 2) / 2;
        const double rise = pp_dot(normal, b, 2) - pp_dot(normal, a, 2);
        const double nudged = start + pp_dot(normal, shift, 2);
        if (nudged > 0 && nudged + rise > 0) {
            return;
        }
        if (nudged > 0) {
            from = pp_max(from, -start / rise);
        }
        if (nudged + rise > 0) {
            to = pp_min(to, -start / rise);
        }
    }
    add_piece(self, a, b, from, to);
}

void pp_outline_add_cell(pp_outline *outline, const pp_tessellation *cells, size_t site,
                         const uint8_t *members)
{
    tracer self = {.outline = outline, .cells = cells};
    pp_kdtree_point(&cells->sites, site, self.at);
    for (size_t j = 0; j < 2; j++) {
        self.place[j] = self.at[j] + cells->origin[j];
        self.nudge = pp_max(self.nudge, NUDGE * (cells->frame[2 * j + 1] - cells->frame[2 * j]));
    }
    pp_tessellation_cell(cells, site, cells->frame,
                         cells->graph.neighbours + cells->graph.starts[site],
                         cells->graph.starts[site + 1] - cells->graph.starts[site], &outline->cell);
    const pp_corner *corners = pp_convex_corners(&outline->cell.flat);
    const size_t count = outline->cell.flat.corners.count;
    for (size_t i = 0, before = count - 1; i < count; before = i++) {
        const uint32_t other = corners[before].tag;
        if (other != PP_NO_TAG && !(members && members[other])) {
            trace_side(&self, (double[]){corners[before].x, corners[before].y},
                       (double[]){corners[i].x, corners[i].y});
        }
    }
    double bounds[4];
    pp_convex_bounds(&outline->cell.flat, bounds);
    for (size_t j = 0; j < 4; j++) {
        bounds[j] += j % 2 == 0 ? -self.nudge : self.nudge;
    }
    for (pp_edge_walk walk = pp_polygon_walk(cells->window->outline, self.place, bounds);
         pp_edge_walk_next(&walk);) {
        if (walk.near) {
            trace_edge(&self, site, walk.from, walk.to);
        }
    }
}

static int compare_starts(const void *first, const void *second)
{
    const double *a = ((const piece *)first)->from;
    const double *b = ((const piece *)second)->from;
    const size_t j = a[0] == b[0];
    return (a[j] > b[j]) - (a[j] < b[j]);
}

/* Returns the unused piece that starts nearest to `end`, or NULL if `home` is at least as near. The
 * pieces are sorted by x, so the search spreads out both ways from the x of `end`. */
static piece *find_next(piece *pieces, size_t count, const double *end, const double *home)
{
    size_t middle = 0;
    for (size_t high = count; middle < high;) {
        const size_t probe = (middle + high) / 2;
        if (pieces[probe].from[0] < end[0]) {
            middle = probe + 1;
        } else {
            high = probe;
        }
    }
    piece *best = NULL;
    double least = pp_squared_distance(end, home, 2);
    for (size_t step = 0, open = 2; open > 0; step++) {
        const size_t sides[2] = {middle + step, middle - 1 - step}; /* wraps past the front */
        open = 0;
        for (size_t side = 0; side < 2; side++) {
            piece *other = sides[side] < count ? &pieces[sides[side]] : NULL;
            if (other && pp_squared_distance(other->from, end, 1) < least) {
                open++;
                if (!other->used && pp_squared_distance(other->from, end, 2) < least) {
                    least = pp_squared_distance(other->from, end, 2);
                    best = other;
                }
            }
        }
    }
    return best;
}

/* The two copies of a vertex differ by rounding, so each piece is followed by the nearest. */
void pp_outline_close(pp_outline *outline, const pp_tessellation *cells, int64_t owner)
{
    piece *pieces = outline->pieces.items;
    const size_t count = outline->pieces.count;
    if (count > 0) {
        qsort(pieces, count, sizeof *pieces, compare_starts);
    }
    for (size_t first = 0; first < count; first++) {
        const size_t before = outline->coords.count;
        for (piece *next = &pieces[first]; next && !next->used;
             next = find_next(pieces, count, next->to, pieces[first].from)) {
            next->used = true;
            PP_PUSH(&outline->coords, double, next->from[0] + cells->origin[0]);
            PP_PUSH(&outline->coords, double, next->from[1] + cells->origin[1]);
        }
        const size_t size = (outline->coords.count - before) / 2;
        if (size >= 3) {
            PP_PUSH(&outline->sizes, size_t, size);
            PP_PUSH(&outline->owners, int64_t, owner);
        } else {
            outline->coords.count = before;
        }
    }
    outline->pieces.count = 0;
}
