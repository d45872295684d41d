#include "numeric/order.h"

#include "runtime/scalar.h"

#include <stdbool.h>
#include <stdint.h>

/* A run no longer than this is sorted by insertion, which is faster on so few. */
enum { INSERTION_SORT_LIMIT = 10 };

/* Picks a pseudo-random place, so that no natural order is a bad case. The constants are those of
 * the linear congruential generator in Knuth's MMIX. */
static size_t scattered_place(size_t count, uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(((*state >> 32) * (uint32_t)count) >> 32);
}

static bool outranks(pp_ranked a, pp_ranked b)
{
    return a.score == b.score ? a.index < b.index : a.score > b.score;
}

static void exchange(pp_ranked *a, pp_ranked *b)
{
    const pp_ranked held = *a;
    *a = *b;
    *b = held;
}

/* Quicksort, since a sort cannot be cancelled and qsort takes too long over a million. Indices
 * break all ties. NOLINTNEXTLINE(misc-no-recursion): only into the smaller part */
void pp_sort_ranked(pp_ranked *items, size_t count)
{
    for (uint64_t state = count; count > INSERTION_SORT_LIMIT;) {
        exchange(items, items + scattered_place(count, &state));
        const pp_ranked pivot = items[0];
        size_t ahead = 0;
        for (size_t i = 1; i < count; i++) {
            const bool goes_ahead = outranks(items[i], pivot);
            exchange(items + i, items + ahead + 1);
            ahead += goes_ahead;
        }
        exchange(items, items + ahead);
        const size_t behind = count - ahead - 1;
        if (ahead < behind) {
            pp_sort_ranked(items, ahead);
            items += ahead + 1;
            count = behind;
        } else {
            pp_sort_ranked(items + ahead + 1, behind);
            count = ahead;
        }
    }
    (void)pp_keep_highest(items, count, count);
}

size_t pp_keep_highest(pp_ranked *items, size_t count, size_t wanted)
{
    size_t kept = 0;
    for (size_t i = 0; i < count && wanted > 0; i++) {
        const pp_ranked item = items[i];
        if (kept == wanted && outranks(items[kept - 1], item)) {
            continue;
        }
        kept += kept < wanted;
        size_t place = kept - 1;
        for (; place > 0 && outranks(item, items[place - 1]); place--) {
            items[place] = items[place - 1];
        }
        items[place] = item;
    }
    return kept;
}

size_t pp_count_below(const double *sorted, size_t count, double value)
{
    size_t low = 0;
    for (size_t high = count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (sorted[middle] < value) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t pp_draw_by_weight(pp_random *random, const double *running_sums, size_t count)
{
    return pp_count_below(running_sums, count - 1,
                          pp_random_uniform(random) * running_sums[count - 1]);
}

/* Moves the values below the pivot (or also those equal to it) to the front and counts them.
 * Lomuto's scheme, written without a branch that depends on the data. */
PP_ALWAYS_INLINE size_t partition(double *values, size_t count, double pivot, bool take_equal)
{
    size_t front = 0;
    for (size_t i = 0; i < count; i++) {
        const double value = values[i];
        values[i] = values[front];
        values[front] = value;
        front += take_equal ? value <= pivot : value < pivot;
    }
    return front;
}

/* The median of three. */
static double choose_pivot(const double *values, size_t count, uint64_t *state)
{
    double picks[3];
    for (size_t i = 0; i < 3; i++) {
        picks[i] = values[scattered_place(count, state)];
    }
    return pp_clamp(picks[2], pp_min(picks[0], picks[1]), pp_max(picks[0], picks[1]));
}

pp_order_statistic pp_select(double *values, size_t count, size_t rank)
{
    /* Everything before `begin` is strictly below everything from it on. */
    size_t begin = 0;
    size_t end = count;
    uint64_t state = count;
    for (;;) {
        const double pivot = choose_pivot(values + begin, end - begin, &state);
        const size_t split = begin + partition(values + begin, end - begin, pivot, false);
        if (rank < split) {
            end = split;
        } else if (split > begin) {
            begin = split;
        } else {
            const size_t past_ties = begin + partition(values + begin, end - begin, pivot, true);
            if (rank < past_ties) {
                return (pp_order_statistic){pivot, begin};
            }
            begin = past_ties;
        }
    }
}

/* Quicksort on that partition, about three times as fast as qsort.
 * NOLINTNEXTLINE(misc-no-recursion): only into the smaller part, so at most log2(count) deep */
void pp_sort_reals(double *values, size_t count)
{
    for (uint64_t state = count; count > INSERTION_SORT_LIMIT;) {
        const double pivot = choose_pivot(values, count, &state);
        const size_t below = partition(values, count, pivot, false);
        const size_t split =
            below > 0 ? below : pp_max_size(partition(values, count, pivot, true), 1);
        if (2 * below <= count) {
            pp_sort_reals(values, below);
            values += split;
            count -= split;
        } else {
            pp_sort_reals(values + split, count - split);
            count = split;
        }
    }
    for (size_t i = 1; i < count; i++) {
        const double value = values[i];
        size_t place = i;
        for (; place > 0 && values[place - 1] > value; place--) {
            values[place] = values[place - 1];
        }
        values[place] = value;
    }
}

size_t pp_end_of_ties(const pp_ranked *sorted, size_t begin, size_t count)
{
    size_t end = begin;
    while (end < count && sorted[end].score == sorted[begin].score) {
        end++;
    }
    return end;
}
