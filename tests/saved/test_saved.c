#include "support.h"

#include "handles/result.h"
#include "handles/saved/format.h"
#include "runtime/names.h"

typedef struct {
    uint8_t *bytes;
    size_t size;
} saved;

static saved save(const pp_result *result, const char *note)
{
    saved self = {NULL, 0};
    assert_ok(pp_result_to_bytes(result, note, NULL, 0, &self.size, NULL));
    self.bytes = SCRATCH(uint8_t, self.size + 1);
    assert_int_equal(pp_result_to_bytes(result, note, self.bytes, self.size - 1, &self.size, NULL),
                     PP_INVALID_ARGUMENT);
    assert_ok(pp_result_to_bytes(result, note, self.bytes, self.size, &self.size, NULL));
    return self;
}

static pp_points pattern(size_t dim)
{
    const pp_points points = uniform_points(240, dim, 3);
    plant(points, (planted){0, 120, 0.5, 0.5, 0.4, 0.1, 0.01});
    return points;
}

static void assert_same_predictions(const pp_result *a, const pp_result *b, size_t dim)
{
    const pp_points places = uniform_points(100, dim, 4);
    for (size_t q = 0; pp_method_prediction_at(pp_result_method(a), q); q++) {
        const char *name = pp_field_name(pp_method_prediction_at(pp_result_method(a), q));
        double values[2][100] = {{0}};
        assert_int_equal(
            pp_result_predict(a, name, places.coords, 100, dim, NULL, values[0], NULL),
            pp_result_predict(b, name, places.coords, 100, dim, NULL, values[1], NULL));
        assert_memory_equal(values[0], values[1], sizeof values[0]);
    }
}

/* The caller releases the copy. */
static pp_result *round_trip(const pp_result *result)
{
    const saved first = save(result, "a note");
    pp_result *copy = NULL;
    pp_error err;
    if (pp_result_from_bytes(first.bytes, first.size, &copy, &err) != PP_OK) {
        fail_msg("%s: %s", pp_method_name(pp_result_method(result)), err.message);
    }
    assert_string_equal(pp_result_note(copy), "a note");
    assert_int_equal(save(copy, NULL).size, first.size);
    assert_same_results(result, copy);
    assert_same_predictions(result, copy, (size_t)value_of(result, "dim"));
    return copy;
}

TEST(every_method_and_process_comes_back_whole)
{
    static const struct {
        const char *method, *options;
        size_t dim;
    } cases[] = {
        {"mixture", "threshold=0.2 covariance=auto criterion=icl bootstrap=5 memberships=1", 2},
        {"mixture", "max_features=0", 5},
        {"detect", "", 2},
        {"detect", "", 3},
        {"dcm", "", 3},
        {"knn", "", 1},
        {"cells", "", 2},
        {"cells", "", 3},
        {"segment", "max_moves=2000 credibility=0.5 classes=3", 2},
        {"intensity", "max_moves=2000", 2},
        {"lines", "", 3},
        {"lines", "search=grid", 2},
        {"uniformity", "", 2},
        {"uniformity", "test=volume placement=random origins=3", 2},
        {"uniformity", "test=mst simulations=39", 2},
        {"uniformity", "test=ripley simulations=39", 2},
        {"hull", "", 4},
        {"voronoi", "polygons=1 neighbours=1", 2},
    };
    for (size_t i = 0; i < PP_COUNT_OF(cases); i++) {
        pp_result_destroy(
            round_trip(fit(cases[i].method, cases[i].options, pattern(cases[i].dim))));
    }
    for (size_t i = 0; pp_process_at(i); i++) {
        pp_result_destroy(round_trip(simulate(pp_method_name(pp_process_at(i)), "", NULL)));
    }
    pp_result_destroy(round_trip(simulate("uniform", "n=0", NULL)));
}

static void assert_draws_fill_the_window(const pp_dataset *data)
{
    const size_t n = 2000;
    const size_t dim = pp_dataset_dim(data);
    const pp_result *result = fit_dataset("mixture", "max_features=0", data);
    pp_result *copy = round_trip(result);
    pp_window *window = NULL;
    assert_ok(pp_dataset_get_window(data, &window, NULL));
    assert_near(pp_window_volume(copy->window), pp_window_volume(window), 1e-12);
    double *coords = SCRATCH(double, n *dim);
    uint8_t *inside = SCRATCH(uint8_t, n);
    assert_ok(pp_result_sample(copy, n, dim, 1, NULL, coords, NULL, NULL));
    assert_ok(pp_window_contains(window, coords, n, dim, inside, NULL));
    assert_null(memchr(inside, 0, n));
    pp_window_destroy(window);
    pp_result_destroy(copy);
}

