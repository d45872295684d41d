#include "plot/parts/stereonet.h"

#include <math.h>

enum {
    NET_STEP = 30,         /* degrees between the circles of the net, and between its spokes */
    ARC_STEPS = 90,        /* of a great circle, so that it looks smooth */
    MOST_GREAT_CIRCLES = 3 /* more would hide the poles */
};

#define FRAME_RADIUS 1.2 /* in radii of the net: poles on its rim need room for their numbers */

/* Of a pole, in points. Between the two, its area follows the number of the sheet's points. */
#define LEAST_POLE_RADIUS 2.2
#define GREATEST_POLE_RADIUS 7.0

bool has_stereonet(const scene *of)
{
    return of->true_axes == 3 && field_of(of->shown, "outline_points").count > 0;
}

/* The place of a line with this trend and plunge, in radians. */
static void locate(const panel *frame, double trend, double plunge, double *at)
{
    const double radius = M_SQRT2 * sin(M_PI / 4 - plunge / 2);
    at[0] = panel_x(frame, radius * sin(trend));
    at[1] = panel_y(frame, radius * cos(trend));
}

static void draw_net(ink_record *ink)
{
    const panel *frame = &ink->frame;
    const double x = panel_x(frame, 0);
    const double y = panel_y(frame, 0);
    double at[2];
    cairo_set_line_width(frame->pen, 0.8);
    use_colour(frame->pen, grey_of(0.9));
    for (int trend = 0; trend < 360; trend += NET_STEP) {
        locate(frame, trend * M_PI / 180, 0, at);
        draw_segment(frame->pen, x, y, at[0], at[1]);
    }
    for (int plunge = 0; plunge < 90; plunge += NET_STEP) {
        locate(frame, 0, plunge * M_PI / 180, at);
        use_colour(frame->pen, grey_of(plunge == 0 ? 0 : 0.9));
        cairo_arc(frame->pen, x, y, y - at[1], 0, 2 * M_PI);
        cairo_stroke(frame->pen);
    }
    for (int trend = 0; trend < 360; trend++) { /* so that numbers keep off the rim */
        locate(frame, trend * M_PI / 180, 0, at);
        ink_mark_line(ink, at, at, NULL);
    }
    const double top = panel_y(frame, 1);
    draw_text(frame->pen, x, top - 12, 0.5, "N");
    draw_segment(frame->pen, x, top, x, top - 4);
    ink_reserve(ink, (box){x - 7, top - 19, 14, 14});
}

static void draw_great_circle(const panel *frame, double strike, const part *sheet)
{
    for (int i = 0; i <= ARC_STEPS; i++) {
        const double rake = M_PI * i / ARC_STEPS;
        double at[2];
        locate(frame, strike + atan2(sin(rake) * cos(sheet->dip), cos(rake)),
               asin(sin(rake) * sin(sheet->dip)), at);
        cairo_line_to(frame->pen, at[0], at[1]);
    }
    use_colour(frame->pen, sheet->ink);
    cairo_set_line_width(frame->pen, 1.1);
    cairo_stroke(frame->pen);
}

/* A sheet dips to the right of its strike, so its pole points down to the left. */
static void draw_pole(ink_record *ink, double strike, const part *sheet, double radius)
{
    double at[2];
    locate(&ink->frame, strike - M_PI / 2, M_PI / 2 - sheet->dip, at);
    use_colour(ink->frame.pen, grey_of(1));
    draw_dot(ink->frame.pen, at[0], at[1], radius + 0.7);
    use_colour(ink->frame.pen, sheet->ink);
    draw_dot(ink->frame.pen, at[0], at[1], radius);
    for (int down = (int)-radius; down <= (int)radius; down++) {
        const double half = sqrt(radius * radius - down * down);
        ink_mark_line(ink, (double[]){at[0] - half, at[1] + down},
                      (double[]){at[0] + half, at[1] + down}, sheet);
    }
}

static void draw_sheets(ink_record *ink, const scene *of)
{
    size_t sheets = 0;
    double most = 1;
    for (size_t k = 0; k < of->part_count; k++) {
        const part *sheet = &of->parts[k];
        if (sheet->outline.count > 0 && sheets++ < MOST_GREAT_CIRCLES) {
            most = fmax(most, (double)sheet->count);
            draw_great_circle(&ink->frame, scene_measure(of, sheet, "strikes") * M_PI / 180, sheet);
        }
    }
    for (size_t k = 0; k < of->part_count; k++) {
        const part *sheet = &of->parts[k];
        const double radius = GREATEST_POLE_RADIUS * sqrt((double)sheet->count / most);
        if (sheet->outline.count > 0) {
            draw_pole(ink, scene_measure(of, sheet, "strikes") * M_PI / 180, sheet,
                      fmax(radius, LEAST_POLE_RADIUS));
        }
    }
}

outcome draw_stereonet(cairo_t *pen, const scene *of, box place)
{
    const panel frame = {
        pen,          place.left,
        place.top,    place.width,
        place.height, .bounds = {-FRAME_RADIUS, FRAME_RADIUS, -FRAME_RADIUS, FRAME_RADIUS}};
    ink_record ink;
    TRY(ink_open(&frame, &ink));
    draw_text(pen, place.left, place.top - 10, 0, "Poles of the sheets (lower hemisphere)");
    draw_net(&ink);
    draw_sheets(&ink, of);
    ink_number_parts(&ink, of);
    ink_close(&ink);
    return DONE;
}
