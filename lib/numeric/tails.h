/* Tail probabilities of the common distributions. */
#ifndef PP_NUMERIC_TAILS_H
#define PP_NUMERIC_TAILS_H

#include <stddef.h>

/* log P(X <= x) for X ~ Beta(a, b), accurate far into the lower tail. O(sqrt(a + b)) at worst. */
double pp_log_beta_cdf(double x, double a, double b);

/* log P(X >= successes) for X ~ Binomial(trials, chance). */
double pp_log_binomial_tail(double successes, double trials, double chance);

/* The t for which Student's distribution puts `probability` between -t and t. */
double pp_student_interval(double probability, double freedom);

/* P(X >= x) for a standard normal X. */
double pp_normal_tail(double x);

/* The x below which a standard normal falls with this probability, from 1e-15 to 1 - 1e-15. */
double pp_normal_quantile(double probability);

/* P(X >= x) for a chi-squared X. */
double pp_chi_squared_tail(double x, double freedom);

/* The chance that the empirical distribution of n uniform numbers strays from theirs by `distance`
 * or more (Kolmogorov), to within 1e-5. */
double pp_kolmogorov_tail(double distance, size_t n);

#endif
