/* A result's curves and sheets, for ParaView and modelling tools. */
#ifndef CLI_OUTPUT_MESH_H
#define CLI_OUTPUT_MESH_H

#include "field.h"
#include "input/loaded.h"

/* Says, before any work is done, whether the name ends in that of a known format. */
outcome mesh_check(const char *path);

/* As legacy VTK or Wavefront OBJ. The vertices stay in the plane of the fit, with z upward, since
 * these programs take all three axes to be in one unit. */
outcome mesh_write(const char *path, const loaded *source, const view *result);

#endif
