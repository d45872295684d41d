#include "geometry/neighbours/coincident.h"

#include "runtime/arena.h"
#include "runtime/error.h"

#include <string.h>

/* The multipliers are two of SplitMix64's: 2^64 over the golden ratio, and its first mixer. */
uint64_t pp_hash_point(const double *point, size_t dim)
{
    uint64_t mixed = 0;
    for (size_t j = 0; j < dim; j++) {
        const double value = point[j] + 0.0; /* makes -0 into 0 */
        uint64_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        mixed ^= bits;
        mixed = (mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15U;
        mixed = (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9U;
    }
    return mixed;
}

static bool coincide(const double *a, const double *b, size_t dim)
{
    size_t j = 0;
    while (j < dim && a[j] == b[j]) {
        j++;
    }
    return j == dim;
}

pp_status pp_find_coincident(pp_points points, uint32_t *first, size_t *distinct, pp_error *err)
{
    /* The table uses open addressing and is at most half full. A slot holds a row plus 1, or 0 if
     * it is free. */
    const size_t size = 2 * points.n + 1;
    pp_arena memory = {0};
    uint32_t *slots = PP_NEW(&memory, uint32_t, size);
    if (!slots) {
        return PP_FAIL_MEMORY(err);
    }
    *distinct = 0;
    for (size_t i = 0; i < points.n; i++) {
        const double *point = pp_point(points, i);
        size_t at = (size_t)(((pp_hash_point(point, points.dim) >> 32) * size) >> 32);
        while (slots[at] && !coincide(point, pp_point(points, slots[at] - 1), points.dim)) {
            at = at + 1 < size ? at + 1 : 0;
        }
        if (!slots[at]) {
            slots[at] = (uint32_t)i + 1;
            ++*distinct;
        }
        first[i] = slots[at] - 1;
    }
    pp_arena_release(&memory);
    return PP_OK;
}
