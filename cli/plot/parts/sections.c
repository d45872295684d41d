#include "plot/parts/sections.h"

#include "plot/axes.h"

#include <math.h>
#include <string.h>

/* A part that is this many times as long as the scene is deep may bend or change its dip, and would
 * blur in one section. It gets three, each through a third of it. */
#define LONG_ASPECT 2.0

/* A part with a smaller share of the parts' points is no guide to the others, so its sections show
 * every point. */
#define MAIN_SHARE 0.2

#define LEAST_REACH 0.05 /* of the main part's length, so that what lies beside it is seen */
#define MARGIN 0.04      /* of each side of a frame, beyond its points */
#define LEAST_ASPECT 0.4 /* of a frame: a narrower one has no room for its axis */

/* In points. The gap between rows holds an axis and the letters. */
enum { COLUMN_GAP = 22, ROW_GAP = 68, LEAST_HEIGHT = 60, LETTER_SIDE = 15 };

enum { FEWEST_NUMBERED_CELLS = 12 }; /* a part of which less is seen only grazes the section */

/* The largest sheet or curve, or else the largest part. */
static const part *find_main(const scene *of)
{
    for (size_t k = 0; k < of->part_count; k++) {
        if (of->parts[k].outline.count > 0 || of->parts[k].trace.count > 0) {
            return &of->parts[k];
        }
    }
    return &of->parts[0];
}

/* Widens `range` to hold the part's points that are within reach, along one of the slice's axes. */
static void widen(const slice *plane, const scene *of, const part *owner, size_t axis,
                  double *range)
{
    for (size_t i = 0; i < owner->count; i++) {
        const double *point = scene_point(of, owner->rows[i]);
        double at[3];
        slice_project(plane, of, point, at);
        if (fabs(at[2]) <= plane->reach && scene_holds(of, point)) {
            range[0] = fmin(range[0], at[axis]);
            range[1] = fmax(range[1], at[axis]);
        }
    }
}

static void pad(double *range, double least_extent)
{
    const double middle = (range[0] + range[1]) / 2;
    const double half = fmax((0.5 + MARGIN) * (range[1] - range[0]), least_extent / 2);
    range[0] = middle - half;
    range[1] = middle + half;
}

/* A `half_width` of 0 asks for all the points within reach. */
static void add_section(section_set *self, slice plane, double half_width)
{
    const scene *of = self->of;
    section *added = &self->at[self->count++];
    *added =
        (section){plane, {.bounds = {-half_width, half_width, of->bounds[2][0], of->bounds[2][1]}}};
    double *bounds = added->frame.bounds;
    for (size_t k = 0; half_width == 0 && k <= of->part_count; k++) {
        widen(&plane, of, k < of->part_count ? &of->parts[k] : &of->clutter, 0, bounds);
    }
    pad(bounds + 2, 0);
    pad(bounds, LEAST_ASPECT * scene_extent(of, of->true_axes == 3 ? 2 : 0));
}

/* Up to two significant digits, so that the caption can state it exactly. */
static double round_up(double length)
{
    const double unit = pow(10, floor(log10(length)) - 1);
    return unit * ceil(length / unit);
}

static void add_thirds(section_set *self, const double *along, double half_width)
{
    const part *main = self->main;
    const double third = (along[1] - along[0]) / 3;
    for (int i = 0; i < 3; i++) {
        const double shift = along[0] + (i + 0.5) * third;
        const double through[2] = {main->centre[0] + shift * sin(main->strike),
                                   main->centre[1] + shift * cos(main->strike)};
        add_section(self, slice_vertical(through, main->strike + M_PI / 2, round_up(third / 2)),
                    half_width);
    }
}

