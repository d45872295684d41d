#include "plot/parts/plan.h"

#include "plot/axes.h"
#include "plot/panels.h"

#include <math.h>

#define MARGIN 0.03 /* of each side of the map, beyond its points */

enum {
    LEAST_SIDE = 220,   /* of the map, in points: a narrower one has no room for numbers */
    BAR_INSET = 10,     /* from the scale bar to the frame */
    BAR_BOX_HEIGHT = 24 /* of the bar and its text */
};

/* The closer look is so many times larger, and is worth its room if it holds the centres of so many
 * listed parts. */
#define MAGNIFICATION 2.5
enum { FEWEST_CROWDED = 4 };

/* Where a circle is drawn this many times as long as wide, meridians and parallels bend too much to
 * serve as axes. That is about 25 degrees from the centre. */
#define GREATEST_DISTORTION 1.05

panel plan_frame(const scene *of, box room)
{
    const double extents[2] = {(1 + 2 * MARGIN) * scene_extent(of, 0),
                               (1 + 2 * MARGIN) * scene_extent(of, 1)};
    double scales[2] = {room.width / extents[0], room.height / extents[1]};
    if (of->true_axes >= 2) {
        scales[0] = scales[1] = fmin(scales[0], scales[1]);
    }
    const double sides[2] = {fmax(scales[0] * extents[0], LEAST_SIDE),
                             fmax(scales[1] * extents[1], LEAST_SIDE)};
    panel frame = {.left = room.left, .top = room.top, .width = sides[0], .height = sides[1]};
    for (size_t j = 0; j < 2; j++) {
        const double middle = (of->bounds[j][0] + of->bounds[j][1]) / 2;
        frame.bounds[2 * j] = middle - sides[j] / scales[j] / 2;
        frame.bounds[2 * j + 1] = middle + sides[j] / scales[j] / 2;
    }
    return frame;
}

/* Counts the listed parts whose centres lie in the square with this least corner, and bounds them.
 */
static size_t count_centres(const scene *of, const double *corner, double side, double *bounds)
{
    size_t count = 0;
    for (size_t k = 0; k < of->listed_count; k++) {
        const double *centre = of->parts[k].centre;
        if (centre[0] < corner[0] || centre[0] > corner[0] + side || centre[1] < corner[1] ||
            centre[1] > corner[1] + side) {
            continue;
        }
        for (size_t j = 0; j < 2; j++) {
            bounds[2 * j] = fmin(bounds[2 * j], centre[j]);
            bounds[2 * j + 1] = fmax(bounds[2 * j + 1], centre[j]);
        }
        count++;
    }
    return count;
}

panel plan_detail_frame(const scene *of, const panel *map, box place)
{
    const double side =
        place.width / MAGNIFICATION * (map->bounds[1] - map->bounds[0]) / map->width;
    const double inner = 0.8 * side; /* which keeps the centres clear of the frame */
    panel best = {0};
    size_t most = FEWEST_CROWDED - 1;
    const size_t listed = of->listed_count;
    for (size_t pair = 0; of->true_axes >= 2 && listed > 0 && pair < listed * listed; pair++) {
        const double corner[2] = {of->parts[pair / listed].centre[0],
                                  of->parts[pair % listed].centre[1]};
        double held[4] = {INFINITY, -INFINITY, INFINITY, -INFINITY};
        const size_t count = count_centres(of, corner, inner, held);
        if (count > most) {
            const double x = (held[0] + held[1] - side) / 2;
            const double y = (held[2] + held[3] - side) / 2;
            most = count;
            best = (panel){NULL,        place.left,   place.top,
                           place.width, place.height, .bounds = {x, x + side, y, y + side}};
        }
    }
    return best;
}

/* In whichever corner it hides least, and at the bottom left if they are alike. */
static box place_scale_bar(const ink_record *ink, double width)
{
    const panel *frame = &ink->frame;
    box best = {0};
    double least = INFINITY;
    for (int corner = 0; corner < 4; corner++) {
        const box tried = {
            frame->left + (corner % 2 ? frame->width - width - BAR_INSET : BAR_INSET),
            frame->top + (corner < 2 ? frame->height - BAR_BOX_HEIGHT - BAR_INSET : BAR_INSET),
            width, BAR_BOX_HEIGHT};
        const double hidden = ink_hidden_by(ink, tried);
        if (corner == 0 || hidden + 1 < least) {
            least = hidden;
            best = tried;
        }
    }
    return best;
}

