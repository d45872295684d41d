#include "plot/parts/slice.h"

#include "plot/parts/dots.h"

#include <math.h>

#define CLUTTER_SIZE 0.8 /* of a part's dots, so that the clutter recedes */

/* A sheet that lies within 25 degrees of a map, or strikes within that of a section, would cut it
 * along a line that means little. It is shown by its outline. This is the cosine. */
#define FACE_ON 0.9

/* In points. */
#define LISTED_LINE_WIDTH 1.4
#define MINOR_LINE_WIDTH 0.8
#define OUTLINE_WIDTH 0.7
#define DIP_TICK_LENGTH 8

typedef struct {
    const slice *plane;
    const scene *of;
    ink_record *ink;
} drawing;

slice slice_from_above(void)
{
    return (slice){{0}, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, INFINITY, true};
}

slice slice_vertical(const double *through, double bearing, double reach)
{
    return (slice){{through[0], through[1], 0},
                   {{sin(bearing), cos(bearing), 0}, {0, 0, 1}, {cos(bearing), -sin(bearing), 0}},
                   reach,
                   false};
}

void slice_project(const slice *self, const scene *of, const double *point, double *out)
{
    for (size_t i = 0; i < 3; i++) {
        out[i] = 0;
        for (size_t j = 0; j < of->dim; j++) {
            out[i] += (point[j] - self->origin[j]) * self->axes[i][j];
        }
    }
}

/* Gives the place on the page, and then the distance out of the plane. */
static void locate(const drawing *self, const double *point, double *out)
{
    slice_project(self->plane, self->of, point, out);
    out[0] = panel_x(&self->ink->frame, out[0]);
    out[1] = panel_y(&self->ink->frame, out[1]);
}

/* With no layer, it only counts those that are seen. */
static size_t draw_members(const drawing *self, const part *owner, const dots *layer)
{
    size_t count = 0;
    for (size_t i = 0; i < owner->count; i++) {
        double at[3];
        locate(self, scene_point(self->of, owner->rows[i]), at);
        if (fabs(at[2]) > self->plane->reach || !panel_holds(&self->ink->frame, at[0], at[1], 0)) {
            continue;
        }
        count++;
        if (layer) {
            dots_add(layer, at[0], at[1], owner->ink, owner->number > 0 ? 1 : CLUTTER_SIZE);
            ink_mark(self->ink, at[0], at[1], owner);
        }
    }
    return count;
}

static size_t draw_points(const drawing *self, const dots *layer)
{
    size_t count = draw_members(self, &self->of->clutter, layer);
    for (size_t k = 0; k < self->of->part_count; k++) {
        count += draw_members(self, &self->of->parts[k], layer);
    }
    return count;
}

static void add_edge(const drawing *self, const part *owner, const double *from, const double *to)
{
    cairo_move_to(self->ink->frame.pen, from[0], from[1]);
    cairo_line_to(self->ink->frame.pen, to[0], to[1]);
    ink_mark_line(self->ink, from, to, owner);
}

/* Only the edges that are within reach. */
static void add_path(const drawing *self, const part *owner, vertices path, bool closed)
{
    for (size_t i = 0; i + !closed < path.count; i++) {
        double from[3];
        double to[3];
        locate(self, path.at + i * self->of->dim, from);
        locate(self, path.at + (i + 1) % path.count * self->of->dim, to);
        if (fabs(from[2] + to[2]) / 2 <= self->plane->reach) {
            add_edge(self, owner, from, to);
        }
    }
}

/* Finds where a triangle crosses the plane that is `level` out of the page, if it does. */
static bool cut_triangle(const drawing *self, const double *mesh, const int64_t *corners,
                         double level, double (*ends)[2])
{
    size_t found = 0;
    for (size_t i = 0; i < 3 && found < 2; i++) {
        double a[3];
        double b[3];
        locate(self, mesh + 3 * corners[i], a);
        locate(self, mesh + 3 * corners[(i + 1) % 3], b);
        if ((a[2] < level) != (b[2] < level)) {
            const double share = (level - a[2]) / (b[2] - a[2]);
            ends[found][0] = a[0] + share * (b[0] - a[0]);
            ends[found++][1] = a[1] + share * (b[1] - a[1]);
        }
    }
    return found == 2;
}

