/* The .prj file that tells a GIS the coordinate system of the raster beside it. */
#ifndef CLI_OUTPUT_PRJ_H
#define CLI_OUTPUT_PRJ_H

#include "input/load.h"

/* Writes one if the raster is a file in longitude and latitude. The user did not name the .prj, so
 * where it would harm another file there is a warning instead. */
outcome prj_write(const request *asked, const loaded *source);

#endif
