/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for madvise */
#define _DEFAULT_SOURCE

#include "runtime/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64 }; /* an AVX-512 vector, and a cache line */

struct pp_arena_block {
    struct pp_arena_block *older;
};

/* Faulting in small pages takes a fifth of some jobs on a million points, and does not divide among
 * threads. The advice changes nothing else, and may be ignored. */
static void prefer_huge_pages(char *start, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t huge = (size_t)2 << 20;
    if (size >= 3 * huge / 2) {
        const size_t skipped = -(uintptr_t)start % huge;
        (void)madvise(start + skipped, (size - skipped) / huge * huge, MADV_HUGEPAGE);
    }
#else
    (void)start;
    (void)size;
#endif
}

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
    prefer_huge_pages(start, count * size);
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
