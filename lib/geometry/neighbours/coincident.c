#include "geometry/neighbours/coincident.h"

#include "runtime/arena.h"
#include "runtime/error.h"
#include "runtime/scalar.h"

#include <string.h>

/* The slots of so many points are fetched from memory together. */
#define BATCH ((size_t)64)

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

/* A table with open addressing, at most half full. A slot is 0 if it is free. Otherwise its low
 * bits hold a row plus 1, and the others a part of its hash, which saves looking at most points. */
typedef struct {
    pp_points points;
    size_t size;
    uint32_t *slots;
    uint32_t row_bits;
} table;

static size_t home_of(const table *self, uint64_t hash)
{
    return (size_t)(((hash >> 32) * self->size) >> 32);
}

/* Returns the first row that was entered at the same place, which may be this one. */
static uint32_t enter(const table *self, size_t row, uint64_t hash)
{
    const uint32_t tag = (uint32_t)hash & ~self->row_bits;
    size_t at = home_of(self, hash);
    for (; self->slots[at]; at = at + 1 < self->size ? at + 1 : 0) {
        const uint32_t other = (self->slots[at] & self->row_bits) - 1;
        if ((self->slots[at] & ~self->row_bits) == tag &&
            coincide(pp_point(self->points, row), pp_point(self->points, other),
                     self->points.dim)) {
            return other;
        }
    }
    self->slots[at] = tag | ((uint32_t)row + 1);
    return (uint32_t)row;
}

pp_status pp_find_coincident(pp_points points, uint32_t *first, size_t *distinct, pp_error *err)
{
    pp_arena memory = {0};
    table self = {points, 2 * points.n + 1, PP_NEW(&memory, uint32_t, 2 * points.n + 1), 1};
    if (!self.slots) {
        return PP_FAIL_MEMORY(err);
    }
    while (self.row_bits < points.n) {
        self.row_bits = 2 * self.row_bits + 1;
    }
    *distinct = 0;
    for (size_t begin = 0; begin < points.n; begin += BATCH) {
        const size_t count = pp_min_size(BATCH, points.n - begin);
        uint64_t hashes[BATCH];
        for (size_t i = 0; i < count; i++) {
            hashes[i] = pp_hash_point(pp_point(points, begin + i), points.dim);
            __builtin_prefetch(&self.slots[home_of(&self, hashes[i])]);
        }
        for (size_t i = 0; i < count; i++) {
            first[begin + i] = enter(&self, begin + i, hashes[i]);
            *distinct += first[begin + i] == begin + i;
        }
    }
    pp_arena_release(&memory);
    return PP_OK;
}
