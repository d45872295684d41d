/* Panels with axes, colours and legends. */
#ifndef CLI_PLOT_CANVAS_H
#define CLI_PLOT_CANVAS_H

#include <cairo.h>
#include <stdbool.h>
#include <stddef.h>

enum { PANEL_WIDTH = 760, PANEL_HEIGHT = 640 }; /* in points, with the margins */

typedef struct {
    cairo_t *pen;
    double left, top, width, height; /* of the frame */
    double bounds[4];
    size_t entries; /* in the legend so far */
} panel;

typedef struct {
    double red, green, blue;
} colour;

/* Those of Okabe and Ito, which colour-blind readers can tell apart. 0 is grey. */
colour colour_of_label(size_t label);

/* A ramp of steadily changing lightness, from pale at 0 to dark at 1. */
colour colour_of_share(double share);

/* A ramp of pale greys, over which points of any colour stand out. */
colour backdrop_of_share(double share);

typedef colour colour_ramp(double share);

void use_colour(cairo_t *pen, colour chosen);

/* Text is drawn as glyphs, so nothing in it can be taken for markup. `align` is 0 for left, 1 for
 * right. */
void draw_text(cairo_t *pen, double x, double y, double align, const char *text);

/* 1, 2 or 5 times a power of ten, and at least `rough`. */
double round_step(double rough);

/* Draws the frame, ticks and titles of the panel at `place`, from the left. */
panel panel_begin(cairo_t *pen, size_t place, const double *bounds, bool true_aspect,
                  const char *title, const char *const *axes);

double panel_x(const panel *self, double x);
double panel_y(const panel *self, double y);

/* What is drawn until cairo_restore stays within the frame. */
void panel_clip(const panel *self);

void panel_legend(panel *self, colour chosen, bool line, const char *text);
void panel_colour_bar(panel *self, colour_ramp *ramp, double least, double greatest,
                      bool logarithmic, const char *text);

#endif
