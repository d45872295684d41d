/* Telling pieces that may be faults from those that are only diffuse. In each call, `axis` is the
 * first axis across the structure: 1 for a curve, and 2 for a sheet. */
#ifndef PP_ESTIMATORS_DETECT_PARTS_SHARPNESS_H
#define PP_ESTIMATORS_DETECT_PARTS_SHARPNESS_H

#include "estimators/detect/features/scene.h"

/* Whether the intensity falls away on every side of the piece. A thin piece that fails this is only
 * a slice of something thicker. */
bool pp_is_crest(const pp_scene *scene, size_t piece, size_t axis);

/* Whether the pieces from `begin` up to `end` only wrap much thinner ones that run the same way. */
bool pp_is_fringe(const pp_scene *scene, size_t begin, size_t end, size_t axis);

/* The median scatter over the points of the long or flat pieces, or INFINITY if there are none.
 * Test the scene's memory afterwards. */
double pp_usual_scatter(const pp_scene *scene, size_t axis);

/* The scatter above which a piece is far thicker than that, and not thin beside the scale either.
 */
double pp_least_diffuse_scatter(const pp_scene *scene, size_t axis);

/* Whether there are depths, and the piece lies so nearly level that it is a layer and not a fault.
 */
bool pp_is_layer(const pp_scene *scene, const pp_piece *piece);

#endif
