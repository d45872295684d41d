#include "embedding/calls.h"

#include <stdio.h>

enum { MOST_CALLS = 600, USUAL_POINTS = 60, MOST_DIM = 10 };

const char *const window_kinds[WINDOW_KINDS] = {
    "box",          "unbiased-box", "principal-box", "ball",       "mean-ball",       "ellipsoid",
    "hull",         "tight-hull",   "known-box",     "known-ball", "known-ellipsoid", "known-hull",
    "known-polygon"};

static const recipe variants[] = {
    {"detect", "", .dim = 2, .n = 400, .weights = true, .rounded = true},
    {"detect", "scale=0.1 error_rate=1", .dim = 3, .n = 400},
    {"detect", "depth=1", .dim = 3, .n = 200, .errors = true},
    {"mixture", "bootstrap=4", .dim = 2},
    {"mixture", "bootstrap=3", .dim = 5, .weights = true},
    {"mixture", "", .dim = 2, .marks = true, .weights = true},
    {"mixture", "", .dim = 1},
    {"mixture", "max_features=0", .dim = 3, .window = "hull"},
    {"mixture", "max_features=0", .dim = 5, .window = "tight-hull"},
    {"mixture", "", .dim = MOST_DIM, .n = 150},
    {"mixture", "max_features=1", .dim = 2, .n = 20000},
    {"mixture", "alpha=0.1 volume=2", .dim = 2},
    {"mixture", "start_means=0.5,0.5", .dim = 2},
    {"dcm", "start_means=0.5,0.5 start_covariances=0.01,0,0,0.01 start_weights=0.4", .dim = 2},
    {"knn", "k=3", .dim = 2, .rounded = true},
    {"cells", "", .dim = 2, .rounded = true},
    {"voronoi", "neighbours=1 polygons=1", .dim = 2, .window = "known-polygon", .rounded = true},
    {"voronoi", "neighbours=1", .dim = 2, .n = 1100},
    {"segment", "classes=3", .dim = 2},
    {"segment", "prior_none=0 likelihood_weight=1", .dim = 2, .window = "known-hull",
     .marks = true},
    {"segment", "tiles=6", .dim = 2, .marks = true},
    {"lines", "time_axis=3", .dim = 3},
    {"lines", "", .dim = 2, .n = 200, .rounded = true},
    {"lines",
     "search=grid grid_size=5 angle_step=15 strip_width=0.4 strip_length=0.6 core_width=0.05 u=1 "
     "v=3",
     .dim = 2},
    {"lines", "search=grid sides=mean w=1", .dim = 2},
    {"uniformity", "test=volume placement=mean", .dim = 2},
    {"uniformity", "test=mst sampler=hull", .dim = 3},
    {"uniformity", "test=two-sample", .dim = 2, .marks = true},
    {"uniformity", "test=volume sequence=marginal", .dim = 3, .window = "known-box"},
    {"uniformity", "test=volume sequence=from-border", .dim = 2, .window = "known-polygon"},
    {"uniformity", "test=volume placement=random origins=2", .dim = 3, .window = "known-ball"},
    {"uniformity", "test=volume point=0.5,0.5", .dim = 2, .window = "known-hull"},
    {"uniformity", "test=quadrat", .dim = 2, .window = "known-polygon"},
    {"uniformity", "test=quadrat", .dim = 3, .window = "known-ball"},
    {"uniformity", "test=ripley", .dim = 2, .window = "known-polygon"},
    {"uniformity", "test=mst torus=1", .dim = 2, .window = "known-box"},
    {"uniformity", "test=mst sampler=heuristic", .dim = 3},
    {"uniformity", "max_points=30", .dim = 2, .rounded = true},
    {"uniformity", "", .dim = MOST_DIM},
};

static call calls[MOST_CALLS];
static size_t calls_made;
static call_list listed;

const pp_method *descriptor_at(size_t index)
{
    size_t methods = 0;
    while (pp_method_at(methods)) {
        methods++;
    }
    return index < methods ? pp_method_at(index) : pp_process_at(index - methods);
}

