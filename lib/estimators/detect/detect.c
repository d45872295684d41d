#include "estimators/detect/detect.h"

#include "estimators/detect/input.h"
#include "estimators/detect/search/search.h"
#include "estimators/detect/stored.h"

#define DEFAULT_SCALE 0.25 /* of the window's side */

/* In working coordinates. */
static double choose_scale(const pp_model *model, const pp_frame *frame, pp_result *result)
{
    if (!pp_model_is_given(model, "scale")) {
        return DEFAULT_SCALE;
    }
    const double given = pp_model_real(model, "scale") / frame->unit;
    const double least = pp_least_scale(frame->dim);
    if (given < least) {
        pp_result_warn(result,
                       "The scale was raised to %.3g, the least for a window of this size. To use "
                       "a smaller one, fit a part of the window at a time.",
                       least * frame->unit);
    }
    return pp_max(given, least);
}

static pp_status interpret(pp_scene *scene, const pp_model *model, double points_per_weight,
                           pp_division *division)
{
    PP_TRY(pp_set_clutter_apart(scene, true));
    PP_TRY(pp_assemble_features(scene));
    PP_TRY(pp_divide_into_parts(scene, division));
    PP_TRY(pp_judge_features(scene, pp_model_real(model, "error_rate"),
                             pp_model_real(model, "min_points") / points_per_weight));
    PP_TRY(pp_measure_parts(division));
    PP_TRY(pp_settle_clutter(scene));
    return pp_fit_texture(scene->memory, scene->fit, &scene->texture);
}

/* Fills all the fields but those that come from labelling the points. */
static pp_status fit_intensity(const pp_job *job, pp_arena *memory, const pp_model *model,
                               const pp_dataset *data, pp_result *result)
{
    pp_job quiet = *job;
    quiet.quiet = true;
    pp_detect_input input;
    PP_TRY(pp_detect_prepare(&quiet, memory, data, result, &input));
    pp_intensity_fit state = {.job = &quiet, .errors = input.errors};
    pp_grid_build(memory, &input.frame, choose_scale(model, &input.frame, result), &state.grid);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(pp_fit_create(memory, input.points, input.weights, &state));
    bool converged = false;
    PP_TRY(pp_search_pieces(job, memory, &state, &converged));
    pp_job_begin_stage(job, "judging", 0.9, 0.95);
    pp_scene scene = {.fit = &state, .memory = memory};
    pp_division division;
    PP_TRY(interpret(&scene, model, input.points_per_weight, &division));
    PP_TRY(pp_detect_store(&division, &input, result, job->err));
    *pp_result_ints(result, "converged") = converged;
    return PP_OK;
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    if (data->points.dim < 2 || data->points.dim > PP_SPACE) {
        return PP_FAIL(job->err, PP_UNSUPPORTED,
                       "detect works in two or three dimensions, and these points have %zu: "
                       "choose two or three coordinates, or use knn or mixture",
                       data->points.dim);
    }
    if (pp_model_real(model, "depth") != 0 && data->points.dim != PP_SPACE) {
        return PP_FAIL(
            job->err, PP_INVALID_ARGUMENT,
            "depth says that the third coordinate is a depth, and these points have two: "
            "add the depths, or leave the option unset");
    }
    PP_TRY(fit_intensity(job, memory, model, data, result));
    pp_arena_release(memory); /* so that the fit and the labelling do not hold memory at once */
    pp_job_begin_stage(job, "labelling", 0.95, 1);
    return pp_detect_label(job, data, result);
}

static const pp_option options[] = {
    PP_REAL_OPTION("error_rate", 0.05, 0, 1, "Greatest expected share of false features"),
    PP_AUTOMATIC_OPTION("scale", PP_TYPE_REAL, 1e-60, 1e60,
                        "Width above which a structure counts as clutter"),
    PP_REAL_OPTION("min_points", 0, 0, 1e15, "Fewest points in a reported feature"),
    PP_FLAG_OPTION("depth", 0, "The third coordinate is a depth, positive downward"),
    PP_DETECTOR_OPTIONS,
    PP_COMMON_OPTIONS,
    {0},
};