section_set sections_of(const scene *of)
{
    section_set self = {.of = of, .main = find_main(of)};
    if (of->dim < 3) {
        return self;
    }
    const part *main = self.main;
    slice lengthwise = slice_vertical(main->centre, main->strike, INFINITY);
    slice crosswise = slice_vertical(main->centre, main->strike + M_PI / 2, INFINITY);
    double along[2] = {0, 0};
    double across[2] = {0, 0};
    widen(&lengthwise, of, main, 0, along);
    widen(&lengthwise, of, main, 2, across);
    const double length = along[1] - along[0];
    const double half_width = fmax(fmax(-across[0], across[1]), LEAST_REACH * length);
    const double in_parts = field_value(of->shown, "n_points") - (double)of->clutter.count;
    const bool leads = (double)main->count >= MAIN_SHARE * in_parts && of->true_axes == 3 &&
                       main->outline.count + main->trace.count > 0 && length > 0;
    if (leads) {
        lengthwise.reach = round_up(half_width);
        crosswise.reach = round_up(fmax(-along[0], along[1]));
    }
    add_section(&self, lengthwise, 0);
    if (leads && length > LONG_ASPECT * scene_extent(of, 2)) {
        add_thirds(&self, along, fmax(half_width, 0.6 * scene_extent(of, 2)));
    } else {
        add_section(&self, crosswise, 0);
    }
    return self;
}

static double total_width(const section *row, size_t count)
{
    double width = 0;
    for (size_t i = 0; i < count; i++) {
        width += row[i].frame.bounds[1] - row[i].frame.bounds[0];
    }
    return width;
}

double sections_aspect(const section_set *self)
{
    if (self->of->true_axes < 3) {
        return INFINITY;
    }
    return total_width(self->at, self->count) / scene_extent(self->of, 2);
}

/* They share one scale, and the vertical axis of the first. Returns the box that they take. */
static box arrange_row(const scene *of, section *row, size_t count, box room)
{
    const double depth = row->frame.bounds[3] - row->frame.bounds[2];
    double scale = (room.width - COLUMN_GAP * (double)(count - 1)) / total_width(row, count);
    box taken = {room.left, room.top, -COLUMN_GAP, room.height};
    if (of->true_axes == 3) {
        scale = fmin(scale, room.height / depth);
        taken.height = fmax(scale * depth, LEAST_HEIGHT);
    }
    for (size_t i = 0; i < count; i++) {
        panel *frame = &row[i].frame;
        frame->left = room.left + taken.width + COLUMN_GAP;
        frame->top = room.top;
        frame->width = scale * total_width(row + i, 1);
        frame->height = taken.height;
        taken.width += COLUMN_GAP + frame->width;
        const double least = frame->bounds[2];
        const double greatest = least + (of->true_axes == 3 ? taken.height / scale : depth);
        frame->bounds[2] = of->source->vertical.is_depth ? greatest : least;
        frame->bounds[3] = of->source->vertical.is_depth ? least : greatest;
    }
    return taken;
}

box sections_arrange(section_set *self, box room)
{
    if (self->count < MOST_SECTIONS) {
        return arrange_row(self->of, self->at, self->count, room);
    }
    const box first = arrange_row(self->of, self->at, 1, room);
    room.top += first.height + ROW_GAP;
    const box second = arrange_row(self->of, self->at + 1, self->count - 1, room);
    return (box){first.left, first.top, fmax(first.width, second.width),
                 first.height + ROW_GAP + second.height};
}

/* Such as A for the start of the first section, and A′ for its end. */
static word name_end(size_t index, size_t end)
{
    word name;
    (void)snprintf(name.text, sizeof name.text, "%c%s", (int)('A' + index), end ? "′" : "");
    return name;
}

static void draw_axes(const section_set *self, size_t index, const panel *frame)
{
    const char *unit = unit_of_lengths(self->of->source);
    const double bearing = scene_measure(self->of, self->main, "strikes") + (index > 0 ? 90 : 0);
    char title[AXIS_NAME_SIZE];
    (void)snprintf(title, sizeof title, "%s towards %03.0f°", unit ? unit : "distance",
                   fmod(round(bearing), 360));
    panel_outline(frame);
    panel_axis(frame, 0, title);
    if (index == 0 || frame->top != self->at[index - 1].frame.top) {
        name_axis(self->of->source, 2, title, sizeof title);
        panel_axis(frame, 1, title);
    }
    for (size_t end = 0; end < 2; end++) {
        const word name = name_end(index, end);
        draw_text(frame->pen, frame->left + (double)end * frame->width, frame->top - 10,
                  (double)end, name.text);
    }
}

