#include "estimators/cells/cells.h"

#include "estimators/caveats.h"
#include "estimators/cells/map.h"
#include "estimators/cells/region.h"
#include "estimators/rings.h"
#include "geometry/resolution.h"
#include "numeric/order.h"

/* Traces one feature after another. */
static pp_status trace_features(const pp_job *job, pp_arena *memory, const pp_tessellation *cells,
                                const pp_region *region, pp_outline *outline)
{
    pp_ranked *order = PP_NEW(memory, pp_ranked, cells->sites.n);
    size_t count = 0;
    for (size_t site = 0; order && site < cells->sites.n; site++) {
        order[count] = (pp_ranked){-(double)region->labels[site], site};
        count += region->members[site];
    }
    if (count > 0) {
        pp_sort_ranked(order, count);
    }
    for (size_t i = 0; i < count && !memory->failed; i++) {
        PP_TRY(pp_job_check(job));
        pp_outline_add_cell(outline, cells, order[i].index, region->members);
        if (i + 1 == count || order[i + 1].score != order[i].score) {
            pp_outline_close(outline, cells, region->labels[order[i].index]);
        }
    }
    return memory->failed ? PP_FAIL_MEMORY(job->err) : PP_OK;
}

static void report(const pp_tessellation *cells, const pp_region *region, size_t n,
                   pp_result *result)
{
    const pp_tally clutter = region->tallies[0];
    double volume = 0;
    for (size_t k = 0; k < region->count; k++) {
        pp_result_reals(result, "volumes")[k] = region->tallies[k + 1].volume;
        pp_result_ints(result, "counts")[k] = (int64_t)region->tallies[k + 1].points;
        volume += region->tallies[k + 1].volume;
    }
    *pp_result_ints(result, "n_features") = (int64_t)region->count;
    *pp_result_ints(result, "n_smallest") = (int64_t)region->smallest;
    *pp_result_reals(result, "evidence") = region->evidence;
    *pp_result_reals(result, "volume") = cells->window->volume;
    *pp_result_reals(result, "clutter_share") = clutter.points / (double)n;
    *pp_result_reals(result, "clutter_rate") = clutter.points / clutter.volume;
    *pp_result_reals(result, "feature_rate") =
        region->count > 0 ? ((double)n - clutter.points) / volume : 0;
    double *probability = pp_result_reals(result, "probability");
    int64_t *label = pp_result_ints(result, "label");
    for (size_t point = 0; point < n; point++) {
        label[point] = region->labels[cells->site_of[point]];
        probability[point] = label[point] > 0;
    }
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    double resolution = 0;
    pp_points dithered;
    PP_TRY(pp_tessellation_check("cells", result->dim, job->err));
    PP_TRY(pp_dataset_get_window(data, &result->window, job->err));
    PP_TRY(pp_resolution(data->points, pp_model_real_or(model, "resolution", -1), &resolution,
                         job->err));
    PP_TRY(pp_dither(memory, data->points, result->window, resolution, job->seed, &dithered,
                     job->err));
    pp_tessellation cells;
    pp_region region;
    pp_outline outline = pp_outline_in(memory);
    pp_job_begin_stage(job, "finding cells", 0, 0.8);
    PP_TRY(pp_tessellate(job, memory, dithered, result->window, PP_NEAR_NEIGHBOURS, &cells));
    pp_job_begin_stage(job, "smoothing", 0.8, 1);
    PP_TRY(pp_region_find(memory, &cells, pp_model_size(model, "smoothing"), &region, job->err));
    PP_TRY(result->dim == 2 ? trace_features(job, memory, &cells, &region, &outline) : PP_OK);
    PP_TRY(pp_result_allocate(
        result, (pp_extent[]){{"features", region.count}, PP_RING_EXTENTS(outline), {0}},
        job->err));
    *pp_result_reals(result, "resolution") = resolution;
    report(&cells, &region, dithered.n, result);
    pp_report_rings(&outline, "ring_labels", result);
    return pp_warn_of_caveats(memory, data->points, result, job->err);
}

static const pp_option options[] = {
    PP_INT_OPTION("smoothing", 1, 0, 20,
                  "Reach of closing and opening, in cells; 0 gives the unsmoothed estimate"),
    PP_RESOLUTION_OPTION,
    PP_DETECTOR_OPTIONS,
    PP_COMMON_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    PP_DETECTOR_FIELDS,
    {"evidence", PP_TYPE_REAL, "",
     "Twice the gain in log-likelihood, less the cost of the region; a feature needs more than 0"},
    {"n_smallest", PP_TYPE_INT, "", "Cells in the maximum-likelihood estimate, before smoothing"},
    {"feature_rate", PP_TYPE_REAL, "",
     "Points per unit volume in the features; 0 if there are none"},
    {"clutter_rate", PP_TYPE_REAL, "", "Points per unit volume in the clutter"},
    {"clutter_share", PP_TYPE_REAL, "", "Share of the points that are clutter"},
    {"volume", PP_TYPE_REAL, "", "Volume of the window"},
    {"resolution", PP_TYPE_REAL, "", "The resolution that was used"},
    {"counts", PP_TYPE_INT, "features",
     "Points in each connected part of the region, the most first"},
    {"volumes", PP_TYPE_REAL, "features", "Area or volume of each"},
    PP_RING_FIELDS,
    {"ring_labels", PP_TYPE_INT, "rings",
     "The feature that each ring bounds; there are rings only in the plane"},
    {0},
};

static const pp_field predictions[] = {
    [PP_CELLS_PROBABILITY] = {"probability", PP_TYPE_REAL, "rows",
                              "1 in the region and 0 outside it"},
    [PP_CELLS_INTENSITY] = {"intensity", PP_TYPE_REAL, "rows",
                            "Expected points per unit volume; clutter goes on past the window"},
    {0},
};

const pp_method pp_method_cells = {
    .name = "cells",
    .help = "Outline dense regions of any shape as the union of the smallest Voronoi cells",
    .options = options,
    .fields = fields,
    .predictions = predictions,
    .fit = fit,
    .predict = pp_cells_predict,
    .sample = pp_cells_sample,
};
