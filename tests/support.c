#include "support.h"

#include "geometry/shapes/polygon.h"

#include <stdio.h>

static pp_arena arena;

typedef struct kept_result {
    pp_result *result;
    struct kept_result *older;
} kept_result;

static kept_result *newest_result;

void check_between(double value, double low, double high, const char *file, int line)
{
    if (!(value >= low && value <= high)) {
        print_error("%.17g is not in [%.17g, %.17g]\n", value, low, high);
        _fail(file, line);
    }
}

void check_mentions(const char *text, const char *part, const char *file, int line)
{
    if (!strstr(text, part)) {
        print_error("\"%s\" does not mention \"%s\"\n", text, part);
        _fail(file, line);
    }
}

void *scratch(size_t count, size_t size)
{
    void *memory = pp_arena_alloc(&arena, count, size);
    if (!memory) {
        abort();
    }
    return memory;
}

pp_arena *scratch_arena(void)
{
    return &arena;
}

int release_scratch(void **state)
{
    (void)state;
    for (; newest_result; newest_result = newest_result->older) {
        pp_result_destroy(newest_result->result);
    }
    pp_arena_release(&arena);
    return 0;
}

double *coords_of(pp_points points)
{
    return (double *)points.coords;
}

pp_points uniform_points(size_t n, size_t dim, uint64_t seed)
{
    pp_random random = pp_random_stream(seed, PP_RANDOM_TESTS, 0);
    double *coords = SCRATCH(double, n *dim);
    for (size_t i = 0; i < n * dim; i++) {
        coords[i] = pp_random_uniform(&random);
    }
    return (pp_points){coords, n, dim};
}

pp_points lattice_points(size_t side, size_t dim)
{
    const size_t n = (size_t)round(pow((double)side, (double)dim));
    double *coords = SCRATCH(double, n *dim);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0, rest = i; j < dim; j++, rest /= side) {
            coords[i * dim + j] = (double)(rest % side);
        }
    }
    return (pp_points){coords, n, dim};
}

pp_points moved_points(pp_points points, double scale, double offset)
{
    double *coords = SCRATCH(double, points.n *points.dim);
    for (size_t i = 0; i < points.n * points.dim; i++) {
        coords[i] = points.coords[i] * scale + offset;
    }
    return (pp_points){coords, points.n, points.dim};
}

void plant(pp_points points, planted feature)
{
    plant_afresh(points, feature, 1);
}

void plant_afresh(pp_points points, planted feature, uint32_t seed)
{
    pp_random random = pp_random_stream(feature.first, PP_RANDOM_TESTS, seed);
    for (size_t i = feature.first; i < feature.first + feature.count; i++) {
        double *point = coords_of(points) + i * points.dim;
        const double along = feature.along * pp_random_normal(&random);
        const double across = feature.across * pp_random_normal(&random);
        point[0] = feature.x + along * cos(feature.angle) - across * sin(feature.angle);
        if (points.dim > 1) {
            point[1] = feature.y + along * sin(feature.angle) + across * cos(feature.angle);
        }
        for (size_t j = 2; j < points.dim; j++) {
            point[j] = 0.5 + feature.across * pp_random_normal(&random);
        }
    }
}

pp_points real_points(const char *name, size_t dim)
{
    enum { MOST_ROWS = 20000 };
    char line[4096];
    const char *folder = getenv("POINTPROC_DATA");
    (void)snprintf(line, sizeof line, "%s/%s", folder ? folder : ".", name);
    FILE *in = fopen(line, "r");
    if (!in) {
        /* summary.py reports this line with the name of the case. */
        print_message("[  REASON  ] cannot open %.900s; POINTPROC_DATA names the folder\n", line);
        skip();
        return (pp_points){0};
    }
    double *coords = SCRATCH(double, MOST_ROWS *dim);
    size_t n = 0;
    assert_non_null(fgets(line, sizeof line, in));
    for (; n < MOST_ROWS && fgets(line, sizeof line, in); n++) {
        char *at = line;
        for (size_t j = 0; j < dim; j++) {
            coords[n * dim + j] = strtod(at + strspn(at, ",\""), &at);
        }
    }
    (void)fclose(in);
    return (pp_points){coords, n, dim};
}

pp_model *model_with(const char *method, const char *options)
{
    pp_model *model = NULL;
    assert_ok(pp_model_create(method, &model, NULL));
    char name[64];
    char value[128];
    for (int used = 0; sscanf(options, " %63[^=]=%127s%n", name, value, &used) == 2;
         options += used) {
        char *end = NULL;
        double numbers[64] = {strtod(value, &end)};
        size_t count = 1;
        while (*end == ',') {
            numbers[count++] = strtod(end + 1, &end);
        }
        if (*end) {
            assert_ok(pp_model_set_text(model, name, value, NULL));
        } else if (count > 1) {
            assert_ok(pp_model_set_reals(model, name, numbers, count, NULL));
        } else {
            assert_ok(pp_model_set_real(model, name, numbers[0], NULL));
        }
    }
    return model;
}

pp_dataset *dataset_of(pp_points points)
{
    pp_dataset *data = NULL;
    assert_ok(pp_dataset_create(points.coords, points.n, points.dim, &data, NULL));
    return data;
}

pp_status try_fit(const char *method, const char *options, pp_points points, pp_result **result,
                  pp_error *err)
{
    pp_dataset *data = dataset_of(points);
    pp_model *model = model_with(method, options);
    const pp_status status = pp_model_fit(model, data, NULL, result, err);
    pp_model_destroy(model);
    pp_dataset_destroy(data);
    return status;
}

