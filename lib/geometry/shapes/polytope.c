#include "geometry/shapes/polytope.h"

#include "geometry/shapes/simplex.h"
#include "runtime/scalar.h"

#include <stdlib.h>

#define LOST UINT32_MAX

void pp_polytope_reset(pp_polytope *polytope, const double *bounds, const double *origin)
{
    polytope->vertices.count = polytope->tags.count = 0;
    for (size_t plane = 0; plane < 2 * polytope->dim; plane++) {
        PP_PUSH(&polytope->tags, uint32_t, PP_NO_TAG);
    }
    const uint32_t count = 1U << polytope->dim;
    if (!pp_list_reserve(&polytope->vertices, count, sizeof(pp_vertex))) {
        return;
    }
    for (uint32_t index = 0; index < count; index++) {
        pp_vertex *vertex = (pp_vertex *)polytope->vertices.items + index;
        vertex->flipped = __builtin_parity(index);
        for (uint32_t j = 0; j < polytope->dim; j++) {
            vertex->planes[j] = 2 * j + (index >> j & 1);
            vertex->at[j] = bounds[vertex->planes[j]] - origin[j];
            vertex->next[j] = index ^ (1U << j);
        }
    }
    polytope->vertices.count = count;
}

static bool is_among(uint32_t plane, const uint32_t *planes, size_t count)
{
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found |= planes[i] == plane;
    }
    return found;
}

/* Gives each vertex its height and its place, and counts those that are kept. */
static uint32_t classify(pp_polytope *polytope, const double *normal, double offset)
{
    pp_vertex *vertices = polytope->vertices.items;
    uint32_t kept = 0;
    for (size_t i = 0; i < polytope->vertices.count; i++) {
        double height = -offset;
        double size = fabs(offset);
        for (size_t j = 0; j < polytope->dim; j++) {
            height += normal[j] * vertices[i].at[j];
            size += fabs(normal[j] * vertices[i].at[j]);
        }
        vertices[i].height = height;
        vertices[i].place = pp_is_beyond(height, size) ? LOST : kept++;
    }
    return kept;
}

/* Appends a vertex on each edge from a kept vertex to a lost one. Room has been made. */
static void split_edges(pp_polytope *polytope, uint32_t kept, uint32_t plane)
{
    pp_vertex *vertices = polytope->vertices.items;
    const size_t old_count = polytope->vertices.count;
    for (uint32_t i = 0; i < old_count; i++) {
        for (size_t slot = 0; vertices[i].place != LOST && slot < polytope->dim; slot++) {
            const pp_vertex *lost = &vertices[vertices[i].next[slot]];
            if (lost->place != LOST) {
                continue;
            }
            const double below = pp_max(-vertices[i].height, 0);
            pp_vertex *added = &vertices[polytope->vertices.count];
            *added = vertices[i];
            for (size_t j = 0; j < polytope->dim; j++) {
                added->at[j] =
                    (lost->height * added->at[j] + below * lost->at[j]) / (lost->height + below);
                added->next[j] = i;
            }
            added->planes[slot] = plane;
            added->flipped = !added->flipped;
            added->place = kept++;
            vertices[i].next[slot] = (uint32_t)polytope->vertices.count++;
        }
    }
}

/* The neighbour of a new vertex along the cutting plane, away from the plane in `slot`. Both lie on
 * one two-dimensional face, so it is found by walking round the part of that face that is kept. */
static uint32_t walk_face(const pp_polytope *polytope, size_t old_count, uint32_t start,
                          size_t slot, uint32_t cutting)
{
    const pp_vertex *vertices = polytope->vertices.items;
    uint32_t face[PP_MAX_POLYTOPE_DIM];
    size_t fixed = 0;
    for (size_t j = 0; j < polytope->dim; j++) {
        if (j != slot && vertices[start].planes[j] != cutting) {
            face[fixed++] = vertices[start].planes[j];
        }
    }
    uint32_t before = start;
    uint32_t here = vertices[start].next[slot];
    for (size_t steps = 0; here < old_count && steps < old_count; steps++) {
        uint32_t ahead = before;
        for (size_t j = 0; j < polytope->dim; j++) {
            if (vertices[here].next[j] != before &&
                !is_among(vertices[here].planes[j], face, fixed)) {
                ahead = vertices[here].next[j];
            }
        }
        before = here;
        here = ahead;
    }
    return here;
}

static void drop_lost_vertices(pp_polytope *polytope)
{
    pp_vertex *vertices = polytope->vertices.items;
    const size_t count = polytope->vertices.count;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < polytope->dim; j++) {
            vertices[i].next[j] = vertices[vertices[i].next[j]].place;
        }
    }
    polytope->vertices.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (vertices[i].place != LOST) {
            vertices[polytope->vertices.count++] = vertices[i];
        }
    }
}

bool pp_polytope_cut(pp_polytope *polytope, const double *normal, double offset, uint32_t tag)
{
    const size_t old_count = polytope->vertices.count;
    const uint32_t kept = classify(polytope, normal, offset);
    if (kept == old_count ||
        !pp_list_reserve(&polytope->vertices, old_count + (old_count - kept) * polytope->dim,
                         sizeof(pp_vertex)) ||
        !pp_list_reserve(&polytope->tags, polytope->tags.count + 1, sizeof tag)) {
        return false;
    }
    const uint32_t plane = (uint32_t)polytope->tags.count;
    PP_PUSH(&polytope->tags, uint32_t, tag);
    split_edges(polytope, kept, plane);
    pp_vertex *vertices = polytope->vertices.items;
    for (uint32_t i = (uint32_t)old_count; i < polytope->vertices.count; i++) {
        for (size_t slot = 0; slot < polytope->dim; slot++) {
            if (vertices[i].planes[slot] != plane) {
                vertices[i].next[slot] = walk_face(polytope, old_count, i, slot, plane);
            }
        }
    }
    drop_lost_vertices(polytope);
    return true;
}

