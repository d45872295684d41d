#include "core/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };

struct pp_arena_block {
    struct pp_arena_block *older;
};

void *pp_arena_alloc(pp_arena *arena, size_t count, size_t size)
{
    const size_t overhead = sizeof(struct pp_arena_block) + ALIGNMENT;
    const bool fits = size == 0 || count <= (PTRDIFF_MAX - overhead) / size;
    /* calloc and not aligned_alloc: pages that are never written then cost nothing. */
    struct pp_arena_block *block = fits ? calloc(1, count * size + overhead) : NULL;
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->older = arena->newest;
    arena->newest = block;
    char *start = (char *)(block + 1);
    return start + (ALIGNMENT - (uintptr_t)start % ALIGNMENT);
}

void *pp_arena_copy(pp_arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = pp_arena_alloc(arena, count, size);
    if (copy && count > 0) {
        memcpy(copy, items, count * size);
    }
    return copy;
}

void pp_arena_release(pp_arena *arena)
{
    while (arena->newest) {
        struct pp_arena_block *block = arena->newest;
        arena->newest = block->older;
        free(block);
    }
    arena->failed = false;
}
