/* Special functions. */
#ifndef PP_NUMERIC_SPECIAL_H
#define PP_NUMERIC_SPECIAL_H

#include <stddef.h>

/* log Gamma(x) for x > 0, to an error of 1e-12 or the rounding of its size. lgamma is avoided
 * because it writes the global signgam. */
double pp_log_gamma(double x);

/* The log of the volume of the unit ball, pi^(d/2) / Gamma(d/2 + 1). */
double pp_log_unit_ball_volume(size_t dim);

/* The share of a unit ball's volume that lies beyond a plane at signed `distance` from its centre:
 * 1/2 at 0, and 0 from 1 on. O(dim). */
double pp_ball_cap_share(size_t dim, double distance);

/* e^x, but the largest double where that would overflow. */
double pp_exp_finite(double x);

/* 1 / (1 + e^-x) */
double pp_logistic(double x);

#endif
