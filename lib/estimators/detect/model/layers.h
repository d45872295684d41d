/* How the clutter varies with depth: a factor for each of many equal layers. */
#ifndef PP_ESTIMATORS_DETECT_MODEL_LAYERS_H
#define PP_ESTIMATORS_DETECT_MODEL_LAYERS_H

#include "runtime/scalar.h"

/* Enough for a reservoir that fills a twentieth of the range of depths. */
#define PP_LAYERS ((size_t)256)

/* The layer that holds a share of the range of depths, or else the nearest one. */
static inline size_t pp_layer_at(double share)
{
    return (size_t)pp_clamp(share * (double)PP_LAYERS, 0, (double)PP_LAYERS - 1);
}

/* Writes factors with a mean of 1, in proportion to each layer's count over what is expected of it.
 * Layers whose counts do not show them to differ get the same factor. */
void pp_fit_layers(const double *counts, const double *expected, double *factors);

#endif
