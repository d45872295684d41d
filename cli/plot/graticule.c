/* Meridians and parallels on a map, each named where it first enters the frame. */
#include "plot/panels.h"

#include "globe.h"

#include <math.h>

enum {
    STEPS = 200,    /* along a meridian or a parallel: a few points each, so that it looks smooth */
    MOST_LINES = 12 /* of each kind: more would hide the points */
};

static void draw_line(const panel *frame, const loaded *source, const double *degrees, size_t axis,
                      double value)
{
    const double *along = degrees + 2 * (1 - axis);
    double entry[2] = {NAN, NAN};
    for (int i = 0; i <= STEPS; i++) {
        double place[2];
        place[axis] = value;
        place[1 - axis] = along[0] + (along[1] - along[0]) * i / STEPS;
        place[0] = remainder(place[0], 360);
        (void)pp_projection_forward(source->projection, place, 1, place, NULL);
        const double x = panel_x(frame, place[0]);
        const double y = panel_y(frame, place[1]);
        cairo_line_to(frame->pen, x, y);
        if (isnan(entry[0]) && x > frame->left && x < frame->left + frame->width - 40 &&
            y > frame->top + 16 && y < frame->top + frame->height) {
            entry[0] = x;
            entry[1] = y;
        }
    }
    cairo_set_source_rgba(frame->pen, 0, 0, 0, 0.13);
    cairo_stroke(frame->pen);
    if (!isnan(entry[0])) {
        char text[32];
        (void)snprintf(text, sizeof text, "%.9g°",
                       axis == 0 && source->centre[0] <= 180 ? remainder(value, 360) : value);
        draw_text(frame->pen, entry[0] + 2, entry[1] - 8, 0, text);
    }
}

void draw_graticule(const panel *frame, const loaded *source)
{
    double degrees[4];
    globe_bounds(source, frame->bounds, degrees);
    panel_clip(frame);
    cairo_set_font_size(frame->pen, 10);
    for (size_t axis = 0; axis < 2; axis++) {
        const double *range = degrees + 2 * axis;
        const double step = round_step(fmax(range[1] - range[0], 1e-6) / 7);
        for (int i = 0; i < MOST_LINES && (ceil(range[0] / step) + i) * step < range[1]; i++) {
            draw_line(frame, source, degrees, axis, (ceil(range[0] / step) + i) * step + 0);
        }
    }
    cairo_restore(frame->pen);
}
