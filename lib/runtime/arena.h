/* Allocations that are released together.
 *
 * A function makes all its requests, tests `failed` once, and whoever owns the arena releases it
 * once. That leaves no path on which a part could leak. An arena belongs to one thread at a time.
 */
#ifndef PP_RUNTIME_ARENA_H
#define PP_RUNTIME_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. */
typedef struct {
    struct pp_arena_block *newest;
    bool failed; /* some request was refused; stays set */
} pp_arena;

/* Zeroed memory for count * size bytes, aligned for the widest vector; not NULL for a count of 0.
 * Returns NULL and sets `failed` if there is no memory or the product overflows. */
void *pp_arena_alloc(pp_arena *arena, size_t count, size_t size);

#define PP_NEW(arena, type, count) ((type *)pp_arena_alloc(arena, count, sizeof(type)))

/* A copy of `items` (count * size bytes), or NULL as above. */
void *pp_arena_copy(pp_arena *arena, const void *items, size_t count, size_t size);

/* Frees everything. The arena can then be used again. */
void pp_arena_release(pp_arena *arena);

#endif