outcome sections_draw(cairo_t *pen, const section_set *self)
{
    for (size_t i = 0; i < self->count; i++) {
        panel frame = self->at[i].frame;
        frame.pen = pen;
        ink_record ink;
        TRY(ink_open(&frame, &ink));
        ink.fewest_cells = FEWEST_NUMBERED_CELLS;
        slice_draw(&self->at[i].plane, self->of, &ink);
        ink_number_parts(&ink, self->of);
        ink_close(&ink);
        draw_axes(self, i, &frame);
    }
    return DONE;
}

/* The letter goes just beyond the end, or as near to that as the frame and other text allow. */
static void draw_letter(ink_record *map, const double *end, const double *other, word name)
{
    const double length = hypot(other[0] - end[0], other[1] - end[1]);
    for (int step = -LETTER_SIDE * 2 / 3; step < length / 2; step++) {
        const double x = end[0] + (other[0] - end[0]) * step / length;
        const double y = end[1] + (other[1] - end[1]) * step / length;
        const box cover = {x - LETTER_SIDE / 2.0, y - LETTER_SIDE / 2.0, LETTER_SIDE, LETTER_SIDE};
        if (isfinite(ink_hidden_by(map, cover))) {
            cairo_set_source_rgba(map->frame.pen, 1, 1, 1, 0.85);
            draw_dot(map->frame.pen, x, y, LETTER_SIDE / 2.0);
            draw_text(map->frame.pen, x, y, 0.5, name.text);
            ink_reserve(map, cover);
            return;
        }
    }
}

void sections_mark(const section_set *self, ink_record *map)
{
    cairo_t *pen = map->frame.pen;
    panel_clip(&map->frame);
    cairo_set_line_width(pen, 0.6);
    cairo_set_dash(pen, (double[]){4, 3}, 2, 0);
    for (size_t i = 0; i < self->count; i++) {
        const slice *plane = &self->at[i].plane;
        double ends[2][2];
        for (size_t end = 0; end < 2; end++) {
            const double distance = self->at[i].frame.bounds[end];
            ends[end][0] = panel_x(&map->frame, plane->origin[0] + distance * plane->axes[0][0]);
            ends[end][1] = panel_y(&map->frame, plane->origin[1] + distance * plane->axes[0][1]);
        }
        use_colour(pen, grey_of(0.25));
        draw_segment(pen, ends[0][0], ends[0][1], ends[1][0], ends[1][1]);
        ink_mark_line(map, ends[0], ends[1], NULL);
        draw_letter(map, ends[0], ends[1], name_end(i, 0));
        draw_letter(map, ends[1], ends[0], name_end(i, 1));
    }
    cairo_restore(pen);
}

static word describe_reach(const section_set *self, size_t index)
{
    const char *unit = unit_of_lengths(self->of->source);
    word text;
    (void)snprintf(text.text, sizeof text.text, "%g%s%s", self->at[index].plane.reach,
                   unit ? " " : "", unit ? unit : "");
    return text;
}

void sections_describe(const section_set *self, char *text, size_t size)
{
    (void)snprintf(text, size, "Section A runs along the strike of part %zu, and %s across it%s. ",
                   self->main->number, self->count == MOST_SECTIONS ? "B, C and D" : "B",
                   self->of->true_axes == 3 ? ", at true scale" : "");
    const size_t used = strlen(text);
    if (isinf(self->at[0].plane.reach)) {
        (void)snprintf(text + used, size - used, "Both show all the points.");
        return;
    }
    const word along = describe_reach(self, 0);
    const word across = describe_reach(self, 1);
    (void)snprintf(text + used, size - used,
                   "A shows the points within %s of its line, and %s those within %s.", along.text,
                   self->count == MOST_SECTIONS ? "the others" : "B", across.text);
}
