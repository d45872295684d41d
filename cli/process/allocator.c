#include "process/allocator.h"

#include "complain.h"
#include "process/temporary.h"

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZER_ALLOCATES
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer) || \
    __has_feature(memory_sanitizer)
#define SANITIZER_ALLOCATES
#endif
#endif

static atomic_bool failure_is_allowed;

void allocator_allow_failure(bool allowed)
{
    atomic_store(&failure_is_allowed, allowed);
}

/* The caller may be inside stdio, or the C library may not have started, so this uses neither. */
void exit_for_lack_of_memory(void)
{
    static const char message[] = "pointproc: " OUT_OF_MEMORY "\n";
    temporary_remove();
    const ssize_t ignored = write(STDERR_FILENO, message, sizeof message - 1);
    (void)ignored;
    _exit(BAD_DATA);
}

#if defined(__GLIBC__) && !defined(SANITIZER_ALLOCATES)

/* Those of the C library, or of an allocator that the user has preloaded. */
static struct {
    void *(*malloc)(size_t);
    void *(*calloc)(size_t, size_t);
    void *(*realloc)(void *, size_t);
} next;

/* ISO C has no cast from dlsym's pointer to that of a function. */
static void look_up(const char *name, void *function)
{
    void *address = dlsym(RTLD_NEXT, name);
    memcpy(function, &address, sizeof address);
}

/* The first allocation comes before any thread. It is false only within dlsym, which in old
 * releases asks for memory and can do without. */
static bool find_next_allocator(void)
{
    static volatile bool has_begun;
    if (!has_begun) {
        has_begun = true;
        look_up("malloc", &next.malloc);
        look_up("calloc", &next.calloc);
        look_up("realloc", &next.realloc);
    }
    return next.realloc;
}

static void *checked(void *block, bool is_empty)
{
    if (!block && !is_empty && !atomic_load(&failure_is_allowed)) {
        exit_for_lack_of_memory();
    }
    return block;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): those of glibc are reserved */
void *malloc(size_t size)
{
    return find_next_allocator() ? checked(next.malloc(size), size == 0) : NULL;
}

void *calloc(size_t count, size_t size)
{
    const bool is_empty = count == 0 || size == 0;
    return find_next_allocator() ? checked(next.calloc(count, size), is_empty) : NULL;
}

void *realloc(void *block, size_t size)
{
    return find_next_allocator() ? checked(next.realloc(block, size), size == 0) : NULL;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

#endif
