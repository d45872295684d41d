#include "plot/canvas.h"

#include "plot/label.h"

#include <math.h>
#include <stdio.h>

/* In points. The left margin holds the numbers of an axis, and the right one the legend. */
enum { LEFT_MARGIN = 84, RIGHT_MARGIN = 150, TOP_MARGIN = 44, BOTTOM_MARGIN = 60 };
enum { LEGEND_LINE_HEIGHT = 19, BAR_HEIGHT = 200 };

enum { BAR_STEPS = 64 }; /* colours in a bar: enough to look continuous */

static colour from_hex(unsigned hex)
{
    return (colour){(hex >> 16) / 255.0, (hex >> 8 & 0xFF) / 255.0, (hex & 0xFF) / 255.0};
}

colour colour_of_label(size_t label)
{
    static const unsigned palette[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9};
    return from_hex(label == 0 ? 0xA8A8A8 : palette[(label - 1) % 6]);
}

colour colour_of_share(double share)
{
    static const unsigned stops[] = {0xFFFBE0, 0xF4D98A, 0x7DBFA5, 0x2F7FA8, 0x1B2A63};
    const double place = 4 * fmin(fmax(share, 0), 1 - 1e-9);
    const colour a = from_hex(stops[(size_t)place]);
    const colour b = from_hex(stops[(size_t)place + 1]);
    const double t = place - floor(place);
    return (colour){a.red + t * (b.red - a.red), a.green + t * (b.green - a.green),
                    a.blue + t * (b.blue - a.blue)};
}

colour backdrop_of_share(double share)
{
    const double darkness = 0.01 + 0.2 * fmin(fmax(share, 0), 1);
    return (colour){1 - darkness, 1 - 0.95 * darkness, 1 - 0.85 * darkness};
}

void use_colour(cairo_t *pen, colour chosen)
{
    cairo_set_source_rgb(pen, chosen.red, chosen.green, chosen.blue);
}

void draw_text(cairo_t *pen, double x, double y, double align, const char *text)
{
    const label_text shown = label_of(text);
    cairo_text_extents_t extents;
    cairo_text_extents(pen, shown.text, &extents);
    cairo_set_source_rgb(pen, 0, 0, 0);
    cairo_move_to(pen, x - align * extents.x_advance, y + 4);
    cairo_show_text(pen, shown.text);
    cairo_new_path(pen);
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

static void draw_ticks(const panel *self, size_t axis)
{
    const double *range = self->bounds + 2 * axis;
    const double size = fmax(fabs(range[0]), fabs(range[1]));
    const double room = room_for_tick(axis, size, range[1] - range[0]);
    const double rough =
        (range[1] - range[0]) * room / fmax(axis ? self->height : self->width, 2 * room);
    const double step = round_step(rough);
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
    }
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
    cairo_set_line_width(pen, 1);
    cairo_rectangle(pen, self.left, self.top, self.width, self.height);
    cairo_stroke(pen);
    draw_ticks(&self, 0);
    draw_ticks(&self, 1);
    draw_text(pen, self.left + self.width / 2, self.top + self.height + 40, 0.5, axes[0]);
    cairo_save(pen);
    cairo_translate(pen, self.left - LEFT_MARGIN + 12, self.top + self.height / 2);
    cairo_rotate(pen, -M_PI / 2);
    draw_text(pen, 0, 0, 0.5, axes[1]);
    cairo_restore(pen);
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
