#include "embedding/shortage.h"

#include <errno.h>
#include <execinfo.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static resource scarce;
static size_t first_refused, end_refused;
static size_t largest_block = SIZE_MAX;
static atomic_size_t requests[RESOURCES];
static atomic_long held;
static uint64_t *trace;
static size_t trace_room;

void refuse_requests(resource kind, size_t first, size_t end)
{
    scarce = kind;
    first_refused = first;
    end_refused = end;
    trace_room = 0;
    for (size_t i = 0; i < RESOURCES; i++) {
        requests[i] = 0;
    }
}

void refuse_nothing(void)
{
    refuse_requests(OWN_MEMORY, 0, 0);
}

void refuse_blocks_over(size_t bytes)
{
    largest_block = bytes;
}

void trace_requests(resource kind, uint64_t *chains, size_t room)
{
    refuse_requests(kind, 0, 0);
    trace = chains;
    trace_room = room;
}

static uint64_t hash_of_callers(void)
{
    enum { DEEPEST = 40 };
    void *callers[DEEPEST];
    uint64_t hash = 0;
    for (int i = backtrace(callers, DEEPEST); i-- > 0;) {
        hash = (hash ^ (uintptr_t)callers[i]) * 0x100000001b3U;
    }
    return hash;
}

size_t requests_for(resource kind)
{
    return requests[kind];
}

long blocks_held(void)
{
    return held;
}

static bool grants(resource kind, size_t bytes)
{
    const size_t number = requests[kind]++;
    if (kind == scarce && number < trace_room) {
        trace[number] = hash_of_callers();
    }
    return bytes <= largest_block &&
           (kind != scarce || number < first_refused || number >= end_refused);
}

static void *hold(void *block)
{
    held += block != NULL;
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
__typeof__(calloc) __real_calloc;
__typeof__(malloc) __real_malloc;
__typeof__(free) __real_free;
__typeof__(fmemopen) __real_fmemopen;
__typeof__(pthread_create) __real_pthread_create;
__typeof__(pthread_mutex_init) __real_pthread_mutex_init;
__typeof__(pthread_cond_init) __real_pthread_cond_init;

void *__wrap_calloc(size_t count, size_t size)
{
    return grants(OWN_MEMORY, count * size) ? hold(__real_calloc(count, size)) : NULL;
}

void *__wrap_malloc(size_t size)
{
    return grants(OWN_MEMORY, size) ? hold(__real_malloc(size)) : NULL;
}

void __wrap_free(void *block)
{
    held -= block != NULL;
    __real_free(block);
}

FILE *__wrap_fmemopen(void *buffer, size_t size, const char *mode)
{
    return grants(OWN_MEMORY, 0) ? __real_fmemopen(buffer, size, mode) : NULL;
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *argument)
{
    return grants(THREADS, 0) ? __real_pthread_create(thread, attributes, start, argument) : EAGAIN;
}

int __wrap_pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
    return grants(THREADS, 0) ? __real_pthread_mutex_init(mutex, attributes) : EAGAIN;
}

int __wrap_pthread_cond_init(pthread_cond_t *condition, const pthread_condattr_t *attributes)
{
    return grants(THREADS, 0) ? __real_pthread_cond_init(condition, attributes) : EAGAIN;
}

/* Qhull lets a program replace these two. It also frees blocks that it took from calloc, which
 * are not counted. */
enum { MOST_QHULL_BLOCKS = 1 << 14 };
static _Thread_local void *qhull_blocks[MOST_QHULL_BLOCKS];
static _Thread_local size_t qhull_block_count;

void *qh_malloc(size_t size)
{
    const bool granted = grants(QHULL_MEMORY, size) && qhull_block_count < MOST_QHULL_BLOCKS;
    return granted ? qhull_blocks[qhull_block_count++] = hold(__real_malloc(size)) : NULL;
}

void qh_free(void *block)
{
    for (size_t i = qhull_block_count; i-- > 0;) {
        if (qhull_blocks[i] == block) {
            qhull_blocks[i] = qhull_blocks[--qhull_block_count];
            __wrap_free(block);
            return;
        }
    }
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
