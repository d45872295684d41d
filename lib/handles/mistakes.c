#include "handles/mistakes.h"

pp_mistakes *pp_mistakes_create(pp_arena *memory)
{
    pp_mistakes *self = PP_NEW(memory, pp_mistakes, 1);
    if (self) {
        /* Unlike pthread_mutex_init this cannot fail, so a fit needs nothing but memory. */
        *self = (pp_mistakes){.lock = PTHREAD_MUTEX_INITIALIZER};
    }
    return self;
}

void pp_mistakes_release(pp_mistakes *self)
{
    if (self) {
        pthread_mutex_destroy(&self->lock);
        pp_arena_release(&self->memory);
    }
}

void pp_mistakes_note(pp_mistakes *self, const char *message)
{
    pthread_mutex_lock(&self->lock);
    if (!atomic_load(&self->noted)) {
        pp_error_set(&self->first, PP_FAILED, -1, "%s", message);
        atomic_store(&self->noted, true);
    }
    pthread_mutex_unlock(&self->lock);
}

void *pp_mistakes_stand_in(pp_mistakes *self, size_t size)
{
    pthread_mutex_lock(&self->lock);
    if (!self->stand_in || size > self->stand_in_size) {
        self->stand_in = pp_arena_alloc(&self->memory, size, 1);
        self->stand_in_size = size;
    }
    void *storage = self->stand_in;
    pthread_mutex_unlock(&self->lock);
    return storage;
}

pp_status pp_mistakes_check(const pp_mistakes *self, pp_status status, pp_error *err)
{
    if (atomic_load(&self->noted)) {
        return PP_FAIL_INTERNAL(err, "%s", self->first.message);
    }
    return status;
}
