/* An array that grows in an arena. */
#ifndef PP_RUNTIME_LIST_H
#define PP_RUNTIME_LIST_H

#include "runtime/arena.h"

/* Starts as {.memory = arena}. All its items have one type. */
typedef struct {
    pp_arena *memory;
    void *items;
    size_t count, capacity;
} pp_list;

/* Makes room for `count` items in all, which may move them. False if the arena has failed. */
bool pp_list_reserve(pp_list *list, size_t count, size_t size);

/* Appends a value. Without memory it is dropped, so test the arena's `failed` afterwards. */
#define PP_PUSH(list, type, ...)                                      \
    do {                                                              \
        if ((list)->count < (list)->capacity ||                       \
            pp_list_reserve(list, (list)->count + 1, sizeof(type))) { \
            ((type *)(list)->items)[(list)->count++] = __VA_ARGS__;   \
        }                                                             \
    } while (0)

#endif