TEST(every_window_comes_back)
{
    static const char *const kinds[] = {"box", "principal-box", "ball", "ellipsoid", "hull"};
    for (size_t i = 0; i < 3 * PP_COUNT_OF(kinds); i++) {
        pp_dataset *data = dataset_of(pattern(1 + i % 3));
        assert_ok(pp_dataset_estimate_window(data, kinds[i / 3], NULL));
        assert_draws_fill_the_window(data);
        pp_dataset_destroy(data);
    }
    pp_dataset *data = dataset_of(pattern(2));
    pp_window *frame = frame_window(0);
    assert_ok(pp_dataset_set_window(data, frame, PP_OUTSIDE_LEAVE_OUT, NULL));
    assert_draws_fill_the_window(data);
    pp_window_destroy(frame);
    pp_dataset_destroy(data);
}

static pp_status status_of(saved self)
{
    pp_result *result = NULL;
    const pp_status status = pp_result_from_bytes(self.bytes, self.size, &result, NULL);
    assert_true((status == PP_OK) == (result != NULL));
    pp_result_destroy(result);
    return status;
}

TEST(any_truncation_or_changed_byte_is_refused)
{
    const saved whole = save(fit("knn", "", uniform_points(20, 2, 1)), NULL);
    for (size_t i = 0; i < whole.size; i++) {
        assert_int_equal(status_of((saved){whole.bytes, i}), PP_BAD_DATA);
        whole.bytes[i] ^= 1U << i % 8;
        assert_int_equal(status_of(whole), PP_BAD_DATA);
        whole.bytes[i] ^= 1U << i % 8;
    }
    assert_int_equal(status_of((saved){whole.bytes, whole.size + 1}), PP_BAD_DATA);
    assert_ok(status_of(whole));
}

TEST(a_later_format_is_named_as_such)
{
    const saved later = save(fit("hull", "", pattern(2)), NULL);
    later.bytes[PP_WORD] = PP_SAVED_VERSION + 1;
    const uint32_t sum = pp_checksum(later.bytes, later.size - PP_WORD);
    for (size_t i = 0; i < 4; i++) {
        later.bytes[later.size - PP_WORD + i] = (uint8_t)(sum >> 8 * i);
    }
    assert_int_equal(status_of(later), PP_UNSUPPORTED);
    assert_int_equal(pp_checksum((const uint8_t *)"123456789", 9),
                     0xCBF43926); /* its check value */
}

/* A result as another release would hold it: the same values under tables that can be changed, with
 * room for more entries. It borrows from the original, and is never released. */
typedef struct {
    pp_result result;
    pp_method method;
    pp_option options[PP_MAX_OPTIONS + 1];
    pp_field *fields;
    size_t field_count;
} other_release;

static other_release *copy_for_other_release(const pp_result *result)
{
    enum { SPARE = 8 };
    const pp_method *method = result->model.method;
    const size_t count = pp_names_count(PP_NAMES(method->fields));
    other_release *self = SCRATCH(other_release, 1);
    *self = (other_release){*result, *method, .fields = SCRATCH(pp_field, count + SPARE), count};
    self->result.arrays = SCRATCH(pp_array, count + SPARE);
    memcpy(self->result.arrays, result->arrays, count * sizeof(pp_array));
    memcpy(self->fields, method->fields, count * sizeof(pp_field));
    memcpy(self->options, method->options,
           pp_names_count(PP_NAMES(method->options)) * sizeof(pp_option));
    self->result.model.method = &self->method;
    self->method.options = self->options;
    self->method.fields = self->fields;
    return self;
}

static void remove_field(other_release *self, const char *name)
{
    size_t index = 0;
    assert_true(pp_names_index(PP_NAMES(self->fields), name, &index));
    self->fields[index] = self->fields[--self->field_count];
    self->result.arrays[index] = self->result.arrays[self->field_count];
    self->fields[self->field_count].name = NULL;
}

/* It comes first, so that the known fields must be found after it. */
static void add_field(other_release *self, const char *name, pp_type type, pp_array values)
{
    self->fields[self->field_count] = self->fields[0];
    self->result.arrays[self->field_count++] = self->result.arrays[0];
    self->fields[0] = (pp_field){name, type, "", "", .role = PP_ROLE_PLAIN};
    self->result.arrays[0] = values;
}

static pp_status reopen(const other_release *self, pp_result **copy)
{
    const saved bytes = save(&self->result, NULL);
    return pp_result_from_bytes(bytes.bytes, bytes.size, copy, NULL);
}

