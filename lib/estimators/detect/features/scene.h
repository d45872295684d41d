/* A finished fit, with what the steps that interpret it have in common. They run in this order. */
#ifndef PP_ESTIMATORS_DETECT_FEATURES_SCENE_H
#define PP_ESTIMATORS_DETECT_FEATURES_SCENE_H

#include "estimators/detect/model/texture.h"

typedef struct {
    double log_evidence; /* the log of its Bayes factor against clutter alone */
    double q_value;
    double contrast; /* its points' typical intensity, over that of its surroundings */
    double centre[PP_SPACE];
} pp_feature;

typedef struct {
    pp_intensity_fit *fit;
    pp_arena *memory;
    pp_list pairs;       /* a pp_link for each two pieces that reach each other */
    pp_graph neighbours; /* the same pairs */
    double *floors;      /* for each piece, the intensity of the broad structure at its mean */
    size_t feature_count;
    pp_feature *features;
    double clutter_range[2];
    pp_texture texture;
} pp_scene;

/* Sets each piece's `feature` to 1 if it stands above the broad structure, and otherwise to 0.
 * With `halos`, diffuse pieces that only surround much thinner ones get 0 too. */
pp_status pp_set_clutter_apart(pp_scene *scene, bool halos);

/* Numbers the connected sets of those pieces, in no particular order. */
pp_status pp_assemble_features(pp_scene *scene);

/* Weighs the evidence for each feature, and numbers those that pass from the strongest. The pieces
 * of the others join the clutter. */
pp_status pp_judge_features(pp_scene *scene, double error_rate, double min_points);

/* Removes the clutter's pieces that do not pay for themselves, and sets `clutter_range`. Pieces
 * lose their indices, and so the pairs, neighbours and floors are no longer valid. */
pp_status pp_settle_clutter(pp_scene *scene);

/* The intensity at a point near piece `near`, without the pieces that are much thinner than
 * `thickness`. */
double pp_scene_intensity(const pp_scene *scene, size_t near, const double *point,
                          double thickness);

#endif
