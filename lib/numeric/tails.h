/* Tail probabilities of the common distributions. */
#ifndef PP_NUMERIC_TAILS_H
#define PP_NUMERIC_TAILS_H

/* log P(X <= x) for X ~ Beta(a, b), accurate far into the lower tail. O(sqrt(a + b)) at worst. */
double pp_log_beta_cdf(double x, double a, double b);

/* log P(X >= successes) for X ~ Binomial(trials, chance). */
double pp_log_binomial_tail(double successes, double trials, double chance);

/* The t for which Student's distribution puts `probability` between -t and t. */
double pp_student_interval(double probability, double freedom);

#endif
