/* Meridians and parallels on a map. */
#include "plot/panels.h"

#include "globe.h"

#include <math.h>

enum {
    STEPS = 200, /* along a meridian or a parallel: a few points each, so that it looks smooth */
    MOST_LINES = 12, /* of each kind: more would hide the points */
    LINE_ROOM = 75   /* the least distance between lines, in points, so that their names fit */
};

/* A meridian (axis 0) or a parallel (axis 1), on the page. */
typedef struct {
    size_t axis;
    double value;
    double at[STEPS + 1][2];
} grid_line;

typedef void line_namer(const panel *frame, const loaded *source, const grid_line *line);

static double angle_of(const loaded *source, const grid_line *line)
{
    return line->axis == 0 && source->centre[0] <= 180 ? remainder(line->value, 360) : line->value;
}

static void name_inside(const panel *frame, const loaded *source, const grid_line *line)
{
    for (size_t i = 0; i <= STEPS; i++) {
        const double x = line->at[i][0];
        const double y = line->at[i][1];
        if (x > frame->left && x < frame->left + frame->width - 40 && y > frame->top + 16 &&
            y < frame->top + frame->height) {
            char text[32];
            (void)snprintf(text, sizeof text, "%.9g°", angle_of(source, line));
            draw_text(frame->pen, x + 2, y - 8, 0, text);
            return;
        }
    }
}

static word compass_name(const loaded *source, const grid_line *line)
{
    static const char *const letters[2][2] = {{"E", "W"}, {"N", "S"}};
    const double angle = remainder(line->value, 360);
    word name;
    if (globe_is_sky(source)) {
        (void)snprintf(name.text, sizeof name.text, "%.9g°", angle_of(source, line));
    } else {
        const bool is_neither = angle == 0 || fabs(angle) == 180;
        (void)snprintf(name.text, sizeof name.text, "%.9g°%s", fabs(angle),
                       is_neither ? "" : letters[line->axis][angle < 0]);
    }
    return name;
}

/* Where the line crosses the bottom edge, or the left one, along that edge. NAN if it does not. */
static double find_crossing(const panel *frame, const grid_line *line)
{
    const size_t across = 1 - line->axis;
    const double edge = line->axis == 0 ? frame->top + frame->height : frame->left;
    for (size_t i = 0; i < STEPS; i++) {
        const double *a = line->at[i];
        const double *b = line->at[i + 1];
        if ((a[across] < edge) != (b[across] < edge)) {
            const double share = (edge - a[across]) / (b[across] - a[across]);
            return a[line->axis] + share * (b[line->axis] - a[line->axis]);
        }
    }
    return NAN;
}

static void name_at_edge(const panel *frame, const loaded *source, const grid_line *line)
{
    const word name = compass_name(source, line);
    const double place = find_crossing(frame, line);
    const double bottom = frame->top + frame->height;
    use_colour(frame->pen, grey_of(0));
    if (line->axis == 0 && place >= frame->left && place <= frame->left + frame->width) {
        draw_segment(frame->pen, place, bottom, place, bottom + 5);
        draw_text(frame->pen, place, bottom + 16, 0.5, name.text);
    } else if (line->axis == 1 && place >= frame->top && place <= bottom) {
        draw_segment(frame->pen, frame->left, place, frame->left - 5, place);
        draw_text(frame->pen, frame->left - 8, place, 1, name.text);
    }
}

/* It runs a little past the range `along`, so that it surely crosses the frame. */
static void draw_line(const panel *frame, const loaded *source, const double *along,
                      grid_line *line)
{
    panel_clip(frame);
    for (int i = 0; i <= STEPS; i++) {
        double place[2];
        place[line->axis] = line->value;
        place[1 - line->axis] = along[0] + (along[1] - along[0]) * (i - 1) / (STEPS - 2);
        place[0] = remainder(place[0], 360);
        place[1] = fmin(fmax(place[1], -90), 90);
        (void)pp_projection_forward(source->projection, place, 1, place, NULL);
        line->at[i][0] = panel_x(frame, place[0]);
        line->at[i][1] = panel_y(frame, place[1]);
        cairo_line_to(frame->pen, line->at[i][0], line->at[i][1]);
    }
    cairo_set_source_rgba(frame->pen, 0, 0, 0, 0.09);
    cairo_stroke(frame->pen);
    cairo_restore(frame->pen);
}

static void draw_lines(const panel *frame, const loaded *source, line_namer *name)
{
    double degrees[4];
    globe_bounds(source, frame->bounds, degrees);
    cairo_set_line_width(frame->pen, 0.8);
    for (size_t axis = 0; axis < 2; axis++) {
        const double *range = degrees + 2 * axis;
        const double side = axis == 0 ? frame->width : frame->height;
        const double step = round_step(fmax(range[1] - range[0], 1e-6) * LINE_ROOM / side);
        for (int i = 0; i < MOST_LINES && (ceil(range[0] / step) + i) * step < range[1]; i++) {
            grid_line line = {.axis = axis, .value = (ceil(range[0] / step) + i) * step + 0};
            draw_line(frame, source, degrees + 2 * (1 - axis), &line);
            name(frame, source, &line);
        }
    }
}

void draw_graticule(const panel *frame, const loaded *source)
{
    panel_clip(frame);
    cairo_set_font_size(frame->pen, 10);
    draw_lines(frame, source, name_inside);
    cairo_restore(frame->pen);
}

void draw_graticule_as_axes(const panel *frame, const loaded *source)
{
    draw_lines(frame, source, name_at_edge);
}
