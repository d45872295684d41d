#include "output/raster.h"

#include "globe.h"
#include "number.h"
#include "output/output.h"
#include "output/prj.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Cells along the longer side. A raster of the largest size takes about 400 MB to make. */
enum { USUAL_SIZE = 256, LARGEST_SIZE = 4096 };

static outcome evaluate(const pp_projection *projection, const pp_window *window,
                        const pp_result *result, const char *prediction, double *centres,
                        uint8_t *inside, const raster *grid)
{
    const size_t count = grid->rows * grid->columns;
    for (size_t row = 0; row < grid->rows; row++) {
        for (size_t column = 0; column < grid->columns; column++) {
            double *centre = centres + 2 * (row * grid->columns + column);
            centre[0] = grid->left + ((double)column + 0.5) * grid->side;
            centre[1] = grid->top - ((double)row + 0.5) * grid->side;
            centre[0] = projection ? remainder(centre[0], 360) : centre[0];
            centre[1] = projection ? fmax(centre[1], -90) : centre[1];
        }
    }
    pp_error err;
    TRY(projection
            ? from_library(pp_projection_forward(projection, centres, count, centres, &err), &err)
            : DONE);
    TRY(from_library(pp_window_contains(window, centres, count, 2, inside, &err), &err));
    TRY(from_library(
        pp_result_predict(result, prediction, centres, count, 2, NULL, grid->values, &err), &err));
    for (size_t i = 0; i < count; i++) {
        grid->values[i] = inside[i] ? grid->values[i] : NAN;
    }
    return DONE;
}

static bool holds_pole(const loaded *source, const double *box, double latitude)
{
    double at[2] = {source->centre[0], latitude};
    return pp_projection_forward(source->projection, at, 1, at, NULL) == PP_OK && at[0] > box[0] &&
           at[0] < box[1] && at[1] > box[2] && at[1] < box[3];
}

/* A GIS looks for a point at its longitude from -180 to 180, so the grid is put about the points'
 * centre there. One that overlaps the antimeridian goes right round the Earth, if that costs under
 * half of its resolution. */
static void bound_in_degrees(const loaded *source, const double *box, double *bounds)
{
    globe_bounds(source, box, bounds);
    if (globe_is_sky(source)) {
        return;
    }
    if (bounds[0] > source->centre[0]) {
        bounds[0] -= 360;
        bounds[1] -= 360;
    }
    const bool holds_south = holds_pole(source, box, -90);
    const bool holds_north = holds_pole(source, box, 90);
    const bool overlaps = bounds[0] < -180 || bounds[1] > 180;
    if (holds_south || holds_north || (overlaps && bounds[1] - bounds[0] > 180)) {
        bounds[0] = -180;
        bounds[1] = 180;
        bounds[2] = holds_south ? -90 : bounds[2];
        bounds[3] = holds_north ? 90 : bounds[3];
    }
}

outcome raster_make(const loaded *source, const pp_result *result, const char *prediction,
                    size_t size, bool in_degrees, raster *out)
{
    pp_window *window = NULL;
    pp_error err;
    *out = (raster){0};
    TRY(from_library(pp_dataset_get_window(source->data, &window, &err), &err));
    double bounds[4];
    memcpy(bounds, pp_window_bounds(window), sizeof bounds);
    if (in_degrees) {
        bound_in_degrees(source, pp_window_bounds(window), bounds);
    }
    const double side =
        fmax(fmax(bounds[1] - bounds[0], bounds[3] - bounds[2]) / (double)size, 1e-300);
    *out = (raster){bounds[0],
                    bounds[3],
                    side,
                    (size_t)fmax(ceil((bounds[1] - bounds[0]) / side - 1e-6), 1),
                    (size_t)fmax(ceil((bounds[3] - bounds[2]) / side - 1e-6), 1),
                    NULL};
    out->values = calloc(out->rows * out->columns, sizeof *out->values);
    double *centres = calloc(2 * out->rows * out->columns, sizeof *centres);
    uint8_t *inside = calloc(out->rows * out->columns, 1);
    const pp_projection *projection = in_degrees ? source->projection : NULL;
    const outcome status =
        out->values && centres && inside
            ? evaluate(projection, window, result, prediction, centres, inside, out)
            : FAIL_MEMORY();
    free(centres);
    free(inside);
    pp_window_destroy(window);
    return status;
}

/* 0 if it is not valid. */
static size_t size_of(const request *asked)
{
    double size = USUAL_SIZE;
    const bool read = !asked->flags[FLAG_RASTER_SIZE] ||
                      parse_real(span_of(asked->flags[FLAG_RASTER_SIZE]), &size);
    return read && size >= 1 && size <= LARGEST_SIZE && size == floor(size) ? (size_t)size : 0;
}

outcome raster_check(const request *asked, const pp_method *method)
{
    const char *prediction = asked->flags[FLAG_RASTER_OF];
    if (!asked->flags[FLAG_RASTER]) {
        return prediction || asked->flags[FLAG_RASTER_SIZE]
                   ? FAIL(BAD_USAGE, "--raster-of and --raster-size need --raster: name the file")
                   : DONE;
    }
    for (size_t i = 0; pp_method_prediction_at(method, i); i++) {
        if (!prediction ||
            strcmp(prediction, pp_field_name(pp_method_prediction_at(method, i))) == 0) {
            return size_of(asked)
                       ? DONE
                       : FAIL(BAD_USAGE, "--raster-size takes a whole number from 1 to %d",
                              LARGEST_SIZE);
        }
    }
    return FAIL(BAD_USAGE,
                "%s does not predict %s, so it has no such raster: see its --help, or use segment",
                pp_method_name(method), prediction ? prediction : "anything");
}

static outcome write_grid(const char *path, const raster *grid)
{
    output file;
    TRY(output_begin(path, &file));
    (void)fprintf(file.stream,
                  "ncols %zu\nnrows %zu\nxllcorner %.17g\nyllcorner %.17g\ncellsize "
                  "%.17g\nNODATA_value -9999.0\n",
                  grid->columns, grid->rows, grid->left,
                  grid->top - (double)grid->rows * grid->side, grid->side);
    for (size_t row = 0; row < grid->rows; row++) {
        for (size_t column = 0; column < grid->columns; column++) {
            const double value = grid->values[row * grid->columns + column];
            (void)fprintf(file.stream, "%.8g%c", isnan(value) ? -9999 : value,
                          column + 1 < grid->columns ? ' ' : '\n');
        }
    }
    return output_finish(&file);
}

outcome raster_write(const request *asked, const loaded *source, const pp_result *result)
{
    const char *prediction =
        asked->flags[FLAG_RASTER_OF]
            ? asked->flags[FLAG_RASTER_OF]
            : pp_field_name(pp_method_prediction_at(pp_result_method(result), 0));
    raster grid;
    outcome status =
        raster_make(source, result, prediction, size_of(asked), source->projection, &grid);
    status = status == DONE ? write_grid(asked->flags[FLAG_RASTER], &grid) : status;
    free(grid.values);
    TRY(status);
    return prj_write(asked, source);
}
