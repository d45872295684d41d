/* Growing sequences of sets within a window (Smith 1982, section 3.2). */
#ifndef PP_ESTIMATORS_UNIFORMITY_SEQUENCE_H
#define PP_ESTIMATORS_UNIFORMITY_SEQUENCE_H

#include "estimators/uniformity/trial.h"

enum { PP_ABOUT_POINT, PP_MARGINAL, PP_FROM_BORDER };
enum { PP_AT_CENTRE, PP_AT_MEAN, PP_AT_RANDOM };

/* The share of the window in the first set that holds a point is uniform if the point is. */
typedef struct {
    const pp_window *window;
    size_t kind;
    size_t axis;          /* of a marginal sequence */
    const double *origin; /* of a sequence about a point */

    /* Where no formula gives the shares, they are counted among these uniform points. */
    pp_points reference;
    const double *reference_keys; /* sorted; NULL until pp_sequence_prepare */
} pp_sequence;

/* Whether there is a formula; and whether it is also quick enough for many simulations. */
bool pp_sequence_is_exact(const pp_sequence *sequence);
bool pp_sequence_is_quick(const pp_sequence *sequence);

/* Needed after the origin has changed. Test memory->failed afterwards. */
void pp_sequence_prepare(pp_sequence *sequence, pp_arena *memory);

/* The shares of the points, rising. NULL without memory. */
double *pp_sequence_shares(const pp_sequence *sequence, pp_arena *memory, pp_points points);

/* The greatest distance between their empirical distribution and the uniform. */
double pp_kolmogorov_distance(const double *sorted, size_t count);

#endif