TEST(a_missing_field_gets_a_default_and_an_unknown_one_is_passed_over)
{
    const pp_result *result = fit("mixture", "", pattern(2));
    other_release *other = copy_for_other_release(result);
    static const char *const missing[] = {"chain",  "segments",     "bic",
                                          "status", "family_names", "family_scores"};
    for (size_t i = 0; i < PP_COUNT_OF(missing); i++) {
        remove_field(other, missing[i]);
    }
    add_field(other, "new_reals", PP_TYPE_REAL, (pp_array){(double[6]){1, 2}, 6, 2, {2, 3}});
    add_field(other, "new_texts", PP_TYPE_TEXT, (pp_array){(const char *[]){"a", ""}, 2, 1, {2}});
    add_field(other, "new_flag", PP_TYPE_FLAG, (pp_array){(int64_t[]){1}, .count = 1});
    pp_result *copy = NULL;
    assert_ok(reopen(other, &copy));
    assert_same_predictions(result, copy, 2);
    assert_memory_equal(ints_of(copy, "label"), ints_of(result, "label"), 240 * sizeof(int64_t));
    assert_int_equal(count_of(copy, "chain"), 240);
    assert_memory_equal(ints_of(copy, "chain"), SCRATCH(int64_t, 240), 240 * sizeof(int64_t));
    assert_int_equal(count_of(copy, "segments"), 4 * count_of(result, "weights"));
    assert_near(value_of(copy, "bic"), 0, 0);
    assert_string_equal(text_of(copy, "status", 0), "");
    assert_int_equal(count_of(copy, "family_names"), 0);
    assert_true(warns_of(copy, "chain, bic, status, segments, family_names, family_scores."));
    assert_int_equal(count_of(copy, "warnings"), count_of(result, "warnings") + 1);
    pp_result_destroy(round_trip(copy));
    pp_result_destroy(copy);
}

TEST(a_missing_option_gets_its_default_and_an_unknown_one_is_passed_over)
{
    static const char *const choices[] = {"first", NULL};
    const pp_option added[] = {PP_REAL_OPTION("new_real", 0, 0, 1, ""),
                               PP_TEXT_OPTION("new_text", choices, ""),
                               PP_LIST_OPTION("new_list", 0, 1, "")};
    const pp_result *result = fit("knn", "threshold=0.2 k=7", pattern(2));
    size_t index = 0;
    assert_true(pp_names_index(PP_NAMES(result->model.method->options), "threshold", &index));
    for (size_t i = 0; i < PP_COUNT_OF(added); i++) {
        other_release *other = copy_for_other_release(result);
        other->options[index] = added[i];
        other->result.model.settings[index] =
            (pp_setting){true, .reals = (double[]){0, 1}, .count = 2};
        pp_result *copy = NULL;
        assert_ok(reopen(other, &copy));
        assert_same_results(result, copy);
        assert_near(pp_model_real(&copy->model, "threshold"), 0.5, 0);
        assert_int_equal(pp_model_size(&copy->model, "k"), 7);
        pp_result_destroy(copy);
    }
}

/* Zeros in place of a field that predictions need may make the result unusable, but never unsafe.
 */
TEST(predictions_are_safe_whichever_field_is_missing)
{
    const pp_points places = uniform_points(10, 2, 4);
    static const char *const cases[][2] = {{"detect", ""},
                                           {"mixture", ""},
                                           {"cells", ""},
                                           {"segment", "max_moves=2000"},
                                           {"intensity", "max_moves=2000"}};
    for (size_t c = 0; c < PP_COUNT_OF(cases); c++) {
        const pp_result *result = fit(cases[c][0], cases[c][1], pattern(2));
        const pp_method *method = pp_result_method(result);
        for (const pp_field *field = method->fields; field->name; field++) {
            other_release *other = copy_for_other_release(result);
            remove_field(other, field->name);
            pp_result *copy = NULL;
            const pp_status status = reopen(other, &copy);
            assert_true(status == PP_OK || status == PP_BAD_DATA);
            double values[20];
            for (const pp_field *quantity = method->predictions; quantity->name; quantity++) {
                (void)pp_result_predict(copy, quantity->name, places.coords, 10, 2, NULL, values,
                                        NULL);
            }
            (void)pp_result_sample(copy, 10, 2, 1, NULL, values, NULL, NULL);
            pp_result_destroy(copy);
        }
    }
}

TEST(what_cannot_be_passed_over_or_supplied_is_refused)
{
    const pp_result *result = fit("hull", "", pattern(2));
    pp_result *copy = NULL;
    other_release *other = copy_for_other_release(result);
    add_field(other, "new_type", PP_TYPE_REALS + 1, (pp_array){(int64_t[]){1}, .count = 1});
    assert_int_equal(reopen(other, &copy), PP_UNSUPPORTED);
    other = copy_for_other_release(result);
    remove_field(other, "is_vertex");
    other->result.rows = PP_MAX_ROWS;
    assert_int_equal(reopen(other, &copy), PP_LIMIT_EXCEEDED);
    assert_null(copy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_and_process_comes_back_whole),
        cmocka_unit_test(every_window_comes_back),
        cmocka_unit_test(any_truncation_or_changed_byte_is_refused),
        cmocka_unit_test(a_later_format_is_named_as_such),
        cmocka_unit_test(a_missing_field_gets_a_default_and_an_unknown_one_is_passed_over),
        cmocka_unit_test(a_missing_option_gets_its_default_and_an_unknown_one_is_passed_over),
        cmocka_unit_test(predictions_are_safe_whichever_field_is_missing),
        cmocka_unit_test(what_cannot_be_passed_over_or_supplied_is_refused),
    };
    return RUN_TESTS(tests);
}
