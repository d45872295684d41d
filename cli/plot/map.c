/* Points and shapes over a prediction. */
#include "plot/axes.h"
#include "plot/panels.h"
#include "plot/plot.h"

#include "output/raster.h"
#include "output/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RASTER_SIZE = 300,  /* cells across a prediction: each is then two or three pixels */
    MOST_NUMBERED = 40, /* more numbers than this would hide the points */
    PIXELS = 800        /* across a picture of density: about those of a panel in a PNG */
};

typedef struct {
    panel frame;
    const loaded *source;
    const view *result;
    const size_t *axes;
    double numbers[MOST_NUMBERED][2]; /* where features have been numbered */
    size_t numbered;
    bool has_segment;
    word path_name; /* of the last path that was drawn, or "" */
} map;

static uint32_t pixel_of(colour chosen, double opacity)
{
    return (uint32_t)(255 * opacity) << 24 | (uint32_t)(255 * opacity * chosen.red) << 16 |
           (uint32_t)(255 * opacity * chosen.green) << 8 | (uint32_t)(255 * opacity * chosen.blue);
}

/* Stretches an image over a part of the plane. Cairo copies the pixels, so they can be freed. */
static void paint(const panel *frame, const uint32_t *pixels, size_t across, size_t rows,
                  const double *bounds)
{
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)across, (int)rows);
    unsigned char *data = cairo_image_surface_get_data(image);
    for (size_t row = 0; data && row < rows; row++) {
        memcpy(data + row * (size_t)cairo_image_surface_get_stride(image), pixels + row * across,
               4 * across);
    }
    cairo_surface_mark_dirty(image);
    panel_clip(frame);
    cairo_translate(frame->pen, panel_x(frame, bounds[0]), panel_y(frame, bounds[3]));
    cairo_scale(frame->pen,
                (panel_x(frame, bounds[1]) - panel_x(frame, bounds[0])) / (double)across,
                (panel_y(frame, bounds[2]) - panel_y(frame, bounds[3])) / (double)rows);
    cairo_set_source_surface(frame->pen, image, 0, 0);
    cairo_paint(frame->pen);
    cairo_restore(frame->pen);
    cairo_surface_destroy(image);
}

/* The range of the positive values, with at most a factor of 10,000. */
static void find_range(const double *values, size_t count, double *range)
{
    range[0] = INFINITY;
    range[1] = 1e-290;
    for (size_t i = 0; i < count; i++) {
        range[0] = values[i] > 0 ? fmin(range[0], values[i]) : range[0];
        range[1] = values[i] > 0 ? fmax(range[1], values[i]) : range[1];
    }
    range[0] = fmin(fmax(range[0], range[1] / 1e4), range[1] / 1.01);
}

static double log_share(const double *range, double value)
{
    return log(fmax(value, range[0]) / range[0]) / log(range[1] / range[0]);
}

static uint32_t pixel_of_value(colour_ramp *ramp, const double *range, bool logarithmic,
                               double value)
{
    if (isnan(value)) {
        return 0;
    }
    return pixel_of(ramp(logarithmic ? log_share(range, value) : value), 1);
}

static outcome draw_prediction(map *self, const pp_field *predicted)
{
    const char *prediction = pp_field_name(predicted);
    raster grid;
    outcome status =
        raster_make(self->source, self->result->raw, prediction, RASTER_SIZE, false, &grid);
    const size_t count = grid.rows * grid.columns;
    uint32_t *pixels = status == DONE ? calloc(count, sizeof *pixels) : NULL;
    if (pixels) {
        const bool logarithmic = pp_field_role(predicted) != PP_ROLE_PROBABILITY;
        const bool of_clutter = pp_field_role(predicted) == PP_ROLE_CLUTTER_INTENSITY;
        colour_ramp *ramp = of_clutter ? backdrop_of_share : colour_of_share;
        double range[2] = {0, 1};
        if (logarithmic) {
            find_range(grid.values, count, range);
        }
        if (of_clutter) {
            range[1] = fmax(range[1], 10 * range[0]); /* so that even clutter is pale */
        }
        for (size_t i = 0; i < count; i++) {
            pixels[i] = pixel_of_value(ramp, range, logarithmic, grid.values[i]);
        }
        paint(&self->frame, pixels, grid.columns, grid.rows,
              (double[]){grid.left, grid.left + (double)grid.columns * grid.side,
                         grid.top - (double)grid.rows * grid.side, grid.top});
        char unit[32];
        (void)snprintf(unit, sizeof unit, "%sper %s²", of_clutter ? "clutter " : "",
                       self->source->unit ? self->source->unit : "unit");
        panel_colour_bar(&self->frame, ramp, range[0], range[1], logarithmic,
                         logarithmic ? unit : prediction);
    }
    free(pixels);
    free(grid.values);
    return status == DONE && !pixels ? FAIL_MEMORY() : status;
}

