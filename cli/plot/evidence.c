/* The evidence of a combined test: a bar for each statistic, longer where its p-value is less. */
#include "plot/panels.h"

#include <math.h>

/* In points. The names stand to the left of the bars, and the p-values to their right. */
enum { NAMES_WIDTH = 220, BARS_WIDTH = 440, CHART_TOP = 44, ROW_HEIGHT = 36, BAR_THICKNESS = 14 };

/* The axis spans from this many powers of ten to that many. A longer bar is cut short. */
enum { FEWEST_DECADES = 3, MOST_DECADES = 8 };

static double decades_of(double p_value)
{
    return fmin(-log10(p_value), MOST_DECADES);
}

static void draw_scale(const panel *frame)
{
    const double bottom = frame->top + frame->height;
    for (int decade = 0; decade <= (int)frame->bounds[1]; decade++) {
        const double x = panel_x(frame, decade);
        char text[16];
        (void)snprintf(text, sizeof text, "%g", pow(10, -decade));
        use_colour(frame->pen, grey_of(0.88));
        draw_segment(frame->pen, x, frame->top, x, bottom);
        draw_text(frame->pen, x, bottom + 16, 0.5, text);
    }
    draw_text(frame->pen, frame->left + frame->width / 2, bottom + 35, 0.5,
              "p-value: a longer bar is stronger evidence against uniformity");
}

static void draw_bar(const panel *frame, size_t row, const char *name, double p_value, colour ink)
{
    const double y = frame->top + ((double)row + 0.5) * ROW_HEIGHT;
    const double end = panel_x(frame, decades_of(p_value));
    char text[16];
    (void)snprintf(text, sizeof text, "%.2g", p_value);
    use_colour(frame->pen, ink);
    cairo_rectangle(frame->pen, frame->left, y - BAR_THICKNESS / 2.0, end - frame->left,
                    BAR_THICKNESS);
    cairo_fill(frame->pen);
    draw_text(frame->pen, frame->left - 8, y, 1, name);
    draw_text(frame->pen, frame->left + frame->width + 8, y, 0, text);
}

static void draw_verdict(const panel *frame, const view *result)
{
    const double left = frame->left - NAMES_WIDTH + 20;
    const double width = NAMES_WIDTH + BARS_WIDTH;
    const double simulations = field_value(result, "n_simulations");
    const double y = draw_paragraph(frame->pen, left, frame->top + frame->height + 66, width,
                                    field_of(result, "verdict").texts[0]);
    if (simulations > 0) {
        char text[128];
        (void)snprintf(text, sizeof text,
                       "With %.0f simulated patterns, no p-value can be less than %.2g.",
                       simulations, 1 / (simulations + 1));
        (void)draw_paragraph(frame->pen, left, y, width, text);
    }
}

void draw_evidence(cairo_t *pen, size_t place, const view *result)
{
    const field p_values = field_of(result, "part_p_values");
    const double combined = field_value(result, "p_value");
    double decades = fmax(decades_of(combined), FEWEST_DECADES);
    for (size_t k = 0; k < p_values.count; k++) {
        decades = fmax(decades, decades_of(p_values.reals[k]));
    }
    const panel frame = {pen,
                         (double)(place * PANEL_WIDTH + NAMES_WIDTH),
                         CHART_TOP,
                         BARS_WIDTH,
                         (double)((p_values.count + 1) * ROW_HEIGHT),
                         .bounds = {0, ceil(decades), 0, 1}};
    use_font(pen, 15, false);
    draw_text(pen, frame.left, CHART_TOP / 2.0, 0, "The evidence, and each statistic alone");
    use_font(pen, 12, false);
    cairo_set_line_width(pen, 0.8);
    draw_scale(&frame);
    draw_bar(&frame, 0, "all together", combined, colour_of_label(2));
    for (size_t k = 0; k < p_values.count; k++) {
        draw_bar(&frame, k + 1, field_of(result, "part_names").texts[k], p_values.reals[k],
                 colour_of_label(1));
    }
    panel_outline(&frame);
    draw_verdict(&frame, result);
}
