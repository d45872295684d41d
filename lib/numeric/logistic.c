#include "numeric/logistic.h"

#include "runtime/scalar.h"

/* This is added to the diagonal of the curvature, so that a step exists even when every fitted
 * probability is 0 or 1. It does not move the optimum. */
#define RIDGE 1e-6

void pp_logistic_step(const pp_logistic_sums *sums, double steepest, double *intercept,
                      double *slope)
{
    const double *gradient = sums->gradient;
    const double a = sums->curvature[0] + RIDGE;
    const double b = sums->curvature[1];
    const double determinant = pp_max(a * (sums->curvature[2] + RIDGE) - b * b, RIDGE * RIDGE);
    /* Newton's method overshoots where the curvature is small, so one step changes the slope by at
     * most 1 and the intercept by at most 2. */
    const double step = pp_clamp((a * gradient[1] - b * gradient[0]) / determinant, -1, 1);
    const double next = pp_clamp(*slope + step, -steepest, steepest);
    *intercept += pp_clamp((gradient[0] - b * (next - *slope)) / a, -2, 2);
    *slope = next;
}
