#include "estimators/detect/stored.h"

#include <math.h>
#include <string.h>

/* A piece fits points in the window, so less of it than this is inside only by a probe's bad luck.
 */
#define LEAST_SHARE_INSIDE 0.25

/* About what share of the piece lies in the window, from points at `along` evenly spaced quantiles
 * on each axis. */
static double share_inside(const pp_frame *frame, const pp_piece *piece, size_t along)
{
    const size_t probes = along * along * (piece->dim == 2 ? 1 : along);
    size_t inside = 0;
    for (size_t probe = 0; probe < probes; probe++) {
        double shares[PP_SPACE] = {0};
        double point[PP_SPACE] = {0};
        for (size_t j = 0, rest = probe; j < piece->dim; j++, rest /= along) {
            shares[j] = ((double)(rest % along) + 0.5) / (double)along;
        }
        pp_piece_quantile(piece, shares, point);
        inside += pp_frame_contains(frame, point);
    }
    return pp_max((double)inside / (double)probes, LEAST_SHARE_INSIDE);
}

/* A piece's count is of points in the window, so its weight makes up for what lies outside. */
static void store_pieces(const pp_intensity_fit *fit, double points_per_weight, pp_result *result)
{
    const size_t dim = fit->dim;
    const pp_frame *frame = &fit->grid.frame;
    double *means = pp_result_reals(result, "piece_means");
    double *axes = pp_result_reals(result, "piece_axes");
    double *sds = pp_result_reals(result, "piece_scatters");
    for (size_t k = 0; k < fit->pieces.count; k++) {
        const pp_piece *piece = &pp_fit_pieces(fit)[k];
        pp_result_reals(result, "piece_weights")[k] =
            points_per_weight * piece->count / share_inside(frame, piece, dim == 2 ? 16 : 8);
        pp_result_ints(result, "piece_parts")[k] = piece->part;
        pp_frame_leave(frame, piece->mean, means + k * dim);
        for (size_t i = 0; i < dim; i++) {
            pp_result_reals(result, "piece_flatness")[k * dim + i] =
                piece->flatness[i] / (piece->flatness[i] + PP_ROOT_TWO_PI / 2);
            sds[k * dim + i] = frame->unit * piece->sds[i];
            memcpy(axes + (k * dim + i) * dim, piece->axes[i], dim * sizeof *axes);
        }
    }
}

static void store_texture(const pp_texture *texture, const pp_frame *frame,
                          double points_per_weight, pp_result *result)
{
    double *weights = pp_result_reals(result, "texture_weights");
    double *means = pp_result_reals(result, "texture_means");
    double *sds = pp_result_reals(result, "texture_scatters");
    *pp_result_reals(result, "texture_share") = texture->share;
    for (size_t k = 0; k < texture->count; k++) {
        const pp_piece *kernel = &texture->kernels[k];
        /* The kernels are many and few are near an edge, so rough shares serve. */
        weights[k] = points_per_weight * kernel->count / share_inside(frame, kernel, 3);
        pp_frame_leave(frame, kernel->mean, means + k * frame->dim);
        sds[k] = frame->unit * kernel->sds[0];
    }
}

static void store_trend(const pp_intensity_fit *fit, double points_per_weight, pp_result *result)
{
    double *values = pp_result_reals(result, "trend_intensities");
    for (size_t node = 0; node < pp_trend_nodes(&fit->trend); node++) {
        values[node] = points_per_weight * fit->trend.values[node] / fit->grid.frame.window->volume;
    }
    for (size_t j = 0; j < fit->dim; j++) {
        pp_result_ints(result, "trend_sizes")[j] = (int64_t)fit->trend.sizes[j];
    }
    if (fit->trend.layers) {
        memcpy(pp_result_reals(result, "trend_depth_factors"), fit->trend.layers,
               PP_LAYERS * sizeof(double));
    }
}

