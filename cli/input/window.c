#include "input/window.h"

#include "input/formats/geojson_rings.h"
#include "input/formats/json.h"
#include "input/formats/wkt.h"
#include "input/table.h"
#include "number.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* An edge of this many degrees is within 0.2 m of straight once it is projected. */
#define LONGEST_EDGE 0.02

/* Longitudes lie between -360 and 360, so a longer edge is a mistake and gets no more steps. */
#define WIDEST_SPAN 720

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

/* Parts that share an edge, as those cut at the antimeridian do, must get the very same points. */
static outcome add_edge(const double *from, const double *to, rings *out)
{
    const size_t steps =
        1 + (size_t)(fmin(fmax(fabs(to[0] - from[0]), fabs(to[1] - from[1])), WIDEST_SPAN) /
                     LONGEST_EDGE);
    for (size_t step = 0; step < steps; step++) {
        double place[2];
        for (size_t j = 0; j < 2; j++) {
            place[j] =
                step == 0 || from[j] == to[j]
                    ? from[j]
                    : ((double)(steps - step) * from[j] + (double)step * to[j]) / (double)steps;
        }
        TRY(rings_add(out, place[0] == -180 ? 180 : place[0], place[1]));
    }
    return DONE;
}

/* Edges are straight in longitude and latitude, as in GeoJSON. */
static outcome project_rings(const pp_projection *projection, const rings *degrees, rings *out)
{
    const double *ring = degrees->coords;
    for (size_t r = 0; r < degrees->count; ring += 2 * degrees->sizes[r++]) {
        for (size_t i = 0; i < degrees->sizes[r]; i++) {
            const double *from = ring + 2 * i;
            const double *to = ring + 2 * ((i + 1) % degrees->sizes[r]);
            TRY(add_edge(from, to, out));
        }
        rings_close(out);
    }
    pp_error err;
    if (pp_projection_forward(projection, out->coords, out->vertices, out->coords, &err) != PP_OK) {
        return FAIL(BAD_DATA, "in the window, %s", err.message);
    }
    return DONE;
}

static outcome make_polygon(const pp_projection *projection, const rings *given, pp_window **window)
{
    rings projected = {0};
    outcome status = projection ? project_rings(projection, given, &projected) : DONE;
    const rings *used = projection ? &projected : given;
    pp_error err;
    if (status == DONE) {
        status = from_library(
            pp_window_create_polygon(used->coords, used->sizes, used->count, window, &err), &err);
    }
    rings_release(&projected);
    return status;
}

/* An eastern edge below the western lies across the date line. A box that goes all the way round is
 * bounded by its parallels alone. */
static outcome make_box_on_globe(const pp_projection *projection, const double *box,
                                 pp_window **window)
{
    const double east = box[1] < box[0] ? box[1] + 360 : box[1];
    const double turn = east > 359 ? 360 : 0;
    const double x[2] = {box[0] - turn, east - turn};
    const double y[2] = {fmax(box[2], -90), fmin(box[3], 90)};
    if (east - box[0] >= 360 || box[3] <= box[2]) {
        return FAIL(BAD_USAGE, "--window box:WEST,EAST,SOUTH,NORTH must span under 360 degrees, "
                               "with south first: for a polar cap give ball:LONGITUDE,LATITUDE,KM");
    }
    double corners[] = {x[0], y[0], x[1], y[0], x[1], y[1], x[0], y[1]};
    return make_polygon(projection, &(rings){corners, &(size_t){4}, 4, 1}, window);
}

