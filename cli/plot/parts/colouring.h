/* Gives neighbouring parts different colours. page/script/colours.js does the same. */
#ifndef CLI_PLOT_PARTS_COLOURING_H
#define CLI_PLOT_PARTS_COLOURING_H

#include "plot/parts/scene.h"

/* The largest parts take the palette in turn. Each later one takes the colour that is least used
 * near it on the map. */
outcome colour_parts(scene *self);

#endif