static const pp_result *run(const char *method, const char *options, const pp_dataset *data,
                            const pp_window *window)
{
    kept_result *kept = SCRATCH(kept_result, 1);
    kept->older = newest_result;
    newest_result = kept;
    pp_error err;
    pp_model *model = model_with(method, options);
    if (data ? pp_model_fit(model, data, NULL, &kept->result, &err)
             : pp_simulate(model, window, NULL, &kept->result, &err)) {
        fail_msg("%s", err.message);
    }
    pp_model_destroy(model);
    return kept->result;
}

const pp_result *fit_dataset(const char *method, const char *options, const pp_dataset *data)
{
    return run(method, options, data, NULL);
}

const pp_result *simulate(const char *process, const char *options, const pp_window *window)
{
    return run(process, options, NULL, window);
}

pp_points simulated_points(const char *process, const char *options, const pp_window *window)
{
    const pp_result *result = simulate(process, options, window);
    return (pp_points){reals_of(result, "points"), count_of(result, "truth"),
                       (size_t)value_of(result, "dim")};
}

pp_window *unit_box(size_t dim)
{
    double *bounds = SCRATCH(double, 2 * dim);
    for (size_t j = 0; j < dim; j++) {
        bounds[2 * j + 1] = 1;
    }
    pp_window *window = NULL;
    assert_ok(pp_window_create_box(bounds, dim, &window, NULL));
    return window;
}

pp_window *frame_window(double offset)
{
    const double rings[] = {0, 0, 1, 0, 1, 1, 0, 1, 0.25, 0.25, 0.75, 0.25, 0.75, 0.75, 0.25, 0.75};
    pp_window *window = NULL;
    assert_ok(pp_window_create_polygon(moved_points((pp_points){rings, 8, 2}, 1, offset).coords,
                                       (size_t[]){4, 4}, 2, &window, NULL));
    return window;
}

double chi_squared(const double *counts, const double *weights, size_t cells)
{
    double n = 0;
    double total = 0;
    for (size_t i = 0; i < cells; i++) {
        n += counts[i];
        total += weights[i];
    }
    double sum = 0;
    for (size_t i = 0; i < cells; i++) {
        const double expected = n * weights[i] / total;
        sum += (counts[i] - expected) * (counts[i] - expected) / fmax(expected, 1e-9);
    }
    return sum;
}

const pp_result *fit(const char *method, const char *options, pp_points points)
{
    pp_dataset *data = dataset_of(points);
    const pp_result *result = fit_dataset(method, options, data);
    pp_dataset_destroy(data);
    return result;
}

double value_of(const pp_result *result, const char *field)
{
    double value = 0;
    assert_ok(pp_result_get_real(result, field, &value, NULL));
    return value;
}

const double *reals_of(const pp_result *result, const char *field)
{
    const double *values = NULL;
    size_t count = 0;
    assert_ok(pp_result_get_reals(result, field, &values, &count, NULL));
    return values;
}

const int64_t *ints_of(const pp_result *result, const char *field)
{
    const int64_t *values = NULL;
    size_t count = 0;
    assert_ok(pp_result_get_ints(result, field, &values, &count, NULL));
    return values;
}

size_t count_of(const pp_result *result, const char *field)
{
    const size_t *extents = NULL;
    size_t rank = 0;
    size_t count = 1;
    assert_ok(pp_result_get_shape(result, field, &extents, &rank, NULL));
    for (size_t i = 0; i < rank; i++) {
        count *= extents[i];
    }
    return count;
}

const double *ring_areas(const pp_result *result)
{
    const double *ring = reals_of(result, "ring_points");
    const int64_t *sizes = ints_of(result, "ring_sizes");
    const size_t count = count_of(result, "ring_sizes");
    double *areas = SCRATCH(double, count);
    for (size_t i = 0; i < count; ring += 2 * sizes[i++]) {
        areas[i] = pp_ring_area(ring, (size_t)sizes[i]);
    }
    return areas;
}

bool warns_of(const pp_result *result, const char *part)
{
    const char *const *warnings = NULL;
    size_t count = 0;
    assert_ok(pp_result_get_texts(result, "warnings", &warnings, &count, NULL));
    while (count > 0 && !strstr(warnings[count - 1], part)) {
        count--;
    }
    return count > 0;
}

void assert_same_results(const pp_result *a, const pp_result *b)
{
    for (size_t i = 0; pp_method_field_at(pp_result_method(a), i); i++) {
        const pp_field *field = pp_method_field_at(pp_result_method(a), i);
        const char *name = pp_field_name(field);
        const size_t count = count_of(a, name);
        assert_int_equal(count, count_of(b, name));
        if (pp_field_type(field) == PP_TYPE_REAL) {
            assert_memory_equal(reals_of(a, name), reals_of(b, name), count * sizeof(double));
        } else if (pp_field_type(field) != PP_TYPE_TEXT) {
            assert_memory_equal(ints_of(a, name), ints_of(b, name), count * sizeof(int64_t));
        }
    }
}

const pp_result *fit_in(const char *method, const char *options, pp_points points,
                        const pp_window *window)
{
    pp_dataset *data = dataset_of(points);
    assert_ok(window ? pp_dataset_set_window(data, window, PP_OUTSIDE_REFUSE, NULL) : PP_OK);
    const pp_result *result = fit_dataset(method, options, data);
    pp_dataset_destroy(data);
    return result;
}

const char *text_of(const pp_result *result, const char *field, size_t index)
{
    const char *const *texts = NULL;
    size_t count = 0;
    assert_ok(pp_result_get_texts(result, field, &texts, &count, NULL));
    assert_true(index < count);
    return texts[index];
}
