#include "output/mesh.h"

#include "globe.h"
#include "number.h"
#include "output/attributes.h"
#include "output/output.h"

#include <stdlib.h>
#include <string.h>

typedef enum { VTK, OBJ, UNKNOWN } mesh_format;

enum { VTK_LINE = 3, VTK_TRIANGLE = 5 }; /* VTK's numbers for the types of cells */

/* An edge of a trace, or a triangle of a sheet. */
typedef struct {
    size_t part, corner_count, corners[3]; /* the part and the corners count from 0 */
} element;

/* The vertices of the sheets come before those of the traces. */
typedef struct {
    const loaded *source;
    const view *result;
    field sheet_points, trace_points;
    element *elements; /* owned */
    size_t element_count;
    attribute *attributes; /* owned */
    size_t attribute_count;
} mesh;

static mesh_format format_of(const char *path)
{
    const char *ending = strrchr(path, '.');
    const span text = span_of(ending ? ending : "");
    if (span_is(text, ".vtk") || strcmp(path, "-") == 0) {
        return VTK;
    }
    return span_is(text, ".obj") ? OBJ : UNKNOWN;
}

outcome mesh_check(const char *path)
{
    if (format_of(path) == UNKNOWN) {
        return FAIL(BAD_USAGE, "--mesh %s is of no known kind: end the name in .vtk or .obj", path);
    }
    return DONE;
}

static void add_triangles(mesh *self, const field *triangles)
{
    const field parts = field_with_role(self->result, PP_ROLE_LABEL, field_extent(triangles).text);
    for (size_t t = 0; t < parts.count; t++) {
        const int64_t *corners = triangles->ints + 3 * t;
        self->elements[self->element_count++] =
            (element){(size_t)parts.ints[t] - 1,
                      3,
                      {(size_t)corners[0], (size_t)corners[1], (size_t)corners[2]}};
    }
}

static void add_edges(mesh *self, const field *sizes)
{
    size_t first = self->sheet_points.extents[0];
    for (size_t part = 0; part < sizes->count; part++) {
        const size_t end = first + (size_t)sizes->ints[part];
        for (size_t i = first; i + 1 < end; i++) {
            self->elements[self->element_count++] = (element){part, 2, {i, i + 1}};
        }
        first = end;
    }
}

static outcome gather(mesh *self)
{
    const view planar = {.raw = self->result->raw};
    const field triangles = field_with_role(&planar, PP_ROLE_TRIANGLE, NULL);
    const field sizes = field_with_role(&planar, PP_ROLE_PATH_SIZE, "parts");
    self->sheet_points = field_subject(&planar, &triangles);
    self->trace_points = field_subject(&planar, &sizes);
    self->elements =
        calloc(triangles.extents[0] + self->trace_points.extents[0] + 1, sizeof *self->elements);
    self->attributes = calloc(count_fields(&planar), sizeof *self->attributes);
    if (!self->elements || !self->attributes) {
        return FAIL_MEMORY();
    }
    add_triangles(self, &triangles);
    add_edges(self, &sizes);
    self->attribute_count = find_attributes(self->result, "parts", self->attributes);
    return DONE;
}

/* Neither format has a place for a coordinate system, so a line of text gives it to PROJ. */
static void write_title(FILE *out, const loaded *source)
{
    (void)fputs("pointproc: z is upward", out);
    if (source->projection && !globe_is_sky(source)) {
        (void)fprintf(out, "; +proj=laea +lon_0=%.4f +lat_0=%.4f +datum=WGS84 +units=km",
                      source->centre[0], source->centre[1]);
    }
    (void)putc('\n', out);
}

static void write_vertices(FILE *out, const loaded *source, const field *points, const char *prefix)
{
    const size_t dim = points->extents[1];
    for (size_t i = 0; i < points->extents[0]; i++) {
        const double *point = points->reals + i * dim;
        const double third = dim > 2 ? point[2] : 0;
        (void)fputs(prefix, out);
        write_real(out, point[0]);
        (void)putc(' ', out);
        write_real(out, point[1]);
        (void)putc(' ', out);
        write_real(out, source->vertical.is_depth ? -third : third);
        (void)putc('\n', out);
    }
}

