#include "runtime/list.h"

#include "runtime/scalar.h"

#include <string.h>

bool pp_list_reserve(pp_list *list, size_t count, size_t size)
{
    if (count <= list->capacity && list->items) {
        return true;
    }
    const size_t capacity = pp_max_size(count, 2 * list->capacity + 16);
    void *items = list->memory->failed ? NULL : pp_arena_alloc(list->memory, capacity, size);
    if (!items) {
        return false;
    }
    if (list->items) {
        memcpy(items, list->items, list->count * size);
    }
    list->items = items;
    list->capacity = capacity;
    return true;
}