/* clang-format off */
static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    PP_DETECTOR_FIELDS,
    {"part", PP_TYPE_INT, "rows", "The point's part, from 1; 0 is clutter", PP_ROLE_LABEL, "part_kinds"},
    {"clutter_intensity", PP_TYPE_REAL, "rows", "Clutter's points per unit volume at the point", .role = PP_ROLE_CLUTTER_INTENSITY},
    {"q_values", PP_TYPE_REAL, "features", "The least error rate that would report the feature", .role = PP_ROLE_P_VALUE},
    {"log_evidences", PP_TYPE_REAL, "features", "Log of its Bayes factor against clutter alone", .role = PP_ROLE_PLAIN},
    {"counts", PP_TYPE_INT, "features", "Rows labelled as the feature's", .role = PP_ROLE_COUNT},
    {"contrasts", PP_TYPE_REAL, "features", "How many times as dense as its surroundings it is", .role = PP_ROLE_PLAIN},
    {"centres", PP_TYPE_REAL, "features,dim", "The mean of its points", .role = PP_ROLE_POSITION},
    {"n_parts", PP_TYPE_INT, "", "Parts of all the features", .role = PP_ROLE_PLAIN},
    {"part_features", PP_TYPE_INT, "parts", "The feature that the part belongs to", .role = PP_ROLE_LABEL},
    {"part_kinds", PP_TYPE_TEXT, "parts", "spot, curve, sheet or region", .role = PP_ROLE_PLAIN},
    {"part_counts", PP_TYPE_INT, "parts", "Rows labelled as the part's", .role = PP_ROLE_COUNT},
    {"part_centres", PP_TYPE_REAL, "parts,dim", "The mean of the part's points", .role = PP_ROLE_POSITION},
    {"strikes", PP_TYPE_REAL, "parts", "Degrees clockwise from north, or from the second axis", PP_ROLE_STRIKE, "part_centres"},
    {"strikes_se", PP_TYPE_REAL, "parts", "Its standard error", PP_ROLE_STANDARD_ERROR, "strikes"},
    {"dips", PP_TYPE_REAL, "parts", "Degrees below the horizontal: a sheet's dip, or else the plunge", PP_ROLE_DIP, "strikes"},
    {"dips_se", PP_TYPE_REAL, "parts", "Its standard error", PP_ROLE_STANDARD_ERROR, "dips"},
    {"lengths", PP_TYPE_REAL, "parts", "Along the curve, the strike of the sheet, or the longest axis", .role = PP_ROLE_LENGTH},
    {"lengths_se", PP_TYPE_REAL, "parts", "Its standard error", PP_ROLE_STANDARD_ERROR, "lengths"},
    {"widths", PP_TYPE_REAL, "parts", "Down the dip of a sheet, or else across the part", .role = PP_ROLE_LENGTH},
    {"widths_se", PP_TYPE_REAL, "parts", "Its standard error", PP_ROLE_STANDARD_ERROR, "widths"},
    {"thicknesses", PP_TYPE_REAL, "parts", "Standard deviation of the points about it, net of location errors", .role = PP_ROLE_SCATTER},
    {"thicknesses_se", PP_TYPE_REAL, "parts", "Its standard error", PP_ROLE_STANDARD_ERROR, "thicknesses"},
    {"trace_sizes", PP_TYPE_INT, "parts", "Vertices of the part's trace; 0 unless it is a curve", PP_ROLE_PATH_SIZE, "trace_points"},
    {"trace_points", PP_TYPE_REAL, "trace_vertices,dim", "The traces, one after another. A closed one ends at its first vertex", .role = PP_ROLE_POSITION},
    {"outline_sizes", PP_TYPE_INT, "parts", "Vertices of the part's outline; 0 unless it is a sheet", PP_ROLE_RING_SIZE, "outline_points"},
    {"outline_points", PP_TYPE_REAL, "outline_vertices,dim", "The outlines, one after another", .role = PP_ROLE_POSITION},
    {"mesh_points", PP_TYPE_REAL, "mesh_vertices,dim", "Vertices of the sheets' meshes", .role = PP_ROLE_POSITION},
    {"mesh_triangles", PP_TYPE_INT, "triangles,3", "Each triangle's vertices, from 0", PP_ROLE_TRIANGLE, "mesh_points"},
    {"triangle_parts", PP_TYPE_INT, "triangles", "The part that the triangle belongs to", PP_ROLE_LABEL, "part_kinds"},
    {"clutter_range", PP_TYPE_REAL, "2", "The clutter's intensity lies within these over 90 % of the window", .role = PP_ROLE_INTENSITY},
    {"scale", PP_TYPE_REAL, "", "The scale that was used", .role = PP_ROLE_LENGTH},
    {"converged", PP_TYPE_FLAG, "", "Whether the search ran to its end", .role = PP_ROLE_PLAIN},
    {"piece_weights", PP_TYPE_REAL, "pieces", "Points in each term of the intensity", .role = PP_ROLE_PLAIN},
    {"piece_means", PP_TYPE_REAL, "pieces,dim", "The piece's mean", .role = PP_ROLE_POSITION},
    {"piece_axes", PP_TYPE_REAL, "pieces,dim,dim", "Its principal axes, the longest first", PP_ROLE_DIRECTION, "piece_means"},
    {"piece_scatters", PP_TYPE_REAL, "pieces,dim", "Its standard deviations along those axes", .role = PP_ROLE_LENGTH},
    {"piece_flatness", PP_TYPE_REAL, "pieces,dim", "The share of it that lies under a flat top, along each axis", .role = PP_ROLE_SHARE},
    {"piece_parts", PP_TYPE_INT, "pieces", "Its part, or 0 if it shapes the clutter", PP_ROLE_LABEL, "part_kinds"},
    {"trend_sizes", PP_TYPE_INT, "dim", "Nodes of the clutter's trend along each axis of the window's box", .role = PP_ROLE_PLAIN},
    {"trend_intensities", PP_TYPE_REAL, "nodes", "The trend at its nodes, the first axis running fastest", .role = PP_ROLE_INTENSITY},
    {"trend_depth_factors", PP_TYPE_REAL, "layers", "With depths, what multiplies the trend in equal layers from the top", .role = PP_ROLE_PLAIN},
    {"texture_share", PP_TYPE_REAL, "", "The share of the intensity that kernels on the points give, or 0", .role = PP_ROLE_SHARE},
    {"texture_weights", PP_TYPE_REAL, "kernels", "Points in each of those kernels", .role = PP_ROLE_PLAIN},
    {"texture_means", PP_TYPE_REAL, "kernels,dim", "The kernel's mean", .role = PP_ROLE_POSITION},
    {"texture_scatters", PP_TYPE_REAL, "kernels", "Its standard deviation", .role = PP_ROLE_LENGTH},
    {"fixed_depths", PP_TYPE_REAL, "defaults", "Depths that look like defaults. Points at them are clutter", .role = PP_ROLE_PLAIN},
    {0},
};

static const pp_field predictions[] = {
    {"probability", PP_TYPE_REAL, "rows", "Probability that a point here belongs to a feature", .role = PP_ROLE_PROBABILITY},
    {"label", PP_TYPE_INT, "rows", "The feature of a point here, or 0 for clutter", .role = PP_ROLE_LABEL},
    {"part", PP_TYPE_INT, "rows", "The part of a point here, or 0 for clutter", .role = PP_ROLE_LABEL},
    {"intensity", PP_TYPE_REAL, "rows", "Points per unit volume", .role = PP_ROLE_INTENSITY},
    {"clutter_intensity", PP_TYPE_REAL, "rows", "The clutter's points per unit volume", .role = PP_ROLE_CLUTTER_INTENSITY},
    {0},
};
/* clang-format on */

const pp_method pp_method_detect = {
    .name = "detect",
    .help = "Find features of any shape in uneven clutter, with no tuning. Start here",
    .options = options,
    .fields = fields,
    .predictions = predictions,
    .takes_weights = true,
    .takes_errors = true,
    .fit = fit,
    .predict = pp_detect_predict,
    .sample = pp_detect_sample,
    .is_usable = pp_detect_is_usable,
};
