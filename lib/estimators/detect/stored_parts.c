/* Writing the parts and their geometry to a result. */
#include "estimators/detect/stored.h"

static const char *const kind_names[] = {"spot", "curve", "sheet", "region"};

/* The two fields of a measure of the parts, and what turns it into the user's units. */
typedef struct {
    double *values, *errors;
    double unit;
} column;

static column column_of(pp_result *result, const char *values, const char *errors, double unit)
{
    return (column){pp_result_reals(result, values), pp_result_reals(result, errors), unit};
}

static void store_measures(const pp_division *division, double unit, pp_result *result)
{
    const column columns[] = {column_of(result, "strikes", "strikes_se", 1),
                              column_of(result, "dips", "dips_se", 1),
                              column_of(result, "lengths", "lengths_se", unit),
                              column_of(result, "widths", "widths_se", unit),
                              column_of(result, "thicknesses", "thicknesses_se", unit)};
    for (size_t p = 0; p < division->parts.count; p++) {
        const pp_part *part = &pp_division_parts(division)[p];
        const pp_estimate measures[] = {part->strike, part->dip, part->length, part->width,
                                        part->thickness};
        for (size_t i = 0; i < PP_COUNT_OF(columns); i++) {
            columns[i].values[p] = columns[i].unit * measures[i].value;
            columns[i].errors[p] = columns[i].unit * measures[i].error;
        }
    }
}

static void store_vertices(const pp_frame *frame, const pp_list *vertices, double *coords)
{
    for (size_t i = 0; i < vertices->count; i++) {
        pp_frame_leave(frame, ((const pp_place *)vertices->items)[i].coords,
                       coords + i * frame->dim);
    }
}

static void store_facets(const pp_list *facets, pp_result *result)
{
    int64_t *corners = pp_result_ints(result, "mesh_triangles");
    int64_t *parts = pp_result_ints(result, "triangle_parts");
    for (size_t i = 0; i < facets->count; i++) {
        const pp_facet *facet = (const pp_facet *)facets->items + i;
        for (size_t j = 0; j < 3; j++) {
            corners[3 * i + j] = facet->corners[j];
        }
        parts[i] = facet->part;
    }
}

void pp_detect_store_parts(const pp_division *division, pp_result *result)
{
    const pp_frame *frame = &division->scene->fit->grid.frame;
    *pp_result_ints(result, "n_parts") = (int64_t)division->parts.count;
    for (size_t p = 0; p < division->parts.count; p++) {
        const pp_part *part = &pp_division_parts(division)[p];
        pp_result_ints(result, "part_features")[p] = part->feature;
        pp_result_texts(result, "part_kinds")[p] = kind_names[part->kind];
        pp_result_ints(result, "trace_sizes")[p] = (int64_t)part->trace_size;
        pp_result_ints(result, "outline_sizes")[p] = (int64_t)part->outline_size;
        pp_frame_leave(frame, part->centre,
                       pp_result_reals(result, "part_centres") + p * frame->dim);
    }
    store_measures(division, frame->unit, result);
    store_vertices(frame, &division->trace_points, pp_result_reals(result, "trace_points"));
    store_vertices(frame, &division->outline_points, pp_result_reals(result, "outline_points"));
    store_vertices(frame, &division->mesh_points, pp_result_reals(result, "mesh_points"));
    store_facets(&division->facets, result);
}
