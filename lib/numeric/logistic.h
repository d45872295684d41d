/* Logistic regression on one variable. */
#ifndef PP_NUMERIC_LOGISTIC_H
#define PP_NUMERIC_LOGISTIC_H

/* The gradient and the curvature of the log-likelihood in (intercept, slope). Starts as {0}. */
typedef struct {
    double gradient[2], curvature[3];
} pp_logistic_sums;

/* Adds a response from 0 to 1 at x, where the model now gives `fitted`. */
static inline void pp_logistic_add(pp_logistic_sums *sums, double x, double response, double fitted,
                                   double weight)
{
    const double residual = weight * (response - fitted);
    const double information = weight * fitted * (1 - fitted);
    sums->gradient[0] += residual;
    sums->gradient[1] += residual * x;
    sums->curvature[0] += information;
    sums->curvature[1] += information * x;
    sums->curvature[2] += information * x * x;
}

/* One damped step of Newton's method. The slope stays within `steepest`, as classes that do not
 * overlap would take it to infinity. */
void pp_logistic_step(const pp_logistic_sums *sums, double steepest, double *intercept,
                      double *slope);

#endif
