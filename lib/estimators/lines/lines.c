/* The method `lines`: its descriptor, and the choice of planes to search. */
#include "estimators/lines/lines.h"

#include "estimators/caveats.h"
#include "estimators/lines/report.h"
#include "estimators/lines/rounding.h"
#include "geometry/shapes/extent.h"
#include "numeric/order.h"

/* Above this ratio, the spans of two coordinates are taken to differ in unit. Few maps are so
 * narrow. */
#define UNLIKE_SIDES 12.0

enum { ADAPTIVE, GRID };
/* Trimming drops at least one point at each end, which would shorten the span of a smaller pattern
 * too much. */
enum { FEWEST_TRIMMED = 30 };

static const char *const grid_options[] = {
    "strip_width", "strip_length", "core_width", "u",          "v",
    "w",           "sides",        "grid_size",  "angle_step", NULL};
static const char *const adaptive_options[] = {"error_rate", "standardise", "resolution", NULL};

static bool uses_grid(const pp_model *model)
{
    return pp_model_size(model, "search") == GRID;
}

static pp_status check_request(const pp_model *model, size_t dim, size_t time_axis, pp_error *err)
{
    if (dim != 2 && dim != 3) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "lines takes 2 coordinates, or 3 of which one is time, but the data have "
                       "%zu: choose the columns",
                       dim);
    }
    if (time_axis > dim || (dim == 3 && time_axis == 0)) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "time_axis is %zu, but with %zu coordinates it must be from %zu to %zu",
                       time_axis, dim, dim - 2, dim);
    }
    for (const char *const *name = uses_grid(model) ? adaptive_options : grid_options; *name;
         name++) {
        if (pp_model_is_given(model, *name)) {
            return PP_FAIL(err, PP_OUT_OF_RANGE,
                           "%s has no effect here: leave it unset, or set search to %s", *name,
                           uses_grid(model) ? "adaptive" : "grid");
        }
    }
    return PP_OK;
}

/* A constant coordinate makes a line, not an error, so the bounding box is given a side there. */
static pp_status choose_window(const pp_dataset *data, pp_window **window, pp_error *err)
{
    if (data->window) {
        return pp_dataset_get_window(data, window, err);
    }
    PP_TRY(pp_require_spread(data->points, err));
    double bounds[6];
    pp_bounding_box(data->points, bounds);
    for (double *side = bounds; side < bounds + 2 * data->points.dim; side += 2) {
        if (side[1] - side[0] < PP_LEAST_SPREAD) {
            const double margin = pp_max(pp_spread(data->points) / 2, 1e-9 * fabs(side[0]));
            side[0] = pp_max(side[0] - margin, -PP_MAX_COORDINATE);
            side[1] = pp_min(side[1] + margin, PP_MAX_COORDINATE);
        }
    }
    return pp_window_create_box(bounds, data->points.dim, window, err);
}

/* Writes the range of each coordinate. Unless the window is known, a range leaves out a hundredth
 * of the points at either end, so that an outlier cannot squash the rest into a line. */
static pp_status find_spans(pp_arena *memory, const pp_dataset *data, const pp_result *result,
                            double *spans, pp_error *err)
{
    const size_t n = data->points.n;
    const bool whole =
        uses_grid(&result->model) || (data->window && !data->estimate) || n < FEWEST_TRIMMED;
    for (size_t j = 0; j < data->points.dim; j++) {
        double *column = pp_column_of(memory, data->points, j);
        if (!column) {
            return PP_FAIL_MEMORY(err);
        }
        const double side = result->window->bounds[2 * j + 1] - result->window->bounds[2 * j];
        spans[j] = side;
        if (!whole) {
            const double inner = pp_select(column, n, n - 2 - n / 100).value -
                                 pp_select(column, n, 1 + n / 100).value;
            if (inner > 1e-9 * side) { /* otherwise nearly all points share one value */
                spans[j] = inner;
            }
        }
    }
    return PP_OK;
}

static bool choose_standardising(size_t time, const double *spans, pp_result *result)
{
    const pp_model *model = &result->model;
    if (pp_model_is_given(model, "standardise") || time != PP_NO_TIME || uses_grid(model)) {
        return pp_model_size_or(model, "standardise", 1);
    }
    const double ratio = pp_max(spans[0] / spans[1], spans[1] / spans[0]);
    if (ratio > UNLIKE_SIDES) {
        pp_result_warn(
            result,
            "One coordinate spans %.3g times the other, so the axes were taken to differ "
            "in unit and scaled to a square. If they do not, set standardise to 0.",
            ratio);
    }
    return ratio > UNLIKE_SIDES;
}

