/* The curves beside a map: BIC, the evidence for k, the volume curve, and L in its envelope. */
#include "plot/panels.h"

#include <math.h>

enum {
    MOST_VERTICES = 2000, /* of a curve: more than two for each pixel across a panel */
    MOST_MARKED = 40      /* values that get a dot: more dots would touch each other */
};

typedef struct {
    const char *xs, *ys, *envelope; /* fields; with no xs, the share of the values so far */
    const char *title, *axes[2];
    const char *chosen; /* the field that has the x that was taken */
} chart;

static const chart charts[] = {
    {"candidate_features",
     "candidate_bic",
     NULL,
     "BIC: higher is better",
     {"features", "BIC"},
     "n_features"},
    {"candidate_k", "candidate_evidence", NULL, "Evidence for a feature", {"k", "evidence"}, "k"},
    {NULL,
     "volume_curve",
     NULL,
     "Volume curve",
     {"share of the points reached", "share of the window"},
     NULL},
    {"radii",
     "l_function",
     "l_envelope",
     "L in its global envelope",
     {"distance r", "L(r) - r"},
     NULL},
};

static double x_at(const field *xs, size_t i, size_t count)
{
    if (xs->ints) {
        return (double)xs->ints[i];
    }
    return xs->reals ? xs->reals[i] : ((double)i + 0.5) / (double)count;
}

/* `values` are `stride` apart. If `flattened`, x is taken from each. */
static void trace(const panel *frame, const field *xs, const double *values, size_t stride,
                  size_t count, bool flattened)
{
    for (size_t i = 0; i < count; i += 1 + count / MOST_VERTICES) {
        const double x = x_at(xs, i, count);
        cairo_line_to(frame->pen, panel_x(frame, x),
                      panel_y(frame, values[i * stride] - (flattened ? x : 0)));
    }
    cairo_stroke(frame->pen);
}

static void draw(cairo_t *pen, size_t place, const view *result, const chart *kind)
{
    const field xs = kind->xs ? field_of(result, kind->xs) : (field){0};
    const field ys = field_of(result, kind->ys);
    const double *envelope = kind->envelope ? field_of(result, kind->envelope).reals : NULL;
    double bounds[4] = {x_at(&xs, 0, ys.count), x_at(&xs, ys.count - 1, ys.count), INFINITY,
                        -INFINITY};
    for (size_t i = 0; i < ys.count; i++) {
        const double base = envelope ? x_at(&xs, i, ys.count) : 0;
        const bool banded = envelope && envelope[2 * i] > 0;
        bounds[2] = fmin(bounds[2], fmin(ys.reals[i], banded ? envelope[2 * i] : INFINITY) - base);
        bounds[3] =
            fmax(bounds[3], fmax(ys.reals[i], banded ? envelope[2 * i + 1] : -INFINITY) - base);
    }
    panel frame = panel_begin(pen, place, bounds, false, kind->title, kind->axes);
    if (envelope || !kind->xs) {
        panel_legend(&frame, colour_of_label(1), true, "the data");
        panel_legend(&frame, colour_of_label(0), true, envelope ? "envelope" : "uniform");
    }
    if (kind->chosen) {
        panel_legend(&frame, colour_of_label(2), true, "chosen");
        use_colour(pen, colour_of_label(2));
        const double chosen = field_value(result, kind->chosen);
        trace(&frame, &(field){.reals = (double[]){chosen, chosen}}, frame.bounds + 2, 1, 2, false);
    }
    panel_clip(&frame);
    cairo_set_line_width(pen, 1.8);
    use_colour(pen, colour_of_label(0));
    for (size_t side = 0; envelope && side < 2; side++) {
        trace(&frame, &xs, envelope + side, 2, ys.count, true);
    }
    if (!kind->xs) {
        trace(&frame, &(field){.reals = (double[]){0, 1}}, (double[]){0, 1}, 1, 2, false);
    }
    use_colour(pen, colour_of_label(1));
    trace(&frame, &xs, ys.reals, 1, ys.count, envelope);
    for (size_t i = 0; xs.ints && i < ys.count && ys.count <= MOST_MARKED; i++) {
        cairo_arc(pen, panel_x(&frame, (double)xs.ints[i]), panel_y(&frame, ys.reals[i]), 3.5, 0,
                  2 * M_PI);
        cairo_fill(pen);
    }
    cairo_restore(pen);
}

bool draw_chart(cairo_t *pen, size_t place, const view *result)
{
    if (field_of(result, "part_p_values").count > 0) {
        if (pen) {
            draw_evidence(pen, place, result);
        }
        return true;
    }
    for (size_t i = 0; i < sizeof charts / sizeof charts[0]; i++) {
        if (field_of(result, charts[i].ys).count > 1) {
            if (pen) {
                draw(pen, place, result, &charts[i]);
            }
            return true;
        }
    }
    return false;
}
