#include "degrees.h"

#include "globe.h"

#include <stdlib.h>

/* Copying a large field is worth while only if it is written out and may change. */
static bool is_worth_converting(const field *values)
{
    if (!values->reals) {
        return false;
    }
    if (!pp_field_is_bulk(values->description)) {
        return true;
    }
    return pp_field_is_per_point(values->description) &&
           (field_holds_points(values) || values->role == PP_ROLE_STRIKE ||
            values->role == PP_ROLE_BOUNDS);
}

outcome view_in_degrees(const loaded *source, const pp_result *result, view *out)
{
    *out = (view){.raw = result};
    if (!source->projection) {
        return DONE;
    }
    const size_t count = count_fields(out);
    out->converted = calloc(count + 1, sizeof *out->converted);
    if (!out->converted) {
        return FAIL_MEMORY();
    }
    const double least_longitude = globe_is_sky(source) ? 0 : -180;
    for (size_t i = 0; i < count; i++) {
        const field planar = field_at(out, i);
        if (!is_worth_converting(&planar)) {
            continue;
        }
        double *values = calloc(planar.count + 1, sizeof *values);
        if (!values) {
            return FAIL_MEMORY();
        }
        out->converted[out->converted_count++] = (replacement){planar.description, values};
        pp_error err;
        TRY(from_library(pp_result_unproject(result, planar.name, source->projection, source->east,
                                             source->north, least_longitude, values, planar.count,
                                             &err),
                         &err));
    }
    return DONE;
}

void view_release(view *self)
{
    for (size_t i = 0; i < self->converted_count; i++) {
        free(self->converted[i].values);
    }
    free(self->converted);
}