/* With three coordinates, plane 0 pairs time with the first of the others, and plane 1 with the
 * second. */
static pp_plane_request request_plane(const pp_model *model, size_t dim, size_t time, size_t plane)
{
    const size_t space = plane + (plane >= time);
    pp_plane_request request = {.axes = {0, 1}, .as_recorded = uses_grid(model)};
    if (dim == 3) {
        request.axes[0] = pp_min_size(space, time);
        request.axes[1] = pp_max_size(space, time);
    }
    for (size_t j = 0; j < 2; j++) {
        const double given = pp_model_real_or(model, "resolution", -1);
        request.steps[j] = request.axes[j] == time && given != 0 ? -1 : given;
    }
    return request;
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    const size_t dim = data->points.dim;
    const size_t time_axis = pp_model_size_or(model, "time_axis", dim == 3 ? 3 : 0);
    PP_TRY(check_request(model, dim, time_axis, job->err));
    PP_TRY(pp_warn_of_remote_rows(job, memory, data, result));
    PP_TRY(choose_window(data, &result->window, job->err));
    const size_t time = time_axis > 0 ? time_axis - 1 : PP_NO_TIME;
    double spans[3] = {1, 1, 1};
    PP_TRY(find_spans(memory, data, result, spans, job->err));
    const bool standardise = choose_standardising(time, spans, result);
    const size_t count = dim - 1;
    pp_plane planes[2];
    double steps[3] = {0};
    pp_list lines = {.memory = memory};
    pp_list rejections = {.memory = memory};
    for (size_t i = 0; i < count; i++) {
        pp_plane_request request = request_plane(model, dim, time, i);
        for (size_t j = 0; j < 2; j++) {
            request.spans[j] = spans[standardise ? request.axes[j] : 0];
        }
        if (!request.as_recorded) {
            PP_TRY(pp_take_known_steps(job, memory, data, &request));
        }
        PP_TRY(pp_plane_build(job, memory, data, &request, result, &planes[i]));
        for (size_t j = 0; j < 2; j++) {
            steps[request.axes[j]] = planes[i].steps[j] * planes[i].scales[j];
        }
        pp_job_begin_stage(job, "searching", (double)i / (double)count,
                           (double)(i + 1) / (double)count);
        if (uses_grid(model)) {
            PP_TRY(pp_search_grid(job, memory, result, &planes[i], count, &lines, &rejections));
        } else {
            PP_TRY(pp_search_adaptive(job, memory, result, &planes[i], count, &lines));
        }
    }
    pp_warn_if_finished_early(job, "lines may have been missed", result);
    PP_TRY(pp_lines_report(memory, data, time, &lines, &rejections, result, job->err));
    *pp_result_ints(result, "time_axis") = (int64_t)time_axis;
    *pp_result_ints(result, "standardised") = standardise;
    for (size_t j = 0; j < dim; j++) {
        pp_result_reals(result, "resolutions")[j] = steps[j];
    }
    return PP_OK;
}

static const char *const searches[] = {"adaptive", "grid", NULL};
static const char *const sides[] = {"larger", "mean", NULL};

