#include "numeric/special.h"

#include "runtime/scalar.h"

#include <float.h>
#include <math.h>

/* This sums five terms of Stirling's series, whose error is below 1e-12 from x = 8 on. A smaller x
 * is first raised by 8 with Gamma(x + 1) = x Gamma(x). */
double pp_log_gamma(double x)
{
    double lowered = 0;
    if (x < 8) {
        lowered =
            log(x * (x + 1) * ((x + 2) * (x + 3)) * ((x + 4) * (x + 5)) * ((x + 6) * (x + 7)));
        x += 8;
    }
    const double r = 1 / (x * x);
    const double series =
        (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r * (1.0 / 1188))))) / x;
    return (x - 0.5) * log(x) - x + log(2 * PP_PI) / 2 + series - lowered;
}

/* This uses the recurrence V(d) = V(d - 2) 2 pi / d. */
double pp_log_unit_ball_volume(size_t dim)
{
    double log_volume = dim % 2 == 1 ? log(2) : 0;
    for (size_t d = 2 + dim % 2; d <= dim; d += 2) {
        log_volume += log(2 * PP_PI / (double)d);
    }
    return log_volume;
}

/* A cap further than this from the centre counts as thin. Any nearer, and the series for thin caps
 * would need many hundreds of terms. */
#define THIN_CAP 0.3

/* The recurrence below cancels for thin caps in many dimensions. The share is I(x; a, 1/2) / 2 with
 * x = 1 - distance^2 and a = (d + 1) / 2, and the incomplete beta function I has a series of
 * positive terms. */
static double thin_cap_share(size_t dim, double distance)
{
    const double x = (1 - distance) * (1 + distance);
    const double a = (double)(dim + 1) / 2;
    double sum = 0;
    double term = 1;
    for (int k = 0; term > DBL_EPSILON * sum / 16; k++) {
        sum += term;
        term *= x * (a + 0.5 + k) / (a + 1 + k);
    }
    const double log_beta = pp_log_unit_ball_volume(dim) - pp_log_unit_ball_volume(dim - 1);
    return exp(a * log(x) - log_beta) * distance * sum / (2 * a);
}

/* The share is J(d, t) / J(d, pi), where J(d, t) integrates sin^d from 0 to t = arccos(distance).
 * By parts, d J(d, t) = (d - 1) J(d - 2, t) - sin^(d-1) t cos t. */
double pp_ball_cap_share(size_t dim, double distance)
{
    if (fabs(distance) >= 1) {
        return distance < 0;
    }
    const double sine_squared = 1 - distance * distance;
    if (dim > 3 && distance > THIN_CAP) {
        return thin_cap_share(dim, distance);
    }
    const int odd = dim % 2 == 1;
    double part = odd ? 1 - distance : acos(distance);
    double whole = odd ? 2 : PP_PI;
    double sine_power = odd ? sine_squared : sqrt(sine_squared);
    for (size_t d = 2 + dim % 2; d <= dim; d += 2) {
        part = ((double)(d - 1) * part - sine_power * distance) / (double)d;
        whole *= (double)(d - 1) / (double)d;
        sine_power *= sine_squared;
    }
    return pp_clamp(part / whole, 0, 1);
}

double pp_exp_finite(double x)
{
    return pp_min(exp(x), DBL_MAX);
}

double pp_logistic(double x)
{
    /* exp overflows a little above 709. */
    return 1 / (1 + exp(pp_min(-x, 700)));
}
