#include "window.h"

#include "number.h"
#include "table.h"
#include "wkt.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static outcome read_numbers(const char *value, double *numbers, size_t most, size_t *count)
{
    for (span rest = span_of(strchr(value, ':') + 1); rest.start; ++*count) {
        const span piece = trim(take_piece(&rest, ','));
        if (*count == most || !parse_real(piece, &numbers[*count])) {
            return FAIL(BAD_USAGE,
                        "--window has '%.*s': give up to %zu numbers, with commas between",
                        SHOWN(piece), most);
        }
    }
    return DONE;
}

static outcome read_shape(const char *value, bool is_box, pp_window **window)
{
    double numbers[2 * MOST_COORDINATES];
    size_t count = 0;
    TRY(read_numbers(value, numbers, sizeof numbers / sizeof numbers[0], &count));
    if (count < 2 || (is_box && count % 2 != 0)) {
        return FAIL(BAD_USAGE, "--window %s has too few numbers: give %s", value,
                    is_box ? "box:XMIN,XMAX,YMIN,YMAX,..." : "ball:X,Y,...,RADIUS");
    }
    pp_error err;
    const pp_status status =
        is_box ? pp_window_create_box(numbers, count / 2, window, &err)
               : pp_window_create_ball(numbers, numbers[count - 1], count - 1, window, &err);
    return status == PP_OK ? DONE : FAIL(BAD_USAGE, "%s", err.message);
}

static outcome fail_not_polygon(const char *path)
{
    return FAIL(BAD_DATA,
                "%s is not a polygon: give a POLYGON or MULTIPOLYGON in WKT, or CSV with x and y "
                "in every row",
                path);
}

/* Whether the first line has a comma, and none of the brackets of WKT or JSON. */
static bool starts_as_table(FILE *in)
{
    char line[256];
    return fseek(in, 0, SEEK_SET) == 0 && fgets(line, sizeof line, in) && strchr(line, ',') &&
           !strpbrk(line, "({[");
}

static outcome make_ring(const char *path, const table *vertices, pp_window **window)
{
    if (vertices->n == 0 || memchr(vertices->lacking, 1, vertices->n)) {
        return fail_not_polygon(path);
    }
    pp_error err;
    return from_library(pp_window_create_polygon(vertices->coords, &vertices->n, 1, window, &err),
                        &err);
}

static outcome read_polygon(const char *path, pp_window **window)
{
    FILE *in = fopen(path, "rb");
    if (!in) {
        return FAIL(BAD_DATA, "cannot open the window %s: %s", path, strerror(errno));
    }
    outcome status = wkt_read(in, path, window);
    const bool is_table = status == DONE && !*window && starts_as_table(in);
    (void)fclose(in);
    if (status == DONE && !*window && !is_table) {
        return fail_not_polygon(path);
    }
    if (is_table) {
        table vertices;
        status = table_read(path, &(wanted_columns){0}, false, &vertices);
        status = status == DONE ? make_ring(path, &vertices, window) : status;
        table_release(&vertices);
    }
    return status;
}

/* Whether the library has an estimate of this name, which then wins over a file's. */
static bool is_estimate(const char *value)
{
    pp_dataset *probe = NULL;
    (void)pp_dataset_create(&(double){0}, 1, 1, &probe, NULL);
    const bool known = pp_dataset_estimate_window(probe, value, NULL) != PP_UNKNOWN_NAME;
    pp_dataset_destroy(probe);
    return known;
}

outcome window_read(const char *value, pp_window **window)
{
    if (!value || is_estimate(value)) {
        return DONE;
    }
    const bool is_box = strncmp(value, "box:", strlen("box:")) == 0;
    if (is_box || strncmp(value, "ball:", strlen("ball:")) == 0) {
        return read_shape(value, is_box, window);
    }
    return strpbrk(value, "./") || access(value, F_OK) == 0 ? read_polygon(value, window) : DONE;
}
