/* Refusing what the library asks of the system. The linker sends its requests here. */
#ifndef TESTS_EMBEDDING_SHORTAGE_H
#define TESTS_EMBEDDING_SHORTAGE_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    OWN_MEMORY,   /* calloc, malloc and fmemopen */
    QHULL_MEMORY, /* qh_malloc */
    THREADS,      /* a thread, or a pool's mutex or condition */
    RESOURCES
} resource;

/* Starts counting afresh, and refuses the requests for this resource that are numbered from `first`
 * up to `end`. */
void refuse_requests(resource kind, size_t first, size_t end);
void refuse_nothing(void);

/* From now on, refuses any block that is larger. */
void refuse_blocks_over(size_t bytes);

/* Until the next refusal is set, notes for each of the first `room` requests for this resource a
 * hash of the chain of calls that made it. */
void trace_requests(resource kind, uint64_t *chains, size_t room);

size_t requests_for(resource kind);

/* The blocks that were granted to us and to Qhull, less those that came back. */
long blocks_held(void);

#endif
