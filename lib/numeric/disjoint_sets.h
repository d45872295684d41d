/* Disjoint sets of the numbers below some count, as a forest with path halving (Tarjan and van
 * Leeuwen 1984). To join two sets, make one's root the parent of the other's. */
#ifndef PP_NUMERIC_DISJOINT_SETS_H
#define PP_NUMERIC_DISJOINT_SETS_H

#include <stddef.h>
#include <stdint.h>

/* Puts each number in a set of its own. */
static inline void pp_sets_reset(uint32_t *parents, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        parents[i] = (uint32_t)i;
    }
}

static inline uint32_t pp_sets_root(uint32_t *parents, size_t member)
{
    while (parents[member] != member) {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    return (uint32_t)member;
}

#endif
