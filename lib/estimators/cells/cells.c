#include "estimators/cells/cells.h"

#include "estimators/caveats.h"
#include "estimators/cells/map.h"
#include "estimators/cells/region.h"
#include "estimators/repeats.h"
#include "estimators/rings.h"
#include "estimators/uneven.h"
#include "runtime/scalar.h"

/* In a smaller window, the rate of a tiny cell would overflow. */
#define LEAST_VOLUME 1e-260

static void report(const pp_tessellation *cells, const pp_region *region, size_t n,
                   pp_result *result)
{
    pp_tally feature = {0, 0};
    for (size_t k = 0; k < pp_result_array(result, "counts")->count; k++) {
        feature.points += (double)pp_result_ints(result, "counts")[k];
        feature.volume += pp_result_reals(result, "volumes")[k];
    }
    const double volume = cells->window->volume;
    *pp_result_ints(result, "n_smallest") = (int64_t)region->smallest;
    *pp_result_reals(result, "evidence") = region->evidence;
    *pp_result_reals(result, "volume") = volume;
    *pp_result_reals(result, "clutter_share") = 1 - feature.points / (double)n;
    *pp_result_reals(result, "clutter_rate") =
        ((double)n - feature.points) / pp_max(volume - feature.volume, DBL_EPSILON * volume);
    *pp_result_reals(result, "feature_rate") =
        feature.points / pp_max(feature.volume, DBL_EPSILON * DBL_EPSILON * volume);
    double *probability = pp_result_reals(result, "probability");
    for (size_t point = 0; point < n; point++) {
        probability[point] = region->members[cells->site_of[point]];
    }
}

static pp_status find_region(const pp_job *job, pp_arena *memory, pp_points points,
                             const pp_result *result, pp_tessellation *cells, pp_region *region)
{
    pp_job_begin_stage(job, "finding cells", 0, 0.8);
    PP_TRY(pp_tessellate(job, memory, points, result->window, PP_NEAR_NEIGHBOURS, cells));
    pp_job_begin_stage(job, "smoothing", 0.8, 1);
    return pp_region_find(job, memory, cells, pp_model_size(&result->model, "smoothing"), region);
}

/* Adds the piles to the region, and gives each of the dataset's n points its stand-in's cell. */
static pp_status place_points(pp_arena *memory, const pp_counted *counted, size_t n,
                              pp_tessellation *cells, const pp_region *region, pp_error *err)
{
    for (size_t i = 0; counted->piles && i < counted->points.n; i++) {
        region->members[cells->site_of[i]] |= counted->piles[i];
    }
    if (counted->stand_ins) {
        uint32_t *site_of = PP_NEW(memory, uint32_t, n);
        if (!site_of) {
            return PP_FAIL_MEMORY(err);
        }
        for (size_t i = 0; i < n; i++) {
            site_of[i] = cells->site_of[pp_stand_in(counted, i)];
        }
        cells->site_of = site_of;
    }
    return PP_OK;
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    pp_dithered dithered;
    PP_TRY(pp_tessellation_check("cells", result->dim, job->err));
    PP_TRY(pp_warn_of_remote_rows(job, memory, data, result));
    PP_TRY(pp_dither(job, memory, data, pp_model_real_or(model, "resolution", -1), &dithered,
                     &result->window));
    if (result->window->volume < LEAST_VOLUME) {
        return PP_FAIL(job->err, PP_LIMIT_EXCEEDED,
                       "the window's volume of %g is below the limit of %g: use smaller units, or "
                       "leave out a column that is almost constant",
                       result->window->volume, LEAST_VOLUME);
    }
    pp_counted counted;
    pp_tessellation cells;
    pp_region region;
    PP_TRY(pp_count_repeats_once(job, memory, data->points, &dithered, &counted));
    PP_TRY(find_region(job, memory, counted.points, result, &cells, &region));
    if (counted.piles && region.evidence <= 0) { /* the piles are all that could be a feature */
        pp_job again = *job;
        again.quiet = true;
        counted = pp_count_every_copy(&dithered);
        PP_TRY(find_region(&again, memory, counted.points, result, &cells, &region));
    }
    PP_TRY(place_points(memory, &counted, data->points.n, &cells, &region, job->err));
    PP_TRY(pp_result_allocate(result, (pp_extent[]){{0}}, job->err));
    PP_TRY(pp_report_regions(job, memory, &cells, region.members, data->points.n, result));
    *pp_result_reals(result, "resolution") = dithered.resolution.coarsest;
    report(&cells, &region, data->points.n, result);
    PP_TRY(pp_warn_of_uneven_clutter(job, memory, data, result));
    pp_warn_of_repeats(&counted, result);
    return pp_warn_of_caveats(memory, counted.omitted > 0 ? counted.points : data->points, result,
                              job->err);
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
     "Twice the gain in log-likelihood, less the cost of the region; a feature needs more than 0",
     .role = PP_ROLE_PLAIN},
    {"n_smallest", PP_TYPE_INT, "", "Cells in the maximum-likelihood estimate, before smoothing",
     .role = PP_ROLE_PLAIN},
    {"feature_rate", PP_TYPE_REAL, "",
     "Points per unit volume in the features; 0 if there are none", .role = PP_ROLE_INTENSITY},
    {"clutter_rate", PP_TYPE_REAL, "", "Points per unit volume in the clutter",
     .role = PP_ROLE_INTENSITY},
    {"clutter_share", PP_TYPE_REAL, "", "Share of the points that are clutter",
     .role = PP_ROLE_SHARE},
    {"volume", PP_TYPE_REAL, "", "Volume of the window", .role = PP_ROLE_VOLUME},
    {"resolution", PP_TYPE_REAL, "", "The coarsest step to which a coordinate was rounded",
     .role = PP_ROLE_LENGTH},
    PP_REGION_FIELDS,
    {0},
};

static const pp_field predictions[] = {
    [PP_CELLS_PROBABILITY] = {"probability", PP_TYPE_REAL, "rows",
                              "1 in the region and 0 outside it", .role = PP_ROLE_PROBABILITY},
    [PP_CELLS_INTENSITY] = {"intensity", PP_TYPE_REAL, "rows",
                            "Expected points per unit volume; clutter goes on past the window",
                            .role = PP_ROLE_INTENSITY},
    {0},
};

const pp_method pp_method_cells = {
    .name = "cells",
    .help = "Outline dense regions of any shape as the union of the smallest Voronoi cells",
    .options = options,
    .fields = fields,
    .optional_extents = "features,rings,ring_points",
    .predictions = predictions,
    .fit = fit,
    .predict = pp_cells_predict,
    .sample = pp_cells_sample,
    .is_usable = pp_cells_is_usable,
};
