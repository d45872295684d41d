#include "numeric/tails.h"

#include "numeric/special.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

enum { MOST_TERMS = 1000000, BISECTIONS = 100 };

/* The continued fraction 1 + d1 / (1 + d2 / (1 + ...)), by the method of Lentz (1976). */
typedef struct {
    double value, upper, lower;
} fraction;

static double off_zero(double x)
{
    return fabs(x) < 1e-300 ? 1e-300 : x;
}

/* True once further terms change nothing. */
static bool add_term(fraction *self, double term)
{
    self->upper = off_zero(1 + term / self->upper);
    self->lower = 1 / off_zero(1 + term * self->lower);
    self->value *= self->upper * self->lower;
    return fabs(self->upper * self->lower - 1) < 4 * DBL_EPSILON;
}

/* Abramowitz and Stegun 26.5.8, which converges fast below the mean. */
static double log_lower_beta(double x, double a, double b)
{
    fraction sum = {1, 1, 0};
    bool settled = false;
    for (int m = 0; m < MOST_TERMS && !settled; m++) {
        settled = add_term(&sum, -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1)));
        settled &= add_term(&sum, (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2)));
    }
    return a * log(x) + b * log1p(-x) + pp_log_gamma(a + b) - pp_log_gamma(a) - pp_log_gamma(b) -
           log(a * sum.value);
}

double pp_log_beta_cdf(double x, double a, double b)
{
    if (x <= 0 || x >= 1) {
        return x <= 0 ? -INFINITY : 0;
    }
    return x < (a + 1) / (a + b + 2) ? log_lower_beta(x, a, b)
                                     : log1p(-exp(log_lower_beta(1 - x, b, a)));
}

double pp_log_binomial_tail(double successes, double trials, double chance)
{
    return successes > 0 ? pp_log_beta_cdf(chance, successes, trials - successes + 1) : 0;
}

/* P(|T| > t) is the Beta(f / 2, 1 / 2) distribution function at f / (f + t^2). */
double pp_student_interval(double probability, double freedom)
{
    double low = 0;
    double high = 1;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (low + high) / 2;
        *(pp_log_beta_cdf(middle, freedom / 2, 0.5) < log1p(-probability) ? &low : &high) = middle;
    }
    return sqrt(freedom * (1 - high) / high);
}
