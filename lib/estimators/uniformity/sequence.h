/* Growing sequences of sets within a window (Smith 1982, section 3.2). */
#ifndef PP_ESTIMATORS_UNIFORMITY_SEQUENCE_H
#define PP_ESTIMATORS_UNIFORMITY_SEQUENCE_H

#include "estimators/uniformity/request.h"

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

/* The first says whether a formula gives the shares. The second says whether that formula is also
 * quick enough for many simulations. */
bool pp_sequence_is_exact(const pp_sequence *sequence);
bool pp_sequence_is_quick(const pp_sequence *sequence);

/* Call this whenever the origin has changed, and test memory->failed afterwards. */
void pp_sequence_prepare(pp_sequence *sequence, pp_arena *memory);

/* Returns the points' shares in rising order, or NULL if memory runs out. */
double *pp_sequence_shares(const pp_sequence *sequence, pp_arena *memory, pp_points points);

/* Returns the greatest distance between the empirical distribution of the shares and the uniform.
 */
double pp_kolmogorov_distance(const double *sorted, size_t count);

#endif