static void store_findings(const pp_scene *scene, pp_result *result)
{
    const pp_frame *frame = &scene->fit->grid.frame;
    *pp_result_ints(result, "n_features") = (int64_t)scene->feature_count;
    for (size_t f = 0; f < scene->feature_count; f++) {
        pp_result_reals(result, "q_values")[f] = scene->features[f].q_value;
        pp_result_reals(result, "log_evidences")[f] = scene->features[f].log_evidence;
        pp_result_reals(result, "contrasts")[f] = scene->features[f].contrast;
        pp_frame_leave(frame, scene->features[f].centre,
                       pp_result_reals(result, "centres") + f * frame->dim);
    }
}

pp_status pp_detect_store(const pp_division *division, const pp_detect_input *input,
                          pp_result *result, pp_error *err)
{
    const pp_scene *scene = division->scene;
    const pp_intensity_fit *fit = scene->fit;
    const double points_per_weight = input->points_per_weight;
    const pp_extent extents[] = {{"features", scene->feature_count},
                                 {"parts", division->parts.count},
                                 {"trace_vertices", division->trace_points.count},
                                 {"outline_vertices", division->outline_points.count},
                                 {"mesh_vertices", division->mesh_points.count},
                                 {"triangles", division->facets.count},
                                 {"layers", fit->trend.layers ? PP_LAYERS : 0},
                                 {"kernels", scene->texture.count},
                                 {"defaults", input->fixed_depths.count},
                                 {"pieces", fit->pieces.count},
                                 {"nodes", pp_trend_nodes(&fit->trend)},
                                 {0}};
    PP_TRY(pp_result_allocate(result, extents, err));
    store_pieces(fit, points_per_weight, result);
    store_trend(fit, points_per_weight, result);
    store_texture(&scene->texture, &fit->grid.frame, points_per_weight, result);
    store_findings(scene, result);
    pp_detect_store_parts(division, result);
    for (size_t i = 0; i < input->fixed_depths.count; i++) {
        pp_result_reals(result, "fixed_depths")[i] = ((const double *)input->fixed_depths.items)[i];
    }
    for (size_t end = 0; end < 2; end++) {
        pp_result_reals(result, "clutter_range")[end] =
            points_per_weight * scene->clutter_range[end] / result->window->volume;
    }
    *pp_result_reals(result, "scale") = fit->grid.scale * fit->grid.frame.unit;
    return PP_OK;
}

static void load_pieces(const pp_result *result, pp_stored_fit *fit)
{
    const size_t dim = result->dim;
    const double *weights = pp_result_reals(result, "piece_weights");
    const double *means = pp_result_reals(result, "piece_means");
    const double *axes = pp_result_reals(result, "piece_axes");
    const double *sds = pp_result_reals(result, "piece_scatters");
    const int64_t *parts = pp_result_ints(result, "piece_parts");
    const int64_t *features = pp_result_ints(result, "part_features");
    for (size_t k = 0; k < fit->count; k++) {
        pp_piece *piece = &fit->pieces[k];
        *piece = (pp_piece){.dim = dim, .count = weights[k], .part = (uint32_t)parts[k]};
        piece->feature = parts[k] ? (uint32_t)features[parts[k] - 1] : 0;
        pp_frame_enter(&fit->frame, means + k * dim, piece->mean);
        for (size_t i = 0; i < dim; i++) {
            const double top = pp_result_reals(result, "piece_flatness")[k * dim + i];
            piece->flatness[i] = PP_ROOT_TWO_PI / 2 * top / (1 - top);
            piece->sds[i] = sds[k * dim + i] / fit->frame.unit;
            memcpy(piece->axes[i], axes + (k * dim + i) * dim, dim * sizeof *axes);
        }
        pp_piece_set_peak(piece);
    }
}