static outcome read_shape(const char *value, bool is_box, const pp_projection *projection,
                          pp_window **window)
{
    double numbers[2 * MOST_COORDINATES];
    size_t count = 0;
    TRY(read_numbers(value, numbers, sizeof numbers / sizeof numbers[0], &count));
    if (count < 2 || (is_box && count % 2 != 0)) {
        return FAIL(BAD_USAGE, "--window %s has too few numbers: give %s", value,
                    is_box ? "box:XMIN,XMAX,YMIN,YMAX,..." : "ball:X,Y,...,RADIUS");
    }
    if (projection && count != (is_box ? 4U : 3U)) {
        return FAIL(BAD_USAGE, "with longitude and latitude a known window has two dimensions: use "
                               "--where for the others");
    }
    if (projection && is_box) {
        return make_box_on_globe(projection, numbers, window);
    }
    pp_error err;
    pp_status status =
        projection ? pp_projection_forward(projection, numbers, 1, numbers, &err) : PP_OK;
    if (status == PP_OK) {
        status = is_box
                     ? pp_window_create_box(numbers, count / 2, window, &err)
                     : pp_window_create_ball(numbers, numbers[count - 1], count - 1, window, &err);
    }
    if (status == PP_OUT_OF_MEMORY) {
        return FAIL_MEMORY();
    }
    return status == PP_OK ? DONE : FAIL(BAD_USAGE, "%s", err.message);
}

static outcome read_vertices(csv_reader *reader, rings *out)
{
    table vertices;
    outcome status = table_read_from(reader, &(column_request){0}, false, &vertices);
    const bool complete = status == DONE && !memchr(vertices.fates, ROW_LACKING, vertices.n);
    for (size_t i = 0; complete && status == DONE && i < vertices.n; i++) {
        status = rings_add(out, vertices.coords[2 * i], vertices.coords[2 * i + 1]);
    }
    rings_close(out);
    table_release(&vertices);
    return status;
}

/* Whether the text opens like a WKT geometry that is not a polygon. The shortest keyword is POINT.
 */
static bool is_other_wkt(const csv_reader *reader)
{
    const char *text = reader->buffer + reader->at;
    const size_t word = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ ");
    return word >= strlen("POINT") && text[word] == '(';
}

outcome window_read_rings(csv_reader *reader, rings *out)
{
    TRY(csv_check_text(reader));
    if (is_json(csv_rest(reader))) {
        TRY(geojson_read_rings(reader, out));
    } else if (is_wkt(reader)) {
        TRY(wkt_read(reader, out));
    } else if (!is_other_wkt(reader)) {
        TRY(read_vertices(reader, out));
    }
    if (out->count == 0) {
        return FAIL(BAD_DATA,
                    "%s is not a polygon: give one in WKT or GeoJSON, or a table with "
                    "both coordinates in every row",
                    reader->name);
    }
    return DONE;
}

static outcome read_polygon(const char *path, const pp_projection *projection, pp_window **window)
{
    FILE *in = fopen(path, "rb");
    if (!in) {
        return FAIL(BAD_DATA, "cannot open the window %s: %s", path, strerror(errno));
    }
    csv_reader reader;
    rings found = {0};
    outcome status = table_open(&reader, in, path);
    if (status == DONE) {
        status = window_read_rings(&reader, &found);
    }
    if (status == DONE) {
        status = make_polygon(projection, &found, window);
    }
    rings_release(&found);
    csv_close(&reader);
    (void)fclose(in);
    return status;
}

/* Finds whether the library has an estimate of this name, which then wins over a file's. */
static outcome find_estimate(const char *value, bool *known)
{
    pp_dataset *probe = NULL;
    pp_error err;
    TRY(from_library(pp_dataset_create(&(double){0}, 1, 1, &probe, &err), &err));
    *known = pp_dataset_estimate_window(probe, value, NULL) != PP_UNKNOWN_NAME;
    pp_dataset_destroy(probe);
    return DONE;
}

outcome window_read(const char *value, const pp_projection *projection, pp_window **window)
{
    bool estimated = !value;
    if (value) {
        TRY(find_estimate(value, &estimated));
    }
    if (estimated) {
        return DONE;
    }
    const bool is_box = strncmp(value, "box:", strlen("box:")) == 0;
    if (is_box || strncmp(value, "ball:", strlen("ball:")) == 0) {
        return read_shape(value, is_box, projection, window);
    }
    if (strpbrk(value, "./") || access(value, F_OK) == 0) {
        return read_polygon(value, projection, window);
    }
    return DONE;
}
