/* Polygons, as WKT or vertices, and the window that is made of them. */
#include "as_file.h"
#include "input/window.h"

#include <stdlib.h>

static outcome read_window(csv_reader *reader)
{
    rings found = {0};
    pp_window *window = NULL;
    const bool made =
        window_read_rings(reader, &found) == DONE &&
        pp_window_create_polygon(found.coords, found.sizes, found.count, &window, NULL) == PP_OK;
    if (made && !(pp_window_volume(window) > 0)) {
        abort();
    }
    pp_window_destroy(window);
    rings_release(&found);
    return made ? DONE : BAD_DATA;
}

bool accepts(const uint8_t *bytes, size_t size)
{
    return read_as_file(bytes, size, read_window);
}

FUZZ_ENTRY
