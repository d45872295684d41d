#include "runtime/points.h"

#include "runtime/error.h"

#include <math.h>

static pp_status fail_at_coordinate(pp_points points, size_t position, pp_error *err)
{
    const double value = points.coords[position];
    const size_t row = position / points.dim;
    const size_t column = position % points.dim;
    if (isfinite(value)) {
        return PP_FAIL_AT(
            err, PP_LIMIT_EXCEEDED, row,
            "row %zu (counting from 0) has %g in coordinate %zu, past the limit of %g: "
            "remove the row or use larger units",
            row, value, column, PP_MAX_COORDINATE);
    }
    return PP_FAIL_AT(
        err, PP_BAD_DATA, row,
        "row %zu (counting from 0) has %s in coordinate %zu: correct or remove the row", row,
        isnan(value) ? "NaN" : "infinity", column);
}

pp_status pp_points_check(pp_points points, pp_error *err)
{
    if (points.dim == 0) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT, "dim is 0: a point needs at least one coordinate");
    }
    if (points.dim > PP_MAX_DIM) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED,
                       "%zu dimensions are past the limit of %d: use fewer columns", points.dim,
                       PP_MAX_DIM);
    }
    if (points.n > PP_MAX_ROWS || points.n > PTRDIFF_MAX / sizeof(double) / points.dim) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED, "%zu points are past the limit of %d: use a sample",
                       points.n, PP_MAX_ROWS);
    }
    if (points.n > 0 && !points.coords) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT, "pass no NULL for the coordinates");
    }
    for (size_t i = 0; i < points.n * points.dim; i++) {
        if (!(fabs(points.coords[i]) <= PP_MAX_COORDINATE)) {
            return fail_at_coordinate(points, i, err);
        }
    }
    return PP_OK;
}
