#include "runtime/pool.h"

#include "runtime/scalar.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

/* Loops follow one another within microseconds, less than it takes to wake a sleeping thread. So a
 * waiting thread first yields many times, which costs a busy machine nothing. The threads of a
 * large pool yield mostly to each other, so the total is limited too. */
enum { YIELDS_OF_A_THREAD = 500, YIELDS_OF_A_POOL = 16000 };

typedef struct {
    pp_pool *pool;
    size_t number;
    pthread_t thread;
} worker;

struct pp_pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    /* Written under the lock; the atomics may be read without it. */
    pp_task task;
    void *context;
    size_t count, next, finished;
    atomic_size_t loops_started, loops_finished;
    bool closing;

    size_t yields, worker_count;
    worker workers[];
};

/* Returns with the lock held once the counter has moved on from `seen`. */
static void lock_when_moved(pp_pool *pool, const atomic_size_t *counter, size_t seen)
{
    for (size_t i = 0; i < pool->yields && atomic_load(counter) == seen; i++) {
        sched_yield();
    }
    pthread_mutex_lock(&pool->lock);
    while (atomic_load(counter) == seen) {
        pthread_cond_wait(&pool->changed, &pool->lock);
    }
}

static void announce(pp_pool *pool, atomic_size_t *counter)
{
    atomic_fetch_add(counter, 1);
    pthread_cond_broadcast(&pool->changed);
}

/* Takes pieces until none is left. The lock is held before and after. */
static void take_pieces(pp_pool *pool, size_t number)
{
    while (pool->next < pool->count) {
        const size_t index = pool->next++;
        pthread_mutex_unlock(&pool->lock);
        pool->task(pool->context, index, number);
        pthread_mutex_lock(&pool->lock);
        if (++pool->finished == pool->count) {
            announce(pool, &pool->loops_finished);
        }
    }
}

static void *work(void *argument)
{
    const worker *self = argument;
    pp_pool *pool = self->pool;
    size_t seen = 0;
    for (bool closing = false; !closing;) {
        lock_when_moved(pool, &pool->loops_started, seen);
        seen = atomic_load(&pool->loops_started);
        closing = pool->closing;
        take_pieces(pool, self->number);
        pthread_mutex_unlock(&pool->lock);
    }
    return NULL;
}

/* Workers block every signal, so that the host's handlers run only on the host's threads. */
static void start_workers(pp_pool *pool, size_t wanted)
{
    sigset_t all;
    sigset_t hosts;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &hosts);
    for (; pool->worker_count < wanted; pool->worker_count++) {
        worker *next = &pool->workers[pool->worker_count];
        *next = (worker){.pool = pool, .number = pool->worker_count + 1};
        if (pthread_create(&next->thread, NULL, work, next) != 0) {
            break;
        }
    }
    pthread_sigmask(SIG_SETMASK, &hosts, NULL);
}

pp_pool *pp_pool_create(size_t threads)
{
    pp_pool *pool = threads > 1 ? calloc(1, sizeof *pool + (threads - 1) * sizeof(worker)) : NULL;
    if (!pool) {
        return NULL;
    }
    pool->yields = pp_min_size(YIELDS_OF_A_THREAD, YIELDS_OF_A_POOL / threads);
    if (pthread_mutex_init(&pool->lock, NULL) == 0) {
        if (pthread_cond_init(&pool->changed, NULL) == 0) {
            start_workers(pool, threads - 1);
            return pool;
        }
        pthread_mutex_destroy(&pool->lock);
    }
    free(pool);
    return NULL;
}

void pp_pool_destroy(pp_pool *pool)
{
    if (!pool) {
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    announce(pool, &pool->loops_started);
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->worker_count; i++) {
        pthread_join(pool->workers[i].thread, NULL);
    }
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

size_t pp_pool_size(const pp_pool *pool)
{
    return pool ? pool->worker_count + 1 : 1;
}

void pp_pool_run(pp_pool *pool, size_t count, pp_task task, void *context)
{
    if (!pool || count <= 1) {
        for (size_t index = 0; index < count; index++) {
            task(context, index, 0);
        }
        return;
    }
    pthread_mutex_lock(&pool->lock);
    const size_t seen = atomic_load(&pool->loops_finished);
    pool->task = task;
    pool->context = context;
    pool->count = count;
    pool->next = 0;
    pool->finished = 0;
    announce(pool, &pool->loops_started);
    take_pieces(pool, 0);
    pthread_mutex_unlock(&pool->lock);

    lock_when_moved(pool, &pool->loops_finished, seen);
    pthread_mutex_unlock(&pool->lock);
}
