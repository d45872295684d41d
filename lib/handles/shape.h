/* The shape of a field, as its descriptor spells it. */
#ifndef PP_HANDLES_SHAPE_H
#define PP_HANDLES_SHAPE_H

#include <stdbool.h>
#include <stddef.h>

enum { PP_MAX_RANK = 4, PP_EXTENT_NAME_SIZE = 32 };

typedef struct {
    size_t rank;
    char extents[PP_MAX_RANK][PP_EXTENT_NAME_SIZE];
} pp_parsed_shape;

/* Splits a text such as "features,2,dim". False if it has too many extents or too long a name. */
bool pp_shape_parse(const char *text, pp_parsed_shape *shape);

/* Whether a list of extents, joined by commas, has this one. `list` may be NULL. */
bool pp_shape_names(const char *list, const char *extent);

/* Sets `size` if the extent is a number, "rows" or "dim", and says whether it is. */
bool pp_shape_fixes_extent(const char *extent, size_t rows, size_t dim, size_t *size);

#endif
