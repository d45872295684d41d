/* Looking a name up in a table, with a suggestion when it is misspelt. */
#ifndef PP_RUNTIME_NAMES_H
#define PP_RUNTIME_NAMES_H

#include <pointproc/base.h>

#include <stdbool.h>

/* A table whose entries are `stride` bytes apart and each begin with a `const char *` name. A NULL
 * name ends it. */
typedef struct {
    const void *entries;
    size_t stride;
} pp_names;

#define PP_NAMES(table) ((pp_names){table, sizeof *(table)})

size_t pp_names_count(pp_names names);

/* Sets `index` to the entry called `name`, and says whether there is one. */
bool pp_names_index(pp_names names, const char *name, size_t *index);

/* The name that `name` is most likely a misspelling of, or NULL if none is near. */
const char *pp_names_nearest(pp_names names, const char *name);

/* Sets `index` to the entry called `name`. Otherwise fails with PP_UNKNOWN_NAME and a message
 * "<owner> has no <what> 'name'" that offers the nearest name, or lists them if none is near. */
pp_status pp_names_find(pp_names names, const char *name, const char *owner, const char *what,
                        size_t *index, pp_error *err);

#endif