pp_status make_window(const char *kind, size_t dim, pp_window **out, pp_error *err)
{
    static const double holed[] = {0, 0, 1, 0, 1.2, 0.5, 1, 1, 0, 1, 0.7, 0.1, 0.9, 0.1, 0.9, 0.3};
    double centre[MOST_DIM];
    double bounds[2 * MOST_DIM] = {0};
    double matrix[MOST_DIM * MOST_DIM] = {0};
    double simplex[(MOST_DIM + 1) * MOST_DIM] = {0};
    for (size_t j = 0; j < dim; j++) {
        centre[j] = 0.5;
        bounds[2 * j + 1] = 1;
        matrix[j * dim + j] = 0.1 * (dim + j);
        simplex[j * dim + j] = 0.75 * dim;
    }
    if (strcmp(kind, "known-box") == 0) {
        return pp_window_create_box(bounds, dim, out, err);
    }
    if (strcmp(kind, "known-ball") == 0) {
        return pp_window_create_ball(centre, 0.7, dim, out, err);
    }
    if (strcmp(kind, "known-ellipsoid") == 0) {
        return pp_window_create_ellipsoid(centre, matrix, dim, out, err);
    }
    if (strcmp(kind, "known-hull") == 0) {
        return pp_window_create_hull(simplex, dim + 1, dim, out, err);
    }
    return pp_window_create_polygon(holed, (size_t[]){5, 3}, 2, out, err);
}

pp_status give_window(pp_dataset *data, const char *kind, pp_error *err)
{
    if (!strstr(kind, "known")) {
        return pp_dataset_estimate_window(data, kind, err);
    }
    pp_window *window = NULL;
    pp_status status = make_window(kind, pp_dataset_dim(data), &window, err);
    if (status == PP_OK) {
        status = pp_dataset_set_window(data, window, PP_OUTSIDE_LEAVE_OUT, err);
    }
    pp_window_destroy(window);
    return status;
}

/* Outlining a feature takes segment as long as a hundred other calls, so only the variants above
 * let it find one. Tests that have a formula use it in a known box, and simulate elsewhere. */
static const char *brief_options(recipe wanted)
{
    if (strcmp(wanted.method, "segment") == 0) {
        return "chains=2 draws=4 max_moves=200 prior_none=0.999999 likelihood_weight=0.05";
    }
    if (strcmp(wanted.method, "intensity") == 0) {
        return "chains=2 draws=4 max_moves=200";
    }
    if (strcmp(wanted.method, "uniformity") == 0) {
        const bool has_formula = wanted.window && strcmp(wanted.window, "known-box") == 0 &&
                                 strstr(wanted.options, "test=") &&
                                 !strstr(wanted.options, "ripley");
        return has_formula ? "" : "simulations=19 error_rate=0.2";
    }
    if (strstr("mixture dcm", wanted.method)) {
        return "max_features=2";
    }
    const pp_method *process = NULL;
    return pp_process_find(wanted.method, &process, NULL) == PP_OK ? "n=50" : "";
}

pp_model *model_for(recipe wanted)
{
    char options[300];
    (void)snprintf(options, sizeof options, "%s %s", brief_options(wanted), wanted.options);
    return model_with(wanted.method, options);
}

/* A narrow feature in clutter, so that each method has something to report. */
static pp_dataset *dataset_for(recipe wanted)
{
    const pp_points points = uniform_points(wanted.n ? wanted.n : USUAL_POINTS, wanted.dim, 1);
    const size_t members = points.n / 2;
    plant(points, (planted){0, members, 0.5, 0.5, 1, 0.08, 0.002});
    double *errors = SCRATCH(double, points.n *points.dim *points.dim);
    for (size_t i = 0; wanted.errors && i < members; i++) {
        coords_of(points)[3 * i + 2] = 0.4 + 0.2 * (double)i / (double)members;
        errors[9 * i] = errors[9 * i + 4] = errors[9 * i + 8] = 1e-6;
    }
    for (size_t i = 0; wanted.rounded && i < points.n * points.dim; i++) {
        coords_of(points)[i] = round(points.coords[i] * 32) / 32;
    }
    double *values = coords_of(uniform_points(points.n, 1, 2));
    for (size_t i = 0; i < points.n; i++) {
        values[i] = strstr(wanted.options, "two-sample") ? i % 2 : values[i] + (i < members);
    }
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_set_marks(data, wanted.marks ? values : NULL, points.n, NULL));
    assert_ok(pp_dataset_set_weights(data, wanted.weights ? values : NULL, points.n, NULL));
    assert_ok(pp_dataset_set_errors(data, wanted.errors ? errors : NULL, points.n, NULL));
    assert_ok(wanted.window ? give_window(data, wanted.window, NULL) : PP_OK);
    return data;
}

