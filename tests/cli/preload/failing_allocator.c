/* Preloaded into the program, to fail the allocation that FAILED_ALLOCATION numbers, from 1. At a
 * normal exit it writes to the file ALLOCATION_REPORT how many there were, and how many blocks are
 * still held. It needs the GNU C library. */
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static atomic_long requests, held;

static bool grants(void)
{
    const char *failed = getenv("FAILED_ALLOCATION");
    const long number = ++requests;
    if (failed && number == strtol(failed, NULL, 10)) {
        errno = ENOMEM;
        return false;
    }
    return true;
}

static void *hold(void *block)
{
    held += block != NULL;
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): glibc's names
 * NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);

void *malloc(size_t size)
{
    return grants() ? hold(__libc_malloc(size)) : NULL;
}

void *calloc(size_t count, size_t size)
{
    return grants() ? hold(__libc_calloc(count, size)) : NULL;
}

void *realloc(void *block, size_t size)
{
    if (!block) {
        return grants() ? hold(__libc_malloc(size)) : NULL;
    }
    return grants() ? __libc_realloc(block, size) : NULL;
}

void free(void *block)
{
    held -= block != NULL;
    __libc_free(block);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name)
 * NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* A run that prints would otherwise hold one block more than one that does not. */
__attribute__((constructor)) static void give_stdout_a_buffer(void)
{
    static char buffer[BUFSIZ];
    (void)setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
}

__attribute__((destructor)) static void report(void)
{
    const char *path = getenv("ALLOCATION_REPORT");
    const int file = path ? open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600) : -1;
    if (file >= 0) {
        char line[64];
        const int length = snprintf(line, sizeof line, "%ld %ld\n", (long)requests, (long)held);
        const ssize_t ignored = write(file, line, (size_t)length);
        (void)ignored;
        (void)close(file);
    }
}
