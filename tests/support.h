/* What the tests share: cmocka, comparisons, and short ways to fit and read. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "handles/dataset.h"
#include "runtime/random.h"
#include "runtime/scalar.h"

#include <pointproc/pointproc.h>

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* Under a sanitizer the build sets this to 1, and long loops are shortened. */
#ifndef SANITIZED
#define SANITIZED 0
#endif

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_ok(call) assert_int_equal(call, PP_OK)
#define assert_near(value, expected, tolerance) \
    check_between(value, (expected) - (tolerance), (expected) + (tolerance), __FILE__, __LINE__)
#define assert_between(value, low, high) check_between(value, low, high, __FILE__, __LINE__)
#define assert_mentions(text, part) check_mentions(text, part, __FILE__, __LINE__)

void check_between(double value, double low, double high, const char *file, int line);
void check_mentions(const char *text, const char *part, const char *file, int line);

/* Zeroed memory that lasts until the test program ends. */
void *scratch(size_t count, size_t size);
pp_arena *scratch_arena(void);
#define SCRATCH(type, count) ((type *)scratch(count, sizeof(type)))

/* These live as long as scratch does. */
pp_points uniform_points(size_t n, size_t dim, uint64_t seed);
pp_points lattice_points(size_t side, size_t dim);
pp_points moved_points(pp_points points, double scale, double offset);
double *coords_of(pp_points points); /* for changing the points above */

/* Turns `count` points from row `first` on into a Gaussian of deviation `along` in the direction
 * (cos angle, sin angle, 0, ...) and `across` in every other. Its centre is (x, y, 0.5, ...). */
typedef struct {
    size_t first, count;
    double x, y, angle, along, across;
} planted;
void plant(pp_points points, planted feature);
void plant_afresh(pp_points points, planted feature, uint32_t seed); /* with other draws */

/* The first `dim` columns of a CSV file in the folder that POINTPROC_DATA names. Skips the test if
 * the file is not there. */
pp_points real_points(const char *name, size_t dim);

/* Options are written "name=value name=value". */
pp_model *model_with(const char *method, const char *options);
pp_dataset *dataset_of(pp_points points);
pp_status try_fit(const char *method, const char *options, pp_points points, pp_result **result,
                  pp_error *err);

/* The results are released at the end of the test program. */
const pp_result *fit_dataset(const char *method, const char *options, const pp_dataset *data);
const pp_result *fit(const char *method, const char *options, pp_points points);

const pp_result *fit_in(const char *method, const char *options, pp_points points,
                        const pp_window *window);

/* `window` may be NULL. Released like the results of `fit`. */
const pp_result *simulate(const char *process, const char *options, const pp_window *window);
pp_points simulated_points(const char *process, const char *options, const pp_window *window);

/* The caller releases these. The frame is the unit square less the middle quarter, moved by
 * `offset`. */
pp_window *unit_box(size_t dim);
pp_window *frame_window(double offset);

/* Pearson's statistic, for counts expected in proportion to the weights. */
double chi_squared(const double *counts, const double *weights, size_t cells);

double value_of(const pp_result *result, const char *field);
const double *reals_of(const pp_result *result, const char *field);
const int64_t *ints_of(const pp_result *result, const char *field);
const char *text_of(const pp_result *result, const char *field, size_t index);
size_t count_of(const pp_result *result, const char *field);
/* The signed area of each of a result's rings. */
const double *ring_areas(const pp_result *result);

bool warns_of(const pp_result *result, const char *part);

/* Every field, bit for bit. */
void assert_same_results(const pp_result *a, const pp_result *b);

int release_scratch(void **state);
#define RUN_TESTS(tests) cmocka_run_group_tests(tests, NULL, release_scratch)

#endif