/* By label, or by the area of its cell. */
typedef struct {
    const int64_t *labels;
    const double *areas;
    double range[2];
} colouring;

static colour colour_of_row(const colouring *by, size_t row)
{
    if (by->areas) {
        return colour_of_share(log_share(by->range, by->areas[row]));
    }
    return by->labels ? colour_of_label((size_t)by->labels[row]) : (colour){0.25, 0.25, 0.25};
}

/* Too many points to draw become pixels, of their mean colour and darker where there are more. */
static outcome draw_density(const map *self, const colouring *by)
{
    const panel *frame = &self->frame;
    double(*sums)[4] = calloc((size_t)PIXELS * PIXELS, sizeof *sums);
    uint32_t *pixels = calloc((size_t)PIXELS * PIXELS, sizeof *pixels);
    double most = 1;
    for (size_t row = 0; sums && row < self->source->input.n; row++) {
        const double x =
            (panel_x(frame, coordinate(self->source, row, self->axes[0])) - frame->left) /
            frame->width;
        const double y =
            (panel_y(frame, coordinate(self->source, row, self->axes[1])) - frame->top) /
            frame->height;
        if (pp_dataset_uses_row(self->source->data, row) && x >= 0 && x < 1 && y >= 0 && y < 1) {
            double *sum = sums[(size_t)(y * PIXELS) * PIXELS + (size_t)(x * PIXELS)];
            const colour own = colour_of_row(by, row);
            sum[0] += own.red;
            sum[1] += own.green;
            sum[2] += own.blue;
            most = fmax(most, ++sum[3]);
        }
    }
    for (size_t i = 0; sums && pixels && i < (size_t)PIXELS * PIXELS; i++) {
        const double count = sums[i][3];
        pixels[i] =
            count > 0
                ? pixel_of((colour){sums[i][0] / count, sums[i][1] / count, sums[i][2] / count},
                           0.4 + 0.6 * log1p(count) / log1p(most))
                : 0;
    }
    const bool drawn = sums && pixels;
    if (drawn) {
        paint(frame, pixels, PIXELS, PIXELS, frame->bounds);
    }
    free((void *)sums);
    free(pixels);
    return drawn ? DONE : FAIL_MEMORY();
}

static outcome draw_points(map *self)
{
    const size_t n = self->source->input.n;
    colouring by = {field_with_role(self->result, PP_ROLE_LABEL, "rows").ints,
                    field_with_role(self->result, PP_ROLE_VOLUME, "rows").reals,
                    {0, 1}};
    if (by.areas) {
        find_range(by.areas, n, by.range);
        panel_colour_bar(&self->frame, colour_of_share, by.range[0], by.range[1], true,
                         "area of its cell");
    }
    const size_t features = (size_t)field_value(self->result, "n_features");
    for (size_t label = 0; by.labels && label <= features && label <= 6; label++) {
        char text[48];
        (void)snprintf(text, sizeof text,
                       label + 6 <= features ? "feature %zu, %zu, ..." : "feature %zu", label,
                       label + 6);
        panel_legend(&self->frame, colour_of_label(label), false, label ? text : "clutter");
    }
    const double used = field_value(self->result, "n_points");
    for (size_t i = 0; used <= MOST_DRAWN && i < 2 * n; i++) { /* clutter first */
        const size_t row = i < n ? i : i - n;
        if (pp_dataset_uses_row(self->source->data, row) &&
            (by.labels && by.labels[row] > 0) == (i >= n)) {
            use_colour(self->frame.pen, colour_of_row(&by, row));
            cairo_arc(self->frame.pen,
                      panel_x(&self->frame, coordinate(self->source, row, self->axes[0])),
                      panel_y(&self->frame, coordinate(self->source, row, self->axes[1])),
                      fmin(fmax(12 / pow(used, 0.25), 1), 3.5), 0, 2 * M_PI);
            cairo_fill(self->frame.pen);
        }
    }
    return used <= MOST_DRAWN ? DONE : draw_density(self, &by);
}

/* Only where it is inside the frame and clear of the others. */
static bool try_number(map *self, const double *point, size_t feature)
{
    const panel *frame = &self->frame;
    const double x = panel_x(frame, point[self->axes[0]]) + 4;
    const double y = panel_y(frame, point[self->axes[1]]) - 3;
    bool clear = self->numbered < MOST_NUMBERED && x > frame->left &&
                 x + 16 < frame->left + frame->width && y - 10 > frame->top &&
                 y < frame->top + frame->height;
    for (size_t i = 0; i < self->numbered; i++) {
        clear &= fabs(x - self->numbers[i][0]) > 20 || fabs(y - self->numbers[i][1]) > 13;
    }
    if (clear) {
        char number[24];
        (void)snprintf(number, sizeof number, "%zu", feature + 1);
        draw_text(frame->pen, x, y - 4, 0, number);
        memcpy(self->numbers[self->numbered++], (double[]){x, y}, sizeof *self->numbers);
    }
    return clear;
}