/* A face is a cone from any point of it over its own faces. A key is a plane in the high half and a
 * vertex in the low. */
typedef struct {
    const pp_polytope *polytope;
    pp_simplex_visitor visit;
    void *context;
    uint32_t planes[PP_MAX_POLYTOPE_DIM]; /* on which the current face lies */
    const double *corners[PP_MAX_POLYTOPE_DIM + 1];
} cones;

static int compare_keys(const void *first, const void *second)
{
    const uint64_t a = *(const uint64_t *)first;
    const uint64_t b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* Visits the simplex that ends in one of a vertex's edges. From the mean inwards, it is spanned by
 * the edges that leave the current planes, then the remaining edge, and then the edge in `slot`.
 * The parity of that order gives its handedness. */
static void visit_edge(cones *self, const pp_vertex *vertex, size_t slot, size_t depth)
{
    const pp_vertex *vertices = self->polytope->vertices.items;
    size_t ranks[PP_MAX_POLYTOPE_DIM];
    bool flipped = vertex->flipped ^ (depth % 2 == 1);
    for (size_t j = 0; j < depth + 2; j++) {
        ranks[j] = 0;
        while (ranks[j] < depth && self->planes[ranks[j]] != vertex->planes[j]) {
            ranks[j]++;
        }
        ranks[j] += j == slot;
        for (size_t i = 0; i < j; i++) {
            flipped ^= ranks[i] > ranks[j];
        }
    }
    self->corners[depth + 1 + !flipped] = vertex->at;
    self->corners[depth + 1 + flipped] = vertices[vertex->next[slot]].at;
    self->visit(self->context, self->corners,
                depth > 0 ? self->planes[0] : vertex->planes[1 - slot]);
}

/* The face is a polygon, or in the plane the whole polytope: each of its edges ends a simplex. */
static void visit_edges(cones *self, size_t depth, const uint64_t *face, size_t count)
{
    const pp_vertex *vertices = self->polytope->vertices.items;
    for (size_t i = depth > 0; i < count; i++) {
        const pp_vertex *vertex = &vertices[(uint32_t)face[i]];
        for (size_t j = 0; j < depth + 2; j++) {
            if (vertex->next[j] > (uint32_t)face[i] &&
                !is_among(vertex->planes[j], self->planes, depth)) {
                visit_edge(self, vertex, j, depth);
            }
        }
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): less deep than the dimension */
static void visit_face(cones *self, size_t depth, uint64_t *face, size_t count, uint64_t *keys)
{
    const size_t dim = self->polytope->dim;
    const pp_vertex *vertices = self->polytope->vertices.items;
    const pp_vertex *apex = &vertices[(uint32_t)face[0]];
    if (depth > 0) {
        self->corners[depth] = apex->at;
    }
    if (depth + 2 >= pp_min_size(dim, PP_MAX_POLYTOPE_DIM)) {
        visit_edges(self, depth, face, count);
        return;
    }
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < dim; j++) {
            const uint32_t plane = vertices[(uint32_t)face[i]].planes[j];
            if (depth == 0 || !is_among(plane, apex->planes, dim)) {
                keys[used++] = (uint64_t)plane << 32 | (uint32_t)face[i];
            }
        }
    }
    qsort(keys, used, sizeof *keys, compare_keys);
    for (size_t begin = 0, end = 0; begin < used; begin = end) {
        self->planes[depth] = (uint32_t)(keys[begin] >> 32);
        while (end < used && keys[end] >> 32 == self->planes[depth]) {
            end++;
        }
        visit_face(self, depth + 1, keys + begin, end - begin, keys + used);
    }
}

void pp_polytope_triangulate(pp_polytope *polytope, pp_simplex_visitor visit, void *context)
{
    const size_t dim = polytope->dim;
    const size_t count = polytope->vertices.count;
    if (count == 0 || !pp_list_reserve(&polytope->keys, count * dim * dim, sizeof(uint64_t))) {
        return;
    }
    uint64_t *all = polytope->keys.items;
    double mean[PP_MAX_POLYTOPE_DIM] = {0};
    for (size_t i = 0; i < count; i++) {
        all[i] = i;
        for (size_t j = 0; j < dim; j++) {
            mean[j] += ((const pp_vertex *)polytope->vertices.items)[i].at[j] / (double)count;
        }
    }
    cones self = {.polytope = polytope, .visit = visit, .context = context, .corners = {mean}};
    visit_face(&self, 0, all, count, all + count);
}

typedef struct {
    size_t dim;
    double volume;
} total;

static void add_volume(void *context, const double *const *corners, uint32_t plane)
{
    (void)plane;
    total *sum = context;
    sum->volume += pp_simplex_volume(sum->dim, corners);
}

double pp_polytope_volume(pp_polytope *polytope)
{
    total sum = {polytope->dim, 0};
    pp_polytope_triangulate(polytope, add_volume, &sum);
    return pp_max(sum.volume, 0);
}