/* It is from a twelfth to a fifth as wide as the frame. */
static void draw_scale_bar(const scene *of, ink_record *ink)
{
    const panel *frame = &ink->frame;
    const char *unit = unit_of_lengths(of->source);
    const double extent = frame->bounds[1] - frame->bounds[0];
    const double length = round_step(extent / 12);
    const double width = frame->width * length / extent;
    char text[48];
    (void)snprintf(text, sizeof text, "%g%s%s", length, unit ? " " : "", unit ? unit : "");
    const box place = place_scale_bar(ink, fmax(width, width_of_text(frame->pen, text)) + 8);
    const double middle = place.left + place.width / 2;
    draw_text(frame->pen, middle, place.top + 8, 0.5, text);
    cairo_rectangle(frame->pen, middle - width / 2, place.top + place.height - 7, width, 3);
    cairo_fill(frame->pen);
    ink_reserve(ink, place);
}

static bool is_flat_enough(const panel *frame, const loaded *source)
{
    const double corner[2] = {fmax(-frame->bounds[0], frame->bounds[1]),
                              fmax(-frame->bounds[2], frame->bounds[3])};
    return pp_projection_distortion(source->projection, corner) < GREATEST_DISTORTION;
}

static void draw_axes(const panel *frame, const loaded *source)
{
    const bool on_globe = source->projection && source->east == 0 && source->north == 1;
    if (on_globe && is_flat_enough(frame, source)) {
        draw_graticule_as_axes(frame, source);
        return;
    }
    if (on_globe) {
        draw_graticule(frame, source);
    }
    for (size_t axis = 0; axis < 2; axis++) {
        char name[AXIS_NAME_SIZE];
        name_axis(source, axis, name, sizeof name);
        panel_axis(frame, axis, name);
    }
}

static void mark_detail(const panel *detail, ink_record *map)
{
    const panel *frame = &map->frame;
    double corners[4][2];
    for (size_t i = 0; i < 4; i++) {
        corners[i][0] = panel_x(frame, detail->bounds[i == 1 || i == 2]);
        corners[i][1] = panel_y(frame, detail->bounds[2 + i / 2]);
    }
    panel_clip(frame);
    for (size_t i = 0; i < 4; i++) {
        cairo_line_to(frame->pen, corners[i][0], corners[i][1]);
        ink_mark_line(map, corners[i], corners[(i + 1) % 4], NULL);
    }
    cairo_close_path(frame->pen);
    use_colour(frame->pen, grey_of(0.25));
    cairo_set_line_width(frame->pen, 0.6);
    cairo_stroke(frame->pen);
    cairo_restore(frame->pen);
}

/* `sections` and `detail` are marked on it, unless they are NULL. */
static outcome draw_from_above(const panel *frame, const scene *of, const section_set *sections,
                               const panel *detail)
{
    const slice plane = slice_from_above();
    ink_record ink;
    TRY(ink_open(frame, &ink));
    slice_draw(&plane, of, &ink);
    if (detail) {
        mark_detail(detail, &ink);
    }
    if (sections) {
        sections_mark(sections, &ink);
    }
    if (of->true_axes >= 2) {
        draw_scale_bar(of, &ink);
    }
    ink_number_parts(&ink, of);
    ink_close(&ink);
    panel_outline(frame);
    return DONE;
}

outcome plan_draw(cairo_t *pen, const section_set *sections, panel map, panel detail)
{
    map.pen = pen;
    detail.pen = pen;
    draw_axes(&map, sections->of->source);
    if (detail.width == 0) {
        return draw_from_above(&map, sections->of, sections, NULL);
    }
    TRY(draw_from_above(&map, sections->of, sections, &detail));
    draw_text(pen, detail.left, detail.top - 10, 0, "The square on the map, enlarged");
    return draw_from_above(&detail, sections->of, NULL, NULL);
}