pp_status pp_detect_load(pp_arena *memory, const pp_result *result, pp_stored_fit *fit,
                         pp_error *err)
{
    const pp_array *values = pp_result_array(result, "trend_intensities");
    *fit = (pp_stored_fit){.frame = pp_frame_of(result->window),
                           .trend = {.dim = result->dim, .sizes = {1, 1, 1}},
                           .count = pp_result_array(result, "piece_weights")->count,
                           .threshold = pp_model_real(&result->model, "threshold"),
                           .fixed_depths = pp_result_reals(result, "fixed_depths"),
                           .fixed_count = pp_result_array(result, "fixed_depths")->count};
    if (pp_result_array(result, "trend_depth_factors")->count > 0) {
        fit->trend.layers = pp_result_reals(result, "trend_depth_factors");
    }
    fit->pieces = PP_NEW(memory, pp_piece, fit->count);
    fit->trend.values = PP_NEW(memory, double, values->count);
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    for (size_t j = 0; j < result->dim; j++) {
        fit->trend.sides[j] = fit->frame.sides[j];
        fit->trend.sizes[j] = (size_t)pp_result_ints(result, "trend_sizes")[j];
    }
    for (size_t node = 0; node < values->count; node++) {
        fit->trend.values[node] = ((const double *)values->items)[node] * result->window->volume;
    }
    load_pieces(result, fit);
    return PP_OK;
}

pp_status pp_detect_load_texture(pp_arena *memory, const pp_result *result, pp_stored_fit *fit,
                                 pp_error *err)
{
    const size_t count = pp_result_array(result, "texture_weights")->count;
    const double *weights = pp_result_reals(result, "texture_weights");
    const double *means = pp_result_reals(result, "texture_means");
    const double *sds = pp_result_reals(result, "texture_scatters");
    fit->texture = (pp_texture){pp_clamp(*pp_result_reals(result, "texture_share"), 0, 1),
                                PP_NEW(memory, pp_piece, count), count};
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    for (size_t k = 0; k < count; k++) {
        double mean[PP_SPACE] = {0};
        pp_frame_enter(&fit->frame, means + k * result->dim, mean);
        fit->texture.kernels[k] =
            pp_piece_round(result->dim, weights[k], mean, sds[k] / fit->frame.unit);
    }
    return PP_OK;
}

static bool ints_lie_in(const pp_result *result, const char *field, int64_t least, size_t most)
{
    const int64_t *values = pp_result_ints(result, field);
    for (size_t i = 0; i < pp_result_array(result, field)->count; i++) {
        if (values[i] < least || (uint64_t)values[i] > most) {
            return false;
        }
    }
    return true;
}

static bool reals_are_positive(const pp_result *result, const char *field)
{
    const double *values = pp_result_reals(result, field);
    for (size_t i = 0; i < pp_result_array(result, field)->count; i++) {
        if (!(values[i] > 0)) {
            return false;
        }
    }
    return true;
}

static bool depths_are_usable(const pp_result *result)
{
    const size_t layers = pp_result_array(result, "trend_depth_factors")->count;
    if (layers == 0) {
        return pp_result_array(result, "fixed_depths")->count == 0;
    }
    return layers == PP_LAYERS && result->dim == PP_SPACE &&
           reals_are_positive(result, "trend_depth_factors");
}

bool pp_detect_is_usable(const pp_result *result)
{
    const size_t nodes = pp_result_array(result, "trend_intensities")->count;
    if (!result->window || result->dim < 2 || result->dim > PP_SPACE ||
        !ints_lie_in(result, "trend_sizes", 1, nodes)) {
        return false;
    }
    double product = 1;
    for (size_t j = 0; j < result->dim; j++) {
        product *= (double)pp_result_ints(result, "trend_sizes")[j];
    }
    const pp_array *flatness = pp_result_array(result, "piece_flatness");
    for (size_t i = 0; i < flatness->count; i++) {
        const double value = ((const double *)flatness->items)[i];
        if (value < 0 || value >= 1) {
            return false;
        }
    }
    return product == (double)nodes && depths_are_usable(result) &&
           ints_lie_in(result, "piece_parts", 0, pp_result_array(result, "part_features")->count) &&
           ints_lie_in(result, "part_features", 1, pp_result_array(result, "q_values")->count) &&
           reals_are_positive(result, "trend_intensities") &&
           reals_are_positive(result, "piece_weights") &&
           reals_are_positive(result, "texture_weights") &&
           reals_are_positive(result, "piece_scatters");
}