static void write_corners(FILE *out, const element *self, size_t first_number)
{
    for (size_t i = 0; i < self->corner_count; i++) {
        (void)fprintf(out, " %zu", self->corners[i] + first_number);
    }
    (void)putc('\n', out);
}

static void write_vtk_cells(FILE *out, const mesh *self)
{
    size_t numbers = 0;
    for (size_t i = 0; i < self->element_count; i++) {
        numbers += 1 + self->elements[i].corner_count;
    }
    (void)fprintf(out, "CELLS %zu %zu\n", self->element_count, numbers);
    for (size_t i = 0; i < self->element_count; i++) {
        (void)fprintf(out, "%zu", self->elements[i].corner_count);
        write_corners(out, &self->elements[i], 0);
    }
    (void)fprintf(out, "CELL_TYPES %zu\n", self->element_count);
    for (size_t i = 0; i < self->element_count; i++) {
        (void)fprintf(out, "%d\n", self->elements[i].corner_count == 2 ? VTK_LINE : VTK_TRIANGLE);
    }
}

static void write_vtk_attribute(FILE *out, const mesh *self, const attribute *written)
{
    (void)fprintf(out, "SCALARS %s %s 1\nLOOKUP_TABLE default\n", written->name.text,
                  written->values.type == PP_TYPE_REAL ? "double" : "int");
    for (size_t i = 0; i < self->element_count; i++) {
        field_write_number(out, &written->values, self->elements[i].part);
        (void)putc('\n', out);
    }
}

/* An unstructured grid, since more programs read that than read VTK's polygonal data. */
static void write_vtk(FILE *out, const mesh *self)
{
    (void)fputs("# vtk DataFile Version 4.2\n", out);
    write_title(out, self->source);
    (void)fprintf(out, "ASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS %zu double\n",
                  self->sheet_points.extents[0] + self->trace_points.extents[0]);
    write_vertices(out, self->source, &self->sheet_points, "");
    write_vertices(out, self->source, &self->trace_points, "");
    write_vtk_cells(out, self);
    if (self->element_count == 0) {
        return;
    }
    (void)fprintf(out, "CELL_DATA %zu\nSCALARS part int 1\nLOOKUP_TABLE default\n",
                  self->element_count);
    for (size_t i = 0; i < self->element_count; i++) {
        (void)fprintf(out, "%zu\n", self->elements[i].part + 1);
    }
    for (size_t i = 0; i < self->attribute_count; i++) {
        if (self->attributes[i].values.type != PP_TYPE_TEXT) {
            write_vtk_attribute(out, self, &self->attributes[i]);
        }
    }
}

/* Some programs tell the parts apart by objects and others by groups, so each part is both. */
static void write_obj(FILE *out, const mesh *self)
{
    (void)fputs("# ", out);
    write_title(out, self->source);
    write_vertices(out, self->source, &self->sheet_points, "v ");
    write_vertices(out, self->source, &self->trace_points, "v ");
    for (size_t i = 0; i < self->element_count; i++) {
        const element *next = &self->elements[i];
        if (i == 0 || next->part != self->elements[i - 1].part) {
            (void)fprintf(out, "o part_%zu\ng part_%zu\n", next->part + 1, next->part + 1);
        }
        (void)putc(next->corner_count == 2 ? 'l' : 'f', out);
        write_corners(out, next, 1);
    }
}

static outcome write_mesh(const char *path, mesh *self)
{
    output file;
    TRY(gather(self));
    TRY(output_begin(path, &file));
    if (format_of(path) == VTK) {
        write_vtk(file.stream, self);
    } else {
        write_obj(file.stream, self);
    }
    if (self->element_count == 0) {
        complain("warning: %s is empty, as no part is a curve or a sheet; --parts lists them all",
                 path);
    }
    return output_finish(&file);
}

outcome mesh_write(const char *path, const loaded *source, const view *result)
{
    mesh self = {.source = source, .result = result};
    const outcome status = write_mesh(path, &self);
    free(self.elements);
    free(self.attributes);
    return status;
}
