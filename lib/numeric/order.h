/* Sorting and selection. No key may be NaN. */
#ifndef PP_NUMERIC_ORDER_H
#define PP_NUMERIC_ORDER_H

#include "runtime/random.h"

typedef struct {
    double score;
    size_t index;
} pp_ranked;

/* Sorts with the highest score first, and equal scores by rising index. */
void pp_sort_ranked(pp_ranked *items, size_t count);

/* The index after the run of sorted items whose score equals that of item `begin`. */
size_t pp_end_of_ties(const pp_ranked *sorted, size_t begin, size_t count);

/* Puts the first `wanted` of that order at the front, spoiling the rest, and returns how many there
 * are. Quick when they are few. */
size_t pp_keep_highest(pp_ranked *items, size_t count, size_t wanted);

void pp_sort_reals(double *values, size_t count);

/* How many of the sorted values lie strictly below `value`. */
size_t pp_count_below(const double *sorted, size_t count, double value);

/* An index below `count`, drawn in proportion to its weight, given the weights' running sums. */
size_t pp_draw_by_weight(pp_random *random, const double *running_sums, size_t count);

typedef struct {
    double value;
    size_t smaller; /* how many of the values lie strictly below it */
} pp_order_statistic;

/* The value that sorting would put at index `rank`. Permutes `values`. Expected O(count), ties
 * included. */
pp_order_statistic pp_select(double *values, size_t count, size_t rank);

/* Returns how many of `count` sorted draws lie below a central interval of that probability. As
 * many lie above it. The 1e-9 keeps rounding from taking a whole number down by one. */
static inline size_t pp_tail_count(size_t count, double probability)
{
    return (size_t)((double)count * (1 - probability) / 2 + 1e-9);
}

#endif
