/* Worker threads that live for one call of the library. */
#ifndef PP_RUNTIME_POOL_H
#define PP_RUNTIME_POOL_H

#include <stddef.h>

typedef struct pp_pool pp_pool;

/* One piece of a loop. `worker` is below pp_pool_size and unique among the pieces now running, so
 * it can pick scratch memory. Worker 0 is the calling thread. Results must not depend on it. */
typedef void (*pp_task)(void *context, size_t index, size_t worker);

/* Starts up to threads - 1 workers. It cannot fail: the pool is smaller if the system refuses a
 * thread, and NULL is a valid pool that runs everything on the calling thread. */
pp_pool *pp_pool_create(size_t threads);

/* Joins the workers. */
void pp_pool_destroy(pp_pool *pool);

size_t pp_pool_size(const pp_pool *pool);

/* Runs the task for each index below `count` and returns when all are done. A task must not run
 * the same pool. */
void pp_pool_run(pp_pool *pool, size_t count, pp_task task, void *context);

#endif
