/* Strands, of which curves are made: bands, and slender pieces. */
#ifndef PP_ESTIMATORS_DETECT_PARTS_STRANDS_H
#define PP_ESTIMATORS_DETECT_PARTS_STRANDS_H

#include "estimators/detect/features/scene.h"

#define PP_NO_END SIZE_MAX

typedef struct {
    double tip[PP_SPACE], direction[PP_SPACE]; /* the direction points outward */
    double straight;                           /* the length of the piece at this end */
    double curvature; /* of a band, positive if it turns left on its way out */
    bool forks;       /* it lies on a denser strand, and so crosses no gap */
    size_t partner; /* the end that it is joined to: 2 s for the first end of strand s, 2 s + 1 for
                       the last */
} pp_strand_end;

typedef struct {
    size_t begin, end; /* its pieces */
    double count, length, scatter;
    uint32_t feature;
    pp_strand_end ends[2];
} pp_strand;

/* Whether the piece is long enough to have a direction. */
bool pp_is_slender(const pp_piece *piece);

/* Whether a curve with this scatter is thin enough to run from one feature into another. */
bool pp_is_thin(const pp_scene *scene, double scatter);

/* Appends a pp_strand for each that has no part yet, and joins the ends that carry on from each
 * other. Test the scene's memory afterwards. */
void pp_find_strands(const pp_scene *scene, pp_list *strands);

#endif
