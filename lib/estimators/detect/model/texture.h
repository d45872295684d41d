/* Texture: unevenness that is too slight, place by place, for any piece to pay. Real patterns have
 * much of it. It improves the estimate of the intensity, and has no say in what is a feature. */
#ifndef PP_ESTIMATORS_DETECT_MODEL_TEXTURE_H
#define PP_ESTIMATORS_DETECT_MODEL_TEXTURE_H

#include "estimators/detect/model/fit.h"

/* The intensity is 1 - share of the fit, plus `share` of a round piece on each point. */
typedef struct {
    double share;
    pp_piece *kernels;
    size_t count; /* 0 if the share is */
} pp_texture;

pp_status pp_fit_texture(pp_arena *memory, const pp_intensity_fit *fit, pp_texture *texture);

#endif
