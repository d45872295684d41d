#include "process/startup.h"

#include "process/allocator.h"

#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>

#if defined(__linux__) && defined(__GLIBC__)

/* Four times what Linux maps at the start, and a sixteenth of its usual limit. */
enum { STACK_BYTES = 512 << 10 };

static cpu_set_t allowed_processors;
static bool is_confined;

/* As it loads, OpenBLAS starts a thread for each further processor that it may use. Each maps
 * 128 MiB, and retries for ever if it cannot. Its environment variable cannot be set this early,
 * because the C library then starts and puts back the original environment. */
static void confine_to_one_processor(void)
{
    const int current = sched_getcpu();
    if (current < 0 || sched_getaffinity(0, sizeof allowed_processors, &allowed_processors) != 0) {
        return;
    }
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)current, &one);
    is_confined = sched_setaffinity(0, sizeof one, &one) == 0;
}

__attribute__((noinline)) static void grow_stack(void)
{
    volatile char frame[STACK_BYTES];
    frame[0] = 0;
    (void)frame[0];
}

/* A stack that must grow once the address space is full ends the process with SIGSEGV. */
static void reserve_stack(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur < 2 * STACK_BYTES) {
        return;
    }
    void *room = mmap(NULL, STACK_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED) {
        exit_for_lack_of_memory();
    }
    (void)munmap(room, STACK_BYTES);
    grow_stack();
}

static void before_libraries(void)
{
    reserve_stack();
    confine_to_one_processor();
}

__attribute__((used, section(".preinit_array"))) static void (*const hook)(void) = before_libraries;

void startup_finish(void)
{
    if (is_confined) {
        (void)sched_setaffinity(0, sizeof allowed_processors, &allowed_processors);
    }
}

#else

void startup_finish(void)
{
}

#endif
