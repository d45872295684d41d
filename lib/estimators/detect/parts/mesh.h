/* The outline of a sheet, and the triangles that fill it. */
#ifndef PP_ESTIMATORS_DETECT_PARTS_MESH_H
#define PP_ESTIMATORS_DETECT_PARTS_MESH_H

#include "estimators/detect/parts/parts.h"
#include "estimators/detect/shapes/surface.h"

/* Appends them to the division's, for the part of this number. False if the members enclose no
 * area. Test the memory of its lists afterwards. */
bool pp_mesh_sheet(pp_division *division, const pp_members *members, const pp_surface *surface,
                   uint32_t number);

#endif
