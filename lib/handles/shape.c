#include "handles/shape.h"

#include <string.h>

bool pp_shape_parse(const char *text, pp_parsed_shape *shape)
{
    *shape = (pp_parsed_shape){0};
    while (*text) {
        const size_t length = strcspn(text, ",");
        if (shape->rank == PP_MAX_RANK || length >= PP_EXTENT_NAME_SIZE) {
            return false;
        }
        memcpy(shape->extents[shape->rank++], text, length);
        text += length + (text[length] == ',');
    }
    return true;
}

bool pp_shape_names(const char *list, const char *extent)
{
    while (list && *list) {
        const size_t length = strcspn(list, ",");
        if (strlen(extent) == length && memcmp(list, extent, length) == 0) {
            return true;
        }
        list += length + (list[length] == ',');
    }
    return false;
}

bool pp_shape_fixes_extent(const char *extent, size_t rows, size_t dim, size_t *size)
{
    if (strcmp(extent, "rows") == 0) {
        *size = rows;
        return true;
    }
    if (strcmp(extent, "dim") == 0) {
        *size = dim;
        return true;
    }
    if (!*extent || extent[strspn(extent, "0123456789")]) {
        return false;
    }
    for (*size = 0; *extent; extent++) {
        *size = 10 * *size + (size_t)(*extent - '0');
    }
    return true;
}
