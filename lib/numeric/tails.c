#include "numeric/tails.h"

#include "numeric/special.h"
#include "runtime/scalar.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

/* A continued fraction needs about as many terms as the square root of its parameters, so this cap
 * is only a safeguard. */
enum { MOST_TERMS = 1000000 };

/* This many halvings of [0, 1] find even a root of 1e-14 to full precision. */
enum { BISECTIONS = 100 };

/* The continued fraction 1 + d1 / (1 + d2 / (1 + ...)), by the method of Lentz (1976). */
typedef struct {
    double value, upper, lower;
} fraction;

/* Lentz's method replaces a zero denominator by a tiny number, which cancels in the next term. */
static double off_zero(double x)
{
    return fabs(x) < 1e-300 ? 1e-300 : x;
}

/* Returns true once further terms change nothing. */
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
    if (x <= 0) {
        return -INFINITY;
    }
    if (x >= 1) {
        return 0;
    }
    if (x < (a + 1) / (a + b + 2)) {
        return log_lower_beta(x, a, b);
    }
    return log1p(-exp(log_lower_beta(1 - x, b, a)));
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
        if (pp_log_beta_cdf(middle, freedom / 2, 0.5) < log1p(-probability)) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return sqrt(freedom * (1 - high) / high);
}

double pp_normal_tail(double x)
{
    return erfc(x / sqrt(2)) / 2;
}

/* Abramowitz and Stegun 26.2.22, and two steps of Halley's method. */
double pp_normal_quantile(double probability)
{
    const double tail = pp_min(probability, 1 - probability);
    const double t = sqrt(-2 * log(tail));
    double x = t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t));
    for (int step = 0; step < 2; step++) {
        const double shift = (pp_normal_tail(x) - tail) * sqrt(2 * PP_PI) * exp(x * x / 2);
        x += shift / (1 - x * shift / 2);
    }
    return probability < 0.5 ? -x : x;
}

/* The incomplete gamma function, by Abramowitz and Stegun 6.5.29 and 6.5.31. */
double pp_chi_squared_tail(double x, double freedom)
{
    const double a = freedom / 2;
    const double t = x / 2;
    if (t <= 0) {
        return 1;
    }
    const double front = exp(a * log(t) - t - pp_log_gamma(a));
    if (t < a + 1) {
        double sum = 0;
        double term = 1 / a;
        for (int k = 1; term > DBL_EPSILON * sum; k++) {
            sum += term;
            term *= t / (a + k);
        }
        return pp_max(1 - front * sum, 0);
    }
    fraction sum = {1, 1, 0};
    for (int k = 1; k < MOST_TERMS; k++) {
        if (add_term(&sum, k * (a - k) / ((t + 2 * k - 1 - a) * (t + 2 * k + 1 - a)))) {
            break;
        }
    }
    return front / ((t + 1 - a) * sum.value);
}

/* Once n distance^2 reaches this, straying both ways has a relative chance of only 3e-7, so the
 * two-sided tail is twice the one-sided. */
#define FAR_TAIL 2.5

enum {
    /* Above this many points the exact method is slow, and the corrected limit is accurate. */
    MOST_EXACT = 10000,
    /* Durbin's method has about 2 n distance states, which is at most 2 sqrt(FAR_TAIL MOST_EXACT)
       + 1. */
    MOST_STATES = 320,
    /* A step takes in a Poisson(1) number of points. More than this has a chance below 1e-25. */
    MOST_IN_A_STEP = 24,
};

/* Birnbaum and Tingey (1951). */
static double one_sided_tail(double distance, double n)
{
    double sum = 0;
    double log_choices = 0;
    for (size_t j = 0; 1 - distance - (double)j / n > 0; j++) {
        const double k = (double)j;
        sum += exp(log_choices + (n - k) * log(1 - distance - k / n) +
                   (k - 1) * log(distance + k / n));
        log_choices += log((n - k) / (k + 1));
    }
    return distance * sum;
}

/* An entry of Durbin's matrix, for a step that takes in `count` points. */
static double durbin_entry(const double *weights, const double *powers, double h, size_t count,
                           bool first, bool last)
{
    const double corner = first && last ? pow(pp_max(2 * h - 1, 0), (double)count) : 0;
    return weights[count] * (1 - (first + last) * powers[count] + corner);
}

/* Durbin (1973), as Marsaglia, Tsang and Wang (2003) state it, applied to a vector n times. */
static double durbin_distribution(double distance, size_t n)
{
    const size_t k = (size_t)((double)n * distance) + 1;
    const size_t states = 2 * k - 1;
    const double h = (double)k - (double)n * distance;
    double weights[MOST_IN_A_STEP + 1] = {exp(-1)};
    double powers[MOST_IN_A_STEP + 1] = {1};
    for (size_t count = 1; count <= MOST_IN_A_STEP; count++) {
        weights[count] = weights[count - 1] / (double)count;
        powers[count] = powers[count - 1] * h;
    }
    double chances[2][MOST_STATES] = {{0}};
    chances[0][k - 1] = 1;
    for (size_t step = 0; step < n; step++) {
        for (size_t i = 0; i < states; i++) {
            double sum = 0;
            for (size_t count = i + 1 == states; count <= pp_min_size(i + 1, MOST_IN_A_STEP);
                 count++) {
                sum += durbin_entry(weights, powers, h, count, count == i + 1, i + 1 == states) *
                       chances[step % 2][i + 1 - count];
            }
            chances[1 - step % 2][i] = sum;
        }
    }
    const double size = (double)n;
    return chances[n % 2][k - 1] * exp(pp_log_gamma(size + 1) + size - size * log(size));
}

double pp_kolmogorov_tail(double distance, size_t n)
{
    const double size = (double)n;
    if (2 * size * distance <= 1) {
        return 1;
    }
    if (size * distance * distance >= FAR_TAIL || distance >= 0.5) {
        return 2 * one_sided_tail(distance, size);
    }
    if (n <= MOST_EXACT) {
        return pp_clamp(1 - durbin_distribution(distance, n), 0, 1);
    }
    /* This is Kolmogorov's limit, with the correction of Vrbik (2018). Terms from j x = 5 on are
     * below 1e-21. */
    const double root = sqrt(size) * distance;
    const double x = root + 1 / (6 * sqrt(size)) + (root - 1) / (4 * size);
    double sum = 0;
    for (int j = 1; j * x < 5; j++) {
        sum += (j % 2 ? 2 : -2) * exp(-2 * j * j * x * x);
    }
    return pp_min(sum, 1);
}
