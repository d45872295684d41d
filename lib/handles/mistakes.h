/* A method's own mistakes in naming its fields and options.
 *
 * The functions that look a name up return no status, so that estimators stay short. A failed
 * lookup is noted here and gives a harmless stand-in, and the fit, prediction or draw fails when
 * the method returns. Any thread may note a mistake. */
#ifndef PP_HANDLES_MISTAKES_H
#define PP_HANDLES_MISTAKES_H

#include "runtime/arena.h"
#include "runtime/error.h"

#include <pthread.h>
#include <stdatomic.h>

/* For a fault of the library's and not of its caller's. `format` must be a literal. */
#define PP_FAIL_INTERNAL(err, format, ...) \
    PP_FAIL(err, PP_FAILED, "internal error, please report it: " format, __VA_ARGS__)

typedef struct {
    pthread_mutex_t lock;
    atomic_bool noted; /* `first` is set, and never changes again */
    pp_error first;
    void *stand_in;
    size_t stand_in_size;
    pp_arena memory; /* of the stand-ins */
} pp_mistakes;

/* An empty record in `memory`, or NULL. Call pp_mistakes_release before releasing `memory`. */
pp_mistakes *pp_mistakes_create(pp_arena *memory);
void pp_mistakes_release(pp_mistakes *self);

/* Keeps the first message that it is given. */
void pp_mistakes_note(pp_mistakes *self, const char *message);

/* Storage of at least `size` bytes, at first zeros, that belongs to no field; or NULL. */
void *pp_mistakes_stand_in(pp_mistakes *self, size_t size);

/* Fails with the first mistake if there was one, and otherwise returns `status`. */
pp_status pp_mistakes_check(const pp_mistakes *self, pp_status status, pp_error *err);

#endif
