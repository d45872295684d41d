#include "plot/canvas.h"

#include "plot/label.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* In points. The left margin holds the numbers of an axis, and the right one the legend. */
enum { LEFT_MARGIN = 84, RIGHT_MARGIN = 150, TOP_MARGIN = 44, BOTTOM_MARGIN = 60 };
enum { LEGEND_LINE_HEIGHT = 19, BAR_HEIGHT = 200 };

enum { BASELINE_DROP = 4 }; /* from the middle of a digit to its foot, in points */

enum { BAR_STEPS = 64 }; /* colours in a bar: enough to look continuous */

void use_colour(cairo_t *pen, colour chosen)
{
    cairo_set_source_rgb(pen, chosen.red, chosen.green, chosen.blue);
}

void use_font(cairo_t *pen, double size, bool bold)
{
    cairo_select_font_face(pen, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                           bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(pen, size);
}

double width_of_text(cairo_t *pen, const char *text)
{
    const label_text shown = label_of(text);
    cairo_text_extents_t extents;
    cairo_text_extents(pen, shown.text, &extents);
    return extents.x_advance;
}

void draw_coloured_text(cairo_t *pen, double x, double y, double align, colour ink,
                        const char *text)
{
    const label_text shown = label_of(text);
    use_colour(pen, ink);
    cairo_move_to(pen, x - align * width_of_text(pen, text), y + BASELINE_DROP);
    cairo_show_text(pen, shown.text);
    cairo_new_path(pen);
}

void draw_text(cairo_t *pen, double x, double y, double align, const char *text)
{
    draw_coloured_text(pen, x, y, align, grey_of(0), text);
}

/* The bytes of as many whole words as fit, and of at least one. */
static size_t length_of_line(cairo_t *pen, const char *text, double width)
{
    size_t length = strcspn(text, " ");
    while (text[length]) {
        const size_t longer = length + 1 + strcspn(text + length + 1, " ");
        label_text line;
        (void)snprintf(line.text, sizeof line.text, "%.*s", (int)longer, text);
        if (width_of_text(pen, line.text) > width) {
            break;
        }
        length = longer;
    }
    return length;
}

double draw_paragraph(cairo_t *pen, double x, double y, double width, const char *text)
{
    while (*text) {
        const size_t length = length_of_line(pen, text, width);
        label_text line;
        (void)snprintf(line.text, sizeof line.text, "%.*s", (int)length, text);
        draw_text(pen, x, y, 0, line.text);
        y += TEXT_LINE_HEIGHT;
        text += length + (text[length] == ' ');
    }
    return y;
}

void draw_dot(cairo_t *pen, double x, double y, double radius)
{
    cairo_arc(pen, x, y, radius, 0, 2 * M_PI);
    cairo_fill(pen);
}

void draw_segment(cairo_t *pen, double x, double y, double end_x, double end_y)
{
    cairo_move_to(pen, x, y);
    cairo_line_to(pen, end_x, end_y);
    cairo_stroke(pen);
}

double panel_x(const panel *self, double x)
{
    return self->left +
           self->width *
               fmin(fmax((x - self->bounds[0]) / (self->bounds[1] - self->bounds[0]), -100), 100);
}

double panel_y(const panel *self, double y)
{
    return self->top +
           self->height *
               fmin(fmax((self->bounds[3] - y) / (self->bounds[3] - self->bounds[2]), -100), 100);
}

bool panel_holds(const panel *self, double x, double y, double margin)
{
    return x >= self->left + margin && x <= self->left + self->width - margin &&
           y >= self->top + margin && y <= self->top + self->height - margin;
}

double round_step(double rough)
{
    const double power = pow(10, floor(log10(rough)));
    if (rough > 5 * power) {
        return power * 10;
    }
    return power * (rough > 2 * power ? 5 : 2);
}

/* The least distance between ticks, in points. Numbers stand side by side only on the first axis,
 * and need twice the room there if they have more than five digits or so. */
static double room_for_tick(size_t axis, double size, double span)
{
    if (axis == 1) {
        return 50;
    }
    return size > 1e3 * span || size > 1e5 ? 120 : 64;
}

/* Returns the width of the widest number. */
static double draw_ticks(const panel *self, size_t axis)
{
    const double *ends = self->bounds + 2 * axis;
    const double range[2] = {fmin(ends[0], ends[1]), fmax(ends[0], ends[1])};
    const double size = fmax(fabs(range[0]), fabs(range[1]));
    const double room = room_for_tick(axis, size, range[1] - range[0]);
    const double side = axis ? self->height : self->width;
    const bool is_tight = room < 100 && side < 5 * room; /* short numbers may then stand closer */
    const double rough =
        (range[1] - range[0]) * (is_tight ? 0.65 : 1) * room / fmax(side, 2 * room);
    const double step = round_step(rough);
    double widest = 0;
    for (int i = 0; i < 20 && (ceil(range[0] / step) + i) * step <= range[1]; i++) {
        const double value = (ceil(range[0] / step) + i) * step + 0;
        const double x = axis ? self->left : panel_x(self, value);
        const double y = axis ? panel_y(self, value) : self->top + self->height;
        char text[32];
        (void)snprintf(text, sizeof text, "%.*g", (int)fmin(fmax(log10(size / step) + 2, 8), 15),
                       value);
        cairo_move_to(self->pen, x, y);
        cairo_rel_line_to(self->pen, axis ? -5 : 0, axis ? 0 : 5);
        cairo_stroke(self->pen);
        draw_text(self->pen, axis ? x - 8 : x, axis ? y : y + 16, axis ? 1 : 0.5, text);
        widest = fmax(widest, width_of_text(self->pen, text));
    }
    return widest;
}

void panel_outline(const panel *self)
{
    use_colour(self->pen, grey_of(0));
    cairo_set_line_width(self->pen, 0.8);
    cairo_rectangle(self->pen, self->left, self->top, self->width, self->height);
    cairo_stroke(self->pen);
}

void panel_axis(const panel *self, size_t axis, const char *title)
{
    use_colour(self->pen, grey_of(0));
    cairo_set_line_width(self->pen, 0.8);
    const double widest = draw_ticks(self, axis);
    if (axis == 0) {
        draw_text(self->pen, self->left + self->width / 2, self->top + self->height + 35, 0.5,
                  title);
        return;
    }
    cairo_save(self->pen);
    cairo_translate(self->pen, self->left - fmin(widest + 22, LEFT_MARGIN - 12),
                    self->top + self->height / 2);
    cairo_rotate(self->pen, -M_PI / 2);
    draw_text(self->pen, 0, 0, 0.5, title);
    cairo_restore(self->pen);
}

panel panel_begin(cairo_t *pen, size_t place, const double *bounds, bool true_aspect,
                  const char *title, const char *const *axes)
{
    panel self = {pen,
                  (double)(place * PANEL_WIDTH + LEFT_MARGIN),
                  TOP_MARGIN,
                  PANEL_WIDTH - LEFT_MARGIN - RIGHT_MARGIN,
                  PANEL_HEIGHT - TOP_MARGIN - BOTTOM_MARGIN,
                  {0},
                  0};
    double halves[2];
    for (size_t j = 0; j < 2; j++) {
        halves[j] = fmax(0.52 * (bounds[2 * j + 1] - bounds[2 * j]),
                         fmax(1e-12 * fabs(bounds[2 * j]), 1e-100));
    }
    const double scale = fmax(halves[0] / self.width, halves[1] / self.height);
    for (size_t j = 0; j < 2; j++) {
        const double side = j ? self.height : self.width;
        const double half = true_aspect ? scale * side : halves[j];
        self.bounds[2 * j] = (bounds[2 * j] + bounds[2 * j + 1]) / 2 - half;
        self.bounds[2 * j + 1] = self.bounds[2 * j] + 2 * half;
    }
    cairo_set_font_size(pen, 15);
    draw_text(pen, self.left, TOP_MARGIN / 2.0, 0, title);
    cairo_set_font_size(pen, 12);
    panel_outline(&self);
    panel_axis(&self, 0, axes[0]);
    panel_axis(&self, 1, axes[1]);
    return self;
}

void panel_clip(const panel *self)
{
    cairo_save(self->pen);
    cairo_rectangle(self->pen, self->left, self->top, self->width, self->height);
    cairo_clip(self->pen);
}

void panel_legend(panel *self, colour chosen, bool line, const char *text)
{
    const double x = self->left + self->width + 12;
    const double y = self->top + 8 + (double)(LEGEND_LINE_HEIGHT * self->entries++);
    use_colour(self->pen, chosen);
    cairo_rectangle(self->pen, line ? x : x + 3, y - (line ? 1 : 4), line ? 14 : 8, line ? 2 : 8);
    cairo_fill(self->pen);
    draw_text(self->pen, x + 20, y, 0, text);
}

void panel_colour_bar(panel *self, colour_ramp *ramp, double least, double greatest,
                      bool logarithmic, const char *text)
{
    const double x = self->left + self->width + 12;
    const double bottom = self->top + self->height - 6;
    for (int i = 0; i < BAR_STEPS; i++) {
        use_colour(self->pen, ramp((i + 0.5) / BAR_STEPS));
        cairo_rectangle(self->pen, x, bottom - BAR_HEIGHT, 16,
                        BAR_HEIGHT * (1 - (double)i / BAR_STEPS));
        cairo_fill(self->pen);
    }
    for (int i = 0; i <= 4; i++) {
        const double value = logarithmic ? least * pow(greatest / least, i / 4.0)
                                         : least + (greatest - least) * i / 4;
        char number[32];
        (void)snprintf(number, sizeof number, value >= 999 && value < 1e7 ? "%.0f" : "%.3g", value);
        draw_text(self->pen, x + 22, bottom - BAR_HEIGHT * i / 4.0, 0, number);
    }
    draw_text(self->pen, x, bottom - BAR_HEIGHT - 20, 0, text);
}
