#include "plot/parts/dots.h"

#include "plot/plot.h"

#include <math.h>
#include <stdint.h>

#define IMAGE_SCALE 1.5 /* pixels to a point, as in a PNG */

/* A dot's radius, in points, is this times the fourth root of the area that there is for each.
 * Dots then shrink as they crowd, but more slowly than the room between them. */
#define RADIUS_FACTOR 0.47
#define GREATEST_RADIUS 2.4

#define DOT_OPACITY 0.8   /* a heap of dots is then darker than one */
#define LEAST_OPACITY 0.2 /* of a pixel, so that a lone point is still seen */

dots dots_begin(const panel *frame, size_t count)
{
    const double room = frame->width * frame->height / fmax((double)count, 1);
    dots self = {frame, fmin(RADIUS_FACTOR * pow(room, 0.25), GREATEST_RADIUS), DOT_OPACITY, NULL};
    if (count > MOST_DRAWN) {
        self.opacity = fmin(fmax(sqrt(room) / 2, LEAST_OPACITY), DOT_OPACITY);
        self.image =
            cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)ceil(frame->width * IMAGE_SCALE),
                                       (int)ceil(frame->height * IMAGE_SCALE));
    }
    return self;
}

/* Cairo's channels are premultiplied by the opacity. */
static uint32_t blend(uint32_t below, colour ink, double opacity)
{
    const double channels[4] = {ink.blue, ink.green, ink.red, 1};
    uint32_t pixel = 0;
    for (unsigned c = 0; c < 4; c++) {
        const double mixed = 255 * channels[c] * opacity + (below >> 8 * c & 0xFF) * (1 - opacity);
        pixel |= (uint32_t)lround(mixed) << 8 * c;
    }
    return pixel;
}

/* A square of pixels, about as wide as the dot would be. */
static void add_pixels(const dots *self, double x, double y, colour ink, double size)
{
    unsigned char *data = cairo_image_surface_get_data(self->image);
    const int side = (int)fmax(round(1.5 * size * self->radius * IMAGE_SCALE), 1);
    const int left = (int)((x - self->frame->left) * IMAGE_SCALE) - side / 2;
    const int top = (int)((y - self->frame->top) * IMAGE_SCALE) - side / 2;
    if (!data || left < 0 || top < 0 || left + side > cairo_image_surface_get_width(self->image) ||
        top + side > cairo_image_surface_get_height(self->image)) {
        return;
    }
    for (int row = top; row < top + side; row++) {
        uint32_t *pixels = (void *)(data + row * cairo_image_surface_get_stride(self->image));
        for (int column = left; column < left + side; column++) {
            pixels[column] = blend(pixels[column], ink, self->opacity);
        }
    }
}

void dots_add(const dots *self, double x, double y, colour ink, double size)
{
    if (self->image) {
        add_pixels(self, x, y, ink, size);
        return;
    }
    cairo_set_source_rgba(self->frame->pen, ink.red, ink.green, ink.blue, self->opacity);
    draw_dot(self->frame->pen, x, y, size * self->radius);
}

void dots_finish(dots *self)
{
    if (!self->image) {
        return;
    }
    cairo_t *pen = self->frame->pen;
    cairo_surface_mark_dirty(self->image);
    cairo_save(pen);
    cairo_translate(pen, self->frame->left, self->frame->top);
    cairo_scale(pen, 1 / IMAGE_SCALE, 1 / IMAGE_SCALE);
    cairo_set_source_surface(pen, self->image, 0, 0);
    cairo_paint(pen);
    cairo_restore(pen);
    cairo_surface_destroy(self->image);
}
