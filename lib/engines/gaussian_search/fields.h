/* The fields that describe a result's Gaussians. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_FIELDS_H
#define PP_ENGINES_GAUSSIAN_SEARCH_FIELDS_H

#include "engines/gaussian/gaussian.h"
#include "handles/result.h"

/* clang-format off */
#define PP_GAUSSIAN_FIELDS \
    {"volume", PP_TYPE_REAL, "", "Volume over which clutter is spread", .role = PP_ROLE_VOLUME}, \
    {"log_volume", PP_TYPE_REAL, "", \
     "Its logarithm, which is exact where the volume would overflow", .role = PP_ROLE_PLAIN}, \
    {"resolution", PP_TYPE_REAL, "", \
     "The resolution used; no standard deviation is below half of it", .role = PP_ROLE_LENGTH}, \
    {"clutter_share", PP_TYPE_REAL, "", "Share of the points that are clutter", \
     .role = PP_ROLE_SHARE}, \
    {"weights", PP_TYPE_REAL, "features", \
     "Share of the points in each feature, the largest first", .role = PP_ROLE_SHARE}, \
    {"means", PP_TYPE_REAL, "features,dim", "Centres", .role = PP_ROLE_POSITION}, \
    {"covariances", PP_TYPE_REAL, "features,dim,dim", "Covariance matrices", \
     .role = PP_ROLE_COVARIANCE, .subject = "means"}, \
    {"axes", PP_TYPE_REAL, "features,dim,dim", "Principal axes as unit rows, the longest first", \
     .role = PP_ROLE_DIRECTION, .subject = "means"}, \
    {"variances", PP_TYPE_REAL, "features,dim", "Variances along the axes", \
     .role = PP_ROLE_VARIANCE, .subject = "axes"}, \
    {"strikes", PP_TYPE_REAL, "features", \
     "Degrees from the second coordinate axis towards the first, 0 to 180", \
     .role = PP_ROLE_STRIKE, .subject = "means"}, \
    {"lengths", PP_TYPE_REAL, "features", \
     "Length of a uniform bar with the variance of the first axis", .role = PP_ROLE_LENGTH}, \
    {"widths", PP_TYPE_REAL, "features", "The same for the second axis", .role = PP_ROLE_LENGTH}, \
    {"segments", PP_TYPE_REAL, "features,2,dim", "The two ends of that bar", \
     .role = PP_ROLE_SEGMENT}
/* clang-format on */

/* Puts the features of a fit in order of weight, the heaviest first.  */
void pp_sort_features(size_t dim, pp_fit *fit);

/* Fills those fields and n_features, given the workspace that has the fit loaded. Feature order[k]
 * comes kth; NULL keeps the fit's order. */
void pp_report_gaussians(const pp_constraints *constraints, const pp_fit *fit, const pp_em *em,
                         const size_t *order, pp_result *result);

/* Warns of features that are as narrow as the resolution allows. */
void pp_warn_of_floor(const pp_constraints *constraints, pp_result *result);

#endif