/* A map cuts each sheet at the level of its centre, and gives it a tick down the dip. */
static void add_cut(const drawing *self, const part *sheet)
{
    const view plane = {.raw = self->of->shown->raw};
    const field owners = field_of(&plane, "triangle_parts");
    const int64_t *triangles = field_of(&plane, "mesh_triangles").ints;
    const double *mesh = field_of(&plane, "mesh_points").reals;
    double centre[3];
    locate(self, sheet->centre, centre);
    double foot[2] = {INFINITY, INFINITY}; /* the place on the cut that is nearest to the centre */
    for (size_t t = 0; t < owners.count; t++) {
        double ends[2][2];
        if ((size_t)owners.ints[t] != sheet->number ||
            !cut_triangle(self, mesh, triangles + 3 * t, self->plane->is_map ? centre[2] : 0,
                          ends)) {
            continue;
        }
        add_edge(self, sheet, ends[0], ends[1]);
        const double x = (ends[0][0] + ends[1][0]) / 2;
        const double y = (ends[0][1] + ends[1][1]) / 2;
        if (hypot(x - centre[0], y - centre[1]) < hypot(foot[0] - centre[0], foot[1] - centre[1])) {
            foot[0] = x;
            foot[1] = y;
        }
    }
    if (self->plane->is_map && isfinite(foot[0])) {
        add_edge(self, sheet, foot,
                 (double[]){foot[0] + DIP_TICK_LENGTH * cos(sheet->strike),
                            foot[1] + DIP_TICK_LENGTH * sin(sheet->strike)});
    }
}

static bool faces_the_viewer(const slice *plane, const part *sheet)
{
    const bool is_level = cos(sheet->dip) > FACE_ON;
    const double *right = plane->axes[0];
    const double along = right[0] * sin(sheet->strike) + right[1] * cos(sheet->strike);
    return plane->is_map ? is_level : !is_level && fabs(along) > FACE_ON;
}

/* In a section, the outlines of all but the largest sheet would only tangle. */
static void draw_geometry(const drawing *self, size_t rank, bool is_largest_sheet)
{
    cairo_t *pen = self->ink->frame.pen;
    const part *owner = &self->of->parts[rank];
    use_colour(pen, darker(owner->ink));
    cairo_set_line_width(pen, rank < self->of->listed_count ? LISTED_LINE_WIDTH : MINOR_LINE_WIDTH);
    if (owner->outline.count == 0) {
        add_path(self, owner, owner->trace, false);
    } else if (!faces_the_viewer(self->plane, owner)) {
        add_cut(self, owner);
    } else if (self->plane->is_map || is_largest_sheet) {
        cairo_set_line_width(pen, OUTLINE_WIDTH);
        add_path(self, owner, owner->outline, true);
    }
    cairo_stroke(pen);
}

void slice_draw(const slice *self, const scene *of, ink_record *ink)
{
    const drawing job = {self, of, ink};
    panel_clip(&ink->frame);
    dots layer = dots_begin(&ink->frame, draw_points(&job, NULL));
    (void)draw_points(&job, &layer);
    dots_finish(&layer);
    cairo_set_line_cap(ink->frame.pen, CAIRO_LINE_CAP_ROUND);
    size_t sheets = 0;
    const size_t with_geometry = self->is_map ? of->part_count : of->listed_count;
    for (size_t rank = 0; rank < with_geometry; rank++) {
        sheets += of->parts[rank].outline.count > 0;
        draw_geometry(&job, rank, sheets == 1);
    }
    cairo_restore(ink->frame.pen);
}