/* A path stands out from the segments that it joins. Cells and triangles are many, so they are
 * faint. */
static double line_width(shape_kind kind)
{
    if (kind == SHAPE_PATH) {
        return 1.4;
    }
    return kind == SHAPE_CELL || kind == SHAPE_TRIANGLE ? 0.4 : 0.8;
}

/* A line is drawn only in the plane where it was found. */
static void draw_shape(void *context, const shape *found)
{
    map *self = context;
    cairo_t *pen = self->frame.pen;
    if (found->kind == SHAPE_CENTRE || self->axes[0] >= found->dim || self->axes[1] >= found->dim ||
        (found->plane &&
         (size_t)(found->plane[0] + found->plane[1]) != self->axes[0] + self->axes[1] + 2)) {
        return;
    }
    const bool segment = found->kind == SHAPE_SEGMENT;
    const bool ellipse = found->kind == SHAPE_ELLIPSE;
    const colour ink = ellipse ? colour_of_label(found->owner + 1) : (colour){0, 0, 0};
    cairo_set_source_rgba(pen, ink.red, ink.green, ink.blue, ellipse || segment ? 0.6 : 0.8);
    cairo_set_line_width(pen, line_width(found->kind));
    const double *point = found->points;
    for (size_t i = 0; i < found->count; i++) {
        point = found->points + i * found->dim;
        cairo_line_to(pen, panel_x(&self->frame, point[self->axes[0]]),
                      panel_y(&self->frame, point[self->axes[1]]));
    }
    if (found->closed) {
        cairo_close_path(pen);
    }
    cairo_stroke(pen);
    self->has_segment |= segment;
    if (found->kind == SHAPE_PATH) {
        self->path_name = found->name;
    }
    if (segment && !try_number(self, point, found->owner)) {
        (void)try_number(self, found->points, found->owner);
    }
}

static void write_title(const view *result, const pp_field *prediction, char *title, size_t size)
{
    (void)snprintf(title, size, "%s: %.0f points", pp_method_name(pp_result_method(result->raw)),
                   field_value(result, "n_points"));
    if (prediction && pp_field_role(prediction) != PP_ROLE_CLUTTER_INTENSITY) {
        (void)snprintf(title + strlen(title), size - strlen(title), ", %s",
                       pp_field_name(prediction));
    }
    if (prediction_with_role(result, PP_ROLE_CLUTTER_INTENSITY) &&
        field_value(result, "n_features") == 0) {
        (void)snprintf(title + strlen(title), size - strlen(title), ", no feature found");
    }
    const double *p_value = field_with_role(result, PP_ROLE_P_VALUE, "").reals;
    if (p_value) {
        (void)snprintf(title + strlen(title), size - strlen(title), ", p = %.2g", *p_value);
    }
}

outcome draw_map(cairo_t *pen, size_t place, const loaded *source, const view *result,
                 const size_t *axes, const pp_field *prediction, bool with_points)
{
    double bounds[4] = {INFINITY, -INFINITY, INFINITY, -INFINITY};
    char names[2][96];
    for (size_t j = 0; j < 2; j++) {
        for (size_t row = 0; row < source->input.n; row++) {
            if (pp_dataset_uses_row(source->data, row)) {
                bounds[2 * j] = fmin(bounds[2 * j], coordinate(source, row, axes[j]));
                bounds[2 * j + 1] = fmax(bounds[2 * j + 1], coordinate(source, row, axes[j]));
            }
        }
        name_axis(source, axes[j], names[j], sizeof names[j]);
    }
    char title[96];
    write_title(result, prediction, title, sizeof title);
    const bool alike = field_value(result, "standardised") == 0 && share_a_unit(source, axes);
    map self = {panel_begin(pen, place, bounds, alike, title, (const char *[]){names[0], names[1]}),
                source, result, .axes = axes};
    TRY(prediction ? draw_prediction(&self, prediction) : DONE);
    if (source->projection && axes[0] == source->east && axes[1] == source->north) {
        draw_graticule(&self.frame, source);
    }
    TRY(with_points ? draw_points(&self) : DONE);
    panel_clip(&self.frame);
    if (!visit_shapes(result->raw, draw_shape, &self)) {
        return FAIL_MEMORY();
    }
    cairo_restore(pen);
    if (self.has_segment) {
        panel_legend(&self.frame, (colour){0.4, 0.4, 0.4}, true, "axis");
    }
    if (*self.path_name.text) {
        panel_legend(&self.frame, (colour){0, 0, 0}, true, self.path_name.text);
    }
    return DONE;
}
