#include "runtime/names.h"

#include "runtime/error.h"
#include "runtime/scalar.h"

#include <string.h>

/* The longest name in any table is half of this. Longer ones are compared by their beginnings. */
enum { LONGEST_NAME = 48 };

static const char *name_at(pp_names names, size_t index)
{
    const char *name = NULL;
    memcpy((void *)&name, (const char *)names.entries + index * names.stride, sizeof name);
    return name;
}

size_t pp_names_count(pp_names names)
{
    size_t count = 0;
    while (name_at(names, count)) {
        count++;
    }
    return count;
}

/* Levenshtein distance between the first LONGEST_NAME bytes of each, ignoring ASCII case. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t a_length = strnlen(a, LONGEST_NAME);
    const size_t b_length = strnlen(b, LONGEST_NAME);
    size_t row[LONGEST_NAME + 1];
    for (size_t j = 0; j <= LONGEST_NAME; j++) {
        row[j] = j;
    }
    for (size_t i = 0; i < a_length; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b_length; j++) {
            const size_t substitution = diagonal + ((a[i] | ' ') != (b[j] | ' '));
            diagonal = row[j + 1];
            row[j + 1] = pp_min_size(substitution, pp_min_size(row[j], row[j + 1]) + 1);
        }
    }
    return row[b_length];
}

const char *pp_names_nearest(pp_names names, const char *name)
{
    const char *nearest = NULL;
    /* A name is near if at most one edit more than half of its letters would give it. */
    size_t least = strnlen(name, LONGEST_NAME) / 2 + 2;
    for (size_t i = 0; name_at(names, i); i++) {
        const size_t distance = edit_distance(name, name_at(names, i));
        if (distance < least) {
            least = distance;
            nearest = name_at(names, i);
        }
    }
    return nearest;
}

/* Joins as many of the names as fit. */
static void list_names(pp_names names, char *list, size_t size)
{
    size_t used = 0;
    for (size_t i = 0; name_at(names, i); i++) {
        const size_t length = strlen(name_at(names, i));
        if (used + length + 3 > size) {
            break;
        }
        if (i > 0) {
            list[used++] = ',';
            list[used++] = ' ';
        }
        memcpy(list + used, name_at(names, i), length);
        used += length;
    }
    list[used] = '\0';
}

bool pp_names_index(pp_names names, const char *name, size_t *index)
{
    for (size_t i = 0; name_at(names, i); i++) {
        if (strcmp(name, name_at(names, i)) == 0) {
            *index = i;
            return true;
        }
    }
    return false;
}

pp_status pp_names_find(pp_names names, const char *name, const char *owner, const char *what,
                        size_t *index, pp_error *err)
{
    if (pp_names_index(names, name, index)) {
        return PP_OK;
    }
    const char *nearest = pp_names_nearest(names, name);
    if (nearest) {
        return PP_FAIL(err, PP_UNKNOWN_NAME, "%s has no %s '%.48s': did you mean '%s'?", owner,
                       what, name, nearest);
    }
    char list[320]; /* leaves room in a pp_error for the rest of the message */
    list_names(names, list, sizeof list);
    return PP_FAIL(err, PP_UNKNOWN_NAME, "%s has no %s '%.48s': choose from %s", owner, what, name,
                   list);
}
