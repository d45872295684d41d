/* Text, and panels with axes and legends. */
#ifndef CLI_PLOT_CANVAS_H
#define CLI_PLOT_CANVAS_H

#include "plot/colour.h"

#include <cairo.h>
#include <stdbool.h>
#include <stddef.h>

enum { PANEL_WIDTH = 760, PANEL_HEIGHT = 640 }; /* in points, with the margins */

enum { TEXT_LINE_HEIGHT = 16 };

typedef struct {
    cairo_t *pen;
    double left, top, width, height; /* of the frame */
    double bounds[4];                /* the values at its left, right, bottom and top */
    size_t entries;                  /* in the legend so far */
} panel;

void use_colour(cairo_t *pen, colour chosen);

/* Text is drawn as glyphs, so nothing in it can be taken for markup. `align` is 0 for left, 1 for
 * right. */
void draw_text(cairo_t *pen, double x, double y, double align, const char *text);

void draw_coloured_text(cairo_t *pen, double x, double y, double align, colour ink,
                        const char *text);

void use_font(cairo_t *pen, double size, bool bold);
double width_of_text(cairo_t *pen, const char *text);

/* Breaks the text at spaces into lines of at most `width`. Returns the y of the line after them. */
double draw_paragraph(cairo_t *pen, double x, double y, double width, const char *text);

void draw_dot(cairo_t *pen, double x, double y, double radius);
void draw_segment(cairo_t *pen, double x, double y, double end_x, double end_y);

/* 1, 2 or 5 times a power of ten, and at least `rough`. */
double round_step(double rough);

/* Draws the frame, ticks and titles of the panel at `place`, from the left. */
panel panel_begin(cairo_t *pen, size_t place, const double *bounds, bool true_aspect,
                  const char *title, const char *const *axes);

void panel_outline(const panel *self);

/* The ticks, numbers and title of the axis at the bottom (0) or at the left (1). */
void panel_axis(const panel *self, size_t axis, const char *title);

double panel_x(const panel *self, double x);
double panel_y(const panel *self, double y);

/* Whether a place on the page is within the frame, by at least `margin`. */
bool panel_holds(const panel *self, double x, double y, double margin);

/* What is drawn until cairo_restore stays within the frame. */
void panel_clip(const panel *self);

void panel_legend(panel *self, colour chosen, bool line, const char *text);
void panel_colour_bar(panel *self, colour_ramp *ramp, double least, double greatest,
                      bool logarithmic, const char *text);

#endif
