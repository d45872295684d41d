/* The colours of pictures. */
#ifndef CLI_PLOT_COLOUR_H
#define CLI_PLOT_COLOUR_H

#include <stddef.h>

typedef struct {
    double red, green, blue;
} colour;

/* Six colours of Okabe and Ito, and then two dark ones of Paul Tol. Colour-blind readers can tell
 * them apart. page/script/colours.js has the same. */
enum { LABEL_COLOURS = 6, PALETTE_SIZE = 8 };
colour colour_of_palette(size_t index);

/* The first six in turn. 0 is grey. */
colour colour_of_label(size_t label);

colour grey_of(double lightness);

/* For a line or a number that must stand out from points of this colour. */
colour darker(colour chosen);

/* A ramp of steadily changing lightness, from pale at 0 to dark at 1. */
colour colour_of_share(double share);

/* A ramp of pale greys, over which points of any colour stand out. */
colour backdrop_of_share(double share);

typedef colour colour_ramp(double share);

#endif