const call *make_call(recipe wanted)
{
    assert_true(calls_made < MOST_CALLS);
    call *added = &calls[calls_made++];
    *added = (call){.made_from = wanted, .model = model_for(wanted)};
    (void)snprintf(added->name, sizeof added->name, "%s [%s] in %zu dimensions, window %s",
                   wanted.method, wanted.options, wanted.dim,
                   wanted.window ? wanted.window : "unset");
    const pp_method *method = NULL;
    if (pp_method_find(wanted.method, &method, NULL) == PP_OK) {
        added->data = dataset_for(wanted);
    } else if (wanted.window) {
        assert_ok(make_window(wanted.window, wanted.dim, &added->window, NULL));
    } else {
        assert_ok(pp_model_set_int(added->model, "dim", (int64_t)wanted.dim, NULL));
    }
    return added;
}

static void add_setting(const pp_method *method, const pp_option *option, const char *value)
{
    enum { ROOM = 64 };
    char *options = SCRATCH(char, ROOM);
    (void)snprintf(options, ROOM, "%s=%s", pp_option_name(option), value);
    make_call((recipe){pp_method_name(method), options, .dim = 2});
    if (strcmp(pp_option_name(option), "test") == 0) {
        make_call((recipe){pp_method_name(method), options, .dim = 2, .window = "known-box"});
    }
}

static void add_descriptor(size_t index)
{
    const pp_method *method = descriptor_at(index);
    const bool is_process = !pp_method_at(index);
    const char *name = pp_method_name(method);
    make_call((recipe){name, "", .dim = 2});
    make_call((recipe){name, "", .dim = 3});
    make_call((recipe){name, "", .dim = 5});
    for (size_t kind = is_process ? KNOWN_KINDS : 0; kind < WINDOW_KINDS; kind++) {
        if (SANITIZED && (kind + index) % 4 != 0) { /* the methods share the kinds out */
            continue;
        }
        make_call((recipe){name, "", .dim = 2, .window = window_kinds[kind]});
    }
    make_call((recipe){name, "", .dim = 3, .window = "known-ball"});
    make_call((recipe){name, "", .dim = 3, .window = "known-hull"});
    for (size_t i = 0; pp_method_option_at(method, i); i++) {
        const pp_option *option = pp_method_option_at(method, i);
        if (pp_option_type(option) == PP_TYPE_FLAG) {
            add_setting(method, option, pp_option_default(option) == 0 ? "1" : "0");
        }
        for (size_t choice = 1; pp_option_choice_at(option, choice); choice++) {
            add_setting(method, option, pp_option_choice_at(option, choice));
        }
    }
}

call_list all_calls(void)
{
    if (!listed.items) {
        const size_t first = calls_made;
        for (size_t i = 0; descriptor_at(i); i++) {
            add_descriptor(i);
        }
        for (size_t i = 0; i < PP_COUNT_OF(variants); i++) {
            make_call(variants[i]);
        }
        listed = (call_list){calls + first, calls_made - first};
    }
    return listed;
}

int release_calls(void **state)
{
    for (size_t i = 0; i < calls_made; i++) {
        pp_model_destroy(calls[i].model);
        pp_dataset_destroy(calls[i].data);
        pp_window_destroy(calls[i].window);
    }
    return release_scratch(state);
}
