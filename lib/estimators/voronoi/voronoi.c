#include "estimators/voronoi/voronoi.h"

#include "estimators/caveats.h"
#include "estimators/rings.h"

/* Traces the cells in the order of their first points. */
static pp_status trace_cells(const pp_job *job, const pp_dataset *data,
                             const pp_tessellation *cells, pp_outline *outline)
{
    for (size_t point = 0; point < data->points.n; point++) {
        const size_t site = cells->site_of[point];
        if (cells->first_point[site] == point) {
            pp_outline_add_cell(outline, cells, site, NULL);
            pp_outline_close(outline, cells, (int64_t)pp_dataset_row(data, point));
        }
        if (outline->coords.memory->failed) {
            return PP_FAIL_MEMORY(job->err);
        }
        PP_TRY(pp_job_check(job));
    }
    return PP_OK;
}

static void report_points(const pp_dataset *data, const pp_tessellation *cells, pp_result *result)
{
    double *areas = pp_result_reals(result, "area");
    int64_t *multiplicities = pp_result_ints(result, "multiplicity");
    for (size_t point = 0; point < data->points.n; point++) {
        const size_t site = cells->site_of[point];
        multiplicities[point] = cells->multiplicity[site];
        areas[point] = cells->volumes[site] / cells->multiplicity[site];
    }
    *pp_result_ints(result, "n_cells") = (int64_t)cells->sites.n;
    *pp_result_reals(result, "volume") = cells->window->volume;
    if (cells->sites.n < data->points.n) {
        pp_result_warn(result,
                       "%zu points lie exactly on another. Coincident points share one cell, and "
                       "each gets an equal part of its area.",
                       data->points.n - cells->sites.n);
    }
}

static void report_neighbours(const pp_dataset *data, const pp_tessellation *cells, int64_t *pairs)
{
    for (size_t point = 0; point < data->points.n; point++) {
        const size_t site = cells->site_of[point];
        for (size_t i = cells->graph.starts[site];
             cells->first_point[site] == point && i < cells->graph.starts[site + 1]; i++) {
            const size_t other = cells->first_point[cells->graph.neighbours[i]];
            if (other > point) {
                *pairs++ = (int64_t)pp_dataset_row(data, point);
                *pairs++ = (int64_t)pp_dataset_row(data, other);
            }
        }
    }
}

static pp_adjacency neighbours_needed(bool neighbours, bool polygons)
{
    if (neighbours) {
        return PP_ALL_NEIGHBOURS;
    }
    return polygons ? PP_NEAR_NEIGHBOURS : PP_NO_NEIGHBOURS;
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    const bool neighbours = pp_model_size(model, "neighbours");
    const bool polygons = pp_model_size(model, "polygons");
    PP_TRY(pp_tessellation_check("voronoi", result->dim, job->err));
    if (polygons && result->dim != 2) {
        return PP_FAIL(
            job->err, PP_UNSUPPORTED,
            "cells are polygons only in the plane: choose two columns, or do not ask for polygons");
    }
    PP_TRY(pp_warn_of_remote_rows(job, memory, data, result));
    PP_TRY(pp_dataset_get_window(data, &result->window, job->err));
    pp_tessellation cells;
    pp_job_begin_stage(job, "finding cells", 0, polygons ? 0.6 : 1);
    PP_TRY(pp_tessellate(job, memory, data->points, result->window,
                         neighbours_needed(neighbours, polygons), &cells));
    pp_outline outline = pp_outline_in(memory);
    if (polygons) {
        PP_TRY(trace_cells(job, data, &cells, &outline));
    }
    const pp_extent extents[] = {{"pairs", neighbours ? cells.graph.starts[cells.sites.n] / 2 : 0},
                                 PP_RING_EXTENTS(outline),
                                 {0}};
    PP_TRY(pp_result_allocate(result, extents, job->err));
    report_points(data, &cells, result);
    PP_TRY(pp_job_check(job));
    pp_report_rings(&outline, "ring_rows", result);
    PP_TRY(pp_job_check(job));
    if (neighbours) {
        report_neighbours(data, &cells, pp_result_ints(result, "neighbours"));
    }
    return PP_OK;
}

static const pp_option options[] = {
    PP_FLAG_OPTION("neighbours", 0, "List the pairs of Delaunay neighbours"),
    PP_FLAG_OPTION("polygons", 0, "List the boundary of each cell; only in the plane"),
    PP_COMMON_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    {"volume", PP_TYPE_REAL, "", "Volume of the window, to which the areas sum",
     .role = PP_ROLE_VOLUME},
    {"n_cells", PP_TYPE_INT, "", "Cells, one for each distinct point", .role = PP_ROLE_PLAIN},
    {"area", PP_TYPE_REAL, "rows",
     "Area or volume of the point's cell in the window, over its multiplicity",
     .role = PP_ROLE_VOLUME},
    {"multiplicity", PP_TYPE_INT, "rows", "Points that share the cell", .role = PP_ROLE_PLAIN},
    {"neighbours", PP_TYPE_INT, "pairs,2",
     "First rows, from 0, of cells that share a side; empty unless asked for", .role = PP_ROLE_ROW},
    PP_RING_FIELDS,
    {"ring_rows", PP_TYPE_INT, "rings",
     "First row of the cell that each ring bounds; empty unless asked for", .role = PP_ROLE_ROW},
    {0},
};

const pp_method pp_method_voronoi = {
    .name = "voronoi",
    .help = "Find the Voronoi cells within the window: areas, neighbours and polygons",
    .options = options,
    .fields = fields,
    .fit = fit,
};
