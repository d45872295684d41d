/* How well Markov chains have mixed. */
#ifndef PP_NUMERIC_MIXING_H
#define PP_NUMERIC_MIXING_H

#include <stddef.h>

/* Chains that are stuck on different values have an infinite R-hat. This finite one stands for
 * it. */
#define PP_WORST_R_HAT 1000.0

typedef struct {
    double r_hat;          /* split, and on ranks, so that heavy tails do no harm */
    double effective_size; /* of all the draws together */
} pp_mixing;

/* `values` holds `length` draws, at least 4, for each chain in turn, and is overwritten. `work` has
 * as many slots. Draws that are all equal count as perfectly mixed. */
pp_mixing pp_measure_mixing(double *values, size_t chains, size_t length, double *work);

#endif
