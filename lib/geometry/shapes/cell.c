#include "geometry/shapes/cell.h"

#include "runtime/scalar.h"

/* A face is put down to rounding if its length is below this share of its distance from the site,
 * or in space if its area is below this share of the squared distance. That is a few thousand times
 * the precision of a double. */
#define LEAST_FACE 1e-12

void pp_cell_reset(pp_cell *cell, const double *bounds, const double *site)
{
    if (cell->dim == 2) {
        pp_convex_reset(&cell->flat, bounds, site);
    } else {
        pp_polytope_reset(&cell->solid, bounds, site);
    }
}

bool pp_cell_cut(pp_cell *cell, const double *normal, double offset, uint32_t tag)
{
    return cell->dim == 2 ? pp_convex_cut(&cell->flat, normal, offset, tag)
                          : pp_polytope_cut(&cell->solid, normal, offset, tag);
}

bool pp_cell_bisect(pp_cell *cell, const double *offset, uint32_t tag)
{
    return pp_cell_cut(cell, offset, pp_dot(offset, offset, cell->dim) / 2, tag);
}

size_t pp_cell_vertex_count(const pp_cell *cell)
{
    return cell->dim == 2 ? cell->flat.corners.count : cell->solid.vertices.count;
}

void pp_cell_vertex(const pp_cell *cell, size_t index, double *vertex)
{
    if (cell->dim == 2) {
        vertex[0] = pp_convex_corners(&cell->flat)[index].x;
        vertex[1] = pp_convex_corners(&cell->flat)[index].y;
        return;
    }
    for (size_t j = 0; j < cell->dim; j++) {
        vertex[j] = ((const pp_vertex *)cell->solid.vertices.items)[index].at[j];
    }
}

bool pp_cell_meets_frame(const pp_cell *cell)
{
    bool meets = pp_convex_has_tag(&cell->flat, PP_NO_TAG);
    for (size_t i = 0; i < 3 * cell->solid.vertices.count; i++) {
        const uint32_t plane = ((const pp_vertex *)cell->solid.vertices.items)[i / 3].planes[i % 3];
        meets |= ((const uint32_t *)cell->solid.tags.items)[plane] == PP_NO_TAG;
    }
    return meets;
}

double pp_cell_volume(pp_cell *cell)
{
    return cell->dim == 2 ? pp_convex_area(&cell->flat) : pp_polytope_volume(&cell->solid);
}

typedef struct {
    const pp_cell *cell;
    const double *beyond;
    pp_list *tags;
    /* The face being measured. */
    uint32_t tag;
    double size, squared_reach;
    bool reaches_out;
} face_list;

static void note_vertex(face_list *self, const double *vertex)
{
    self->squared_reach = pp_max(self->squared_reach, pp_dot(vertex, vertex, self->cell->dim));
    for (size_t j = 0; self->beyond && j < self->cell->dim; j++) {
        self->reaches_out |= vertex[j] < self->beyond[2 * j] || vertex[j] > self->beyond[2 * j + 1];
    }
}

static void start_face(face_list *self, uint32_t tag)
{
    const double scale = self->cell->dim == 2 ? sqrt(self->squared_reach) : self->squared_reach;
    if (self->tag != PP_NO_TAG && self->size > LEAST_FACE * scale &&
        (self->reaches_out || !self->beyond)) {
        PP_PUSH(self->tags, uint32_t, self->tag);
    }
    *self = (face_list){.cell = self->cell, .beyond = self->beyond, .tags = self->tags, .tag = tag};
}

static void note_triangle(void *context, const double *const *corners, uint32_t plane)
{
    face_list *self = context;
    const uint32_t tag = ((const uint32_t *)self->cell->solid.tags.items)[plane];
    if (tag != self->tag) {
        start_face(self, tag);
    }
    for (size_t j = 0; j < 3; j++) {
        const size_t k = (j + 1) % 3;
        note_vertex(self, corners[1 + j]);
        /* The shadows on the coordinate planes add up to about the area, which is near enough. */
        self->size += fabs((corners[2][j] - corners[1][j]) * (corners[3][k] - corners[1][k]) -
                           (corners[2][k] - corners[1][k]) * (corners[3][j] - corners[1][j])) /
                      2;
    }
}

void pp_cell_list_faces(pp_cell *cell, const double *beyond, pp_list *tags)
{
    face_list self = {.cell = cell, .beyond = beyond, .tags = tags, .tag = PP_NO_TAG};
    if (cell->dim == 3) {
        pp_polytope_triangulate(&cell->solid, note_triangle, &self);
    }
    const pp_corner *corners = pp_convex_corners(&cell->flat);
    for (size_t i = 0, before = cell->flat.corners.count - 1; i < cell->flat.corners.count;
         before = i++) {
        start_face(&self, corners[before].tag);
        note_vertex(&self, (double[3]){corners[before].x, corners[before].y});
        note_vertex(&self, (double[3]){corners[i].x, corners[i].y});
        self.size = fabs(corners[i].x - corners[before].x) + fabs(corners[i].y - corners[before].y);
    }
    start_face(&self, PP_NO_TAG);
}
