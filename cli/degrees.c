#include "degrees.h"

#include "globe.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const positions[] = {"means",        "segments",      "chain_points",
                                        "ring_points",  "vertex_points", "origins",
                                        "hole_centres", "strip_centres"};

/* A copy that takes the field's place, or NULL without memory. */
static double *replace(view *self, const char *name)
{
    const field original = field_of(self, name);
    double *values = calloc(original.count + 1, sizeof *values);
    if (values && original.reals) {
        memcpy(values, original.reals, original.count * sizeof *values);
    }
    self->converted[self->converted_count].name = name;
    self->converted[self->converted_count++].values = values;
    return values;
}

static void unproject(const loaded *source, double *point)
{
    double place[2] = {point[source->east], point[source->north]};
    (void)pp_projection_inverse(source->projection, place, 1, place, NULL);
    point[source->east] = place[0] + (place[0] < 0 && globe_is_sky(source) ? 360 : 0);
    point[source->north] = place[1];
}

/* The corners of the box of a centre's bounds lie off its meridian, so each bound moves by itself.
 */
static outcome convert_bounds(const loaded *source, view *out)
{
    const size_t dim = source->input.choice.dim;
    const field means = field_of(&(view){.raw = out->raw}, "means");
    double *bounds = replace(out, "means_bounds");
    for (size_t i = 0; bounds && means.reals && i < field_of(out, "means_bounds").count; i++) {
        double point[MOST_COORDINATES];
        memcpy(point, means.reals + i / (2 * dim) * dim, dim * sizeof *point);
        point[i / 2 % dim] = bounds[i];
        unproject(source, point);
        bounds[i] = point[i / 2 % dim];
    }
    return bounds ? DONE : FAIL_MEMORY();
}

/* Strikes are measured in the first two coordinates. */
static outcome convert_strikes(const loaded *source, view *out)
{
    const field means = field_of(&(view){.raw = out->raw}, "means");
    double *strikes = replace(out, "strikes");
    double *bounds = replace(out, "strikes_bounds");
    for (size_t k = 0;
         strikes && bounds && means.reals && source->north == 1 && k < means.extents[0]; k++) {
        const double bearing = pp_projection_bearing(
            source->projection, means.reals + k * means.extents[1], strikes[k]);
        const double turn = fmod(bearing + 360, 180) - strikes[k];
        strikes[k] += turn;
        for (size_t i = 2 * k; i < 2 * k + 2 && i < field_of(out, "strikes_bounds").count; i++) {
            bounds[i] += turn;
        }
    }
    return strikes && bounds ? DONE : FAIL_MEMORY();
}

outcome view_in_degrees(const loaded *source, const pp_result *result, view *out)
{
    *out = (view){.raw = result};
    if (!source->projection) {
        return DONE;
    }
    const size_t dim = source->input.choice.dim;
    for (size_t p = 0; p < sizeof positions / sizeof positions[0]; p++) {
        const field original = field_of(out, positions[p]);
        if (original.reals && original.extents[original.rank - 1] == dim) {
            double *values = replace(out, positions[p]);
            if (!values) {
                return FAIL_MEMORY();
            }
            for (size_t i = 0; i < original.count; i += dim) {
                unproject(source, values + i);
            }
        }
    }
    TRY(convert_bounds(source, out));
    return convert_strikes(source, out);
}

void view_release(view *self)
{
    for (size_t i = 0; i < self->converted_count; i++) {
        free(self->converted[i].values);
    }
}