static const pp_option options[] = {
    PP_TEXT_OPTION("search", searches, "Strips fitted to the data, or the fixed ones of the paper"),
    PP_REAL_OPTION("error_rate", 0.05, 1e-300, 1,
                   "Greatest chance of any line in a pattern that has none"),
    PP_AUTOMATIC_OPTION(
        "time_axis", PP_TYPE_INT, 0, 3,
        "Which coordinate is time, from 1; if unset, the last of three and none of two"),
    PP_AUTOMATIC_OPTION(
        "standardise", PP_TYPE_FLAG, 0, 1,
        "Scale the axes to a square; if unset, when one is time or 12 times the other"),
    PP_REAL_OPTION("confidence", 0.95, 0.01, 0.999999, "Of the interval for a speed"),
    PP_RESOLUTION_OPTION,
    PP_REAL_OPTION("strip_width", 0.05, 1e-9, 4, "Grid: a, the width of a strip with its sides"),
    PP_REAL_OPTION("strip_length", 0.1, 1e-9, 4, "Grid: b, the length of a strip"),
    PP_REAL_OPTION("core_width", 0.001, 1e-9, 4, "Grid: c, the width of a strip's core"),
    PP_REAL_OPTION("u", 7, 0, 1e9, "Grid: how far a core's count must exceed what its sides imply"),
    PP_REAL_OPTION("v", 10, 0, 1e9, "Grid: the least count in a core"),
    PP_AUTOMATIC_OPTION("w", PP_TYPE_REAL, 0, 1e9,
                        "Grid: sets v to w times the log of the mean intensity"),
    PP_TEXT_OPTION("sides", sides, "Grid: which intensity of the two sides is used"),
    PP_INT_OPTION("grid_size", 20, 1, 10000, "Grid: centres along each axis"),
    PP_REAL_OPTION("angle_step", 1, 0.01, 180, "Grid: degrees between strips"),
    PP_DETECTOR_OPTIONS,
    PP_COMMON_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    PP_DETECTOR_FIELDS,
    {"segments", PP_TYPE_REAL, "features,2,dim",
     "The ends of each line, by total least squares; most significant first",
     .role = PP_ROLE_SEGMENT},
    {"p_values", PP_TYPE_REAL, "features", "Of each line, corrected for the whole search",
     .role = PP_ROLE_P_VALUE},
    {"planes", PP_TYPE_INT, "features,2", "The two coordinates in which it was found, from 1",
     .role = PP_ROLE_PLANE, .subject = "segments"},
    {"angles", PP_TYPE_REAL, "features",
     "Degrees from the first of them towards the second, 0 to 180", .role = PP_ROLE_PLAIN},
    {"lengths", PP_TYPE_REAL, "features", "Its length in that plane", .role = PP_ROLE_LENGTH},
    {"widths", PP_TYPE_REAL, "features", "Width of the strip that holds its members",
     .role = PP_ROLE_LENGTH},
    {"scatters", PP_TYPE_REAL, "features", "Root mean square distance of its members from it",
     .role = PP_ROLE_SCATTER},
    {"counts", PP_TYPE_INT, "features", "Its members", .role = PP_ROLE_COUNT},
    {"expected_counts", PP_TYPE_REAL, "features", "Members that the density beside it would give",
     .role = PP_ROLE_PLAIN},
    {"members", PP_TYPE_INT, "members", "The rows of the members, from 0, line after line",
     .role = PP_ROLE_ROW},
    {"kinds", PP_TYPE_TEXT, "features", "migration, simultaneous or stationary; without time, line",
     .role = PP_ROLE_PLAIN},
    {"speeds", PP_TYPE_REAL, "features",
     "Change of the other coordinate in unit time; 0 if simultaneous or without time",
     .role = PP_ROLE_PLAIN},
    {"speed_bounds", PP_TYPE_REAL, "features,2", "Confidence interval of the speed",
     .role = PP_ROLE_BOUNDS, .subject = "speeds"},
    {"confirmed_by", PP_TYPE_INT, "features",
     "The line of the other plane that has the same points, or 0", .role = PP_ROLE_PLAIN},
    {"time_axis", PP_TYPE_INT, "", "The coordinate that was taken as time, from 1, or 0",
     .role = PP_ROLE_TIME_AXIS},
    {"standardised", PP_TYPE_FLAG, "", "Whether the axes were scaled to a square",
     .role = PP_ROLE_PLAIN},
    {"resolutions", PP_TYPE_REAL, "dim", "The step over which each coordinate was spread, or 0",
     .role = PP_ROLE_LENGTH},
    {"n_strips", PP_TYPE_INT, "", "Grid: strips that reject", .role = PP_ROLE_PLAIN},
    {"strip_centres", PP_TYPE_REAL, "strips,2", "Grid: the centre of each, in its plane",
     .role = PP_ROLE_POSITION},
    {"strip_planes", PP_TYPE_INT, "strips,2", "Grid: the two coordinates of that plane, from 1",
     .role = PP_ROLE_PLANE, .subject = "strip_centres"},
    {"strip_angles", PP_TYPE_REAL, "strips", "Grid: its angle in the unit square, in degrees",
     .role = PP_ROLE_PLAIN},
    {"strip_counts", PP_TYPE_INT, "strips,3",
     "Grid: points in its core, its right side and its left", .role = PP_ROLE_PLAIN},
    {"strip_critical_counts", PP_TYPE_REAL, "strips", "Grid: what its core had to hold",
     .role = PP_ROLE_PLAIN},
    {0},
};

const pp_method pp_method_lines = {
    .name = "lines",
    .help = "Find alignments among scattered points, in the plane or in space and time",
    .options = options,
    .fields = fields,
    .fit = fit,
};
