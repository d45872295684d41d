#include "estimators/rings.h"

#include "numeric/order.h"

void pp_report_rings(const pp_outline *outline, const char *owners_field, pp_result *result)
{
    int64_t *sizes = pp_result_ints(result, "ring_sizes");
    int64_t *owners = pp_result_ints(result, owners_field);
    double *coords = pp_result_reals(result, "ring_points");
    for (size_t ring = 0; ring < outline->sizes.count; ring++) {
        sizes[ring] = (int64_t)((const size_t *)outline->sizes.items)[ring];
        owners[ring] = ((const int64_t *)outline->owners.items)[ring];
    }
    for (size_t i = 0; i < outline->coords.count; i++) {
        coords[i] = ((const double *)outline->coords.items)[i];
    }
}

/* Traces one feature after another. */
static pp_status trace_features(const pp_job *job, pp_arena *memory, const pp_tessellation *cells,
                                const uint32_t *labels, const uint8_t *members, pp_outline *outline)
{
    pp_ranked *order = PP_NEW(memory, pp_ranked, cells->sites.n);
    size_t count = 0;
    for (size_t site = 0; order && site < cells->sites.n; site++) {
        order[count] = (pp_ranked){-(double)labels[site], site};
        count += members[site];
    }
    if (count > 0) {
        pp_sort_ranked(order, count);
    }
    for (size_t i = 0; i < count && !memory->failed; i++) {
        PP_TRY(pp_job_check(job));
        pp_outline_add_cell(outline, cells, order[i].index, members);
        if (i + 1 == count || order[i + 1].score != order[i].score) {
            pp_outline_close(outline, cells, labels[order[i].index]);
        }
    }
    return memory->failed ? PP_FAIL_MEMORY(job->err) : PP_OK;
}

/* Numbers the parts by their points, the most first, and returns how many have any. `ranked` and
 * `numbers` have a slot for each site. */
static size_t number_parts(const pp_tessellation *cells, uint8_t *members, size_t n,
                           pp_ranked *ranked, uint32_t *numbers, uint32_t *labels)
{
    const size_t parts = pp_graph_components(&cells->graph, members, numbers, labels);
    for (size_t part = 0; part < parts; part++) {
        ranked[part] = (pp_ranked){0, part};
    }
    for (size_t point = 0; point < n; point++) {
        if (labels[cells->site_of[point]]) {
            ranked[labels[cells->site_of[point]] - 1].score++;
        }
    }
    pp_sort_ranked(ranked, parts);
    uint32_t count = 0;
    for (size_t place = 0; place < parts; place++) {
        numbers[ranked[place].index] = ranked[place].score > 0 ? ++count : 0;
    }
    for (size_t site = 0; site < cells->sites.n; site++) {
        labels[site] = labels[site] ? numbers[labels[site] - 1] : 0;
        members[site] = labels[site] > 0;
    }
    return count;
}

pp_status pp_report_regions(const pp_job *job, pp_arena *memory, const pp_tessellation *cells,
                            uint8_t *members, size_t n, pp_result *result)
{
    pp_ranked *ranked = PP_NEW(memory, pp_ranked, cells->sites.n);
    uint32_t *numbers = PP_NEW(memory, uint32_t, cells->sites.n);
    uint32_t *labels = PP_NEW(memory, uint32_t, cells->sites.n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    const size_t count = number_parts(cells, members, n, ranked, numbers, labels);
    PP_TRY(pp_job_check(job));
    pp_outline outline = pp_outline_in(memory);
    if (result->dim == 2) {
        PP_TRY(trace_features(job, memory, cells, labels, members, &outline));
    }
    PP_TRY(pp_result_extend(
        result, (pp_extent[]){{"features", count}, PP_RING_EXTENTS(outline), {0}}, job->err));
    pp_report_rings(&outline, "ring_labels", result);
    *pp_result_ints(result, "n_features") = (int64_t)count;
    int64_t *point_labels = pp_result_ints(result, "label");
    int64_t *counts = pp_result_ints(result, "counts");
    double *volumes = pp_result_reals(result, "volumes");
    for (size_t point = 0; point < n; point++) {
        point_labels[point] = labels[cells->site_of[point]];
    }
    for (size_t k = 0; k < count; k++) {
        counts[k] = (int64_t)ranked[k].score;
    }
    for (size_t site = 0; site < cells->sites.n; site++) {
        if (labels[site]) {
            volumes[labels[site] - 1] += cells->volumes[site];
        }
    }
    return PP_OK;
}
