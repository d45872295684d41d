/* Point sets that are barely patterns, drawn at random: an answer that is finite, or a refusal. */
#include "embedding/calls.h"

#include <stdio.h>

enum { CASES_PER_CALL = SANITIZED ? 8 : 30 };

typedef enum {
    SCATTERED,
    ALL_EQUAL,
    TWO_SPOTS,
    COLLINEAR,
    NEARLY_COLLINEAR,
    LATTICE,
    CONSTANT_COLUMN,
    THIN_COLUMN,
    ON_A_CIRCLE,
    FAR_OUTLIER,
    EVERY_MAGNITUDE,
    SHAPES
} shape;

#define PICK(random, array) (array)[pp_random_below(random, PP_COUNT_OF(array))]

static double coordinate_of(shape kind, size_t row, size_t axis, double draw)
{
    switch (kind) {
    case ALL_EQUAL:
        return 0.5;
    case TWO_SPOTS:
        return row % 2;
    case COLLINEAR:
        return row / 64.0;
    case NEARLY_COLLINEAR:
        return row / 64.0 + 1e-14 * draw;
    case LATTICE:
        return ((row >> 2 * axis) % 4) / 3.0;
    case CONSTANT_COLUMN:
        return axis == 0 ? 0.5 : draw;
    case THIN_COLUMN:
        return axis == 0 ? 1e-30 * draw : draw;
    case ON_A_CIRCLE:
        return 0.5 + 0.5 * cos(row * PP_PI / 16 + axis * PP_PI / 2);
    case FAR_OUTLIER:
        return row == 0 ? 1 : 1e-15 * draw;
    case EVERY_MAGNITUDE:
        return pow(10, -300 * draw);
    default:
        return draw;
    }
}

/* Half of the cases keep the call's dimension, and half keep to the unit cube. */
static pp_dataset *draw_dataset(pp_random *random, recipe from, char *name, size_t room)
{
    static const size_t sizes[] = {1, 2, 3, 4, 6, 9, 16, 33, 64};
    static const double moves[][2] = {{1e60, 0},   {-2e60, 1e60}, {1e-59, 0},
                                      {1e-200, 0}, {1e-320, 0},   {1, 5e6},
                                      {1, -1e12},  {1, 4e15},     {1e45, 9e59}};
    const size_t dims[] = {1, 2, 3, 5, from.dim, from.dim, from.dim, from.dim};
    const shape kind = (shape)pp_random_below(random, SHAPES);
    const size_t n = PICK(random, sizes);
    const pp_points points = uniform_points(n, PICK(random, dims), pp_random_bits(random));
    const double *move = pp_random_below(random, 2) ? PICK(random, moves) : (double[]){1, 0};
    double *values = SCRATCH(double, n);
    for (size_t i = 0; i < n * points.dim; i++) {
        const double x = coordinate_of(kind, i / points.dim, i % points.dim, points.coords[i]);
        coords_of(points)[i] = x * move[0] + move[1];
        values[i / points.dim] = (i / points.dim) % (2 - kind % 2);
    }
    (void)snprintf(name, room, "%zu points of shape %d in %zu dimensions, times %g plus %g", n,
                   (int)kind, points.dim, move[0], move[1]);
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_set_marks(data, from.marks ? values : NULL, n, NULL));
    assert_ok(pp_dataset_set_weights(data, from.weights ? values : NULL, n, NULL));
    return data;
}

static bool is_sound(const outcome *found)
{
    if (found->status == PP_OK) {
        return found->sound;
    }
    return found->status != PP_FAILED && found->status != PP_OUT_OF_MEMORY && is_explained(found);
}

TEST(degenerate_points_get_an_answer_or_a_reason)
{
    size_t answers = 0;
    size_t cases = 0;
    size_t faults = 0;
    FOR_EACH_CALL(each)
    {
        pp_random random =
            pp_random_stream(1, PP_RANDOM_TESTS, (uint32_t)(each - all_calls().items));
        for (size_t i = 0; each->data && i < CASES_PER_CALL; i++, cases++) {
            char name[200];
            call odd = *each;
            odd.data = draw_dataset(&random, each->made_from, name, sizeof name);
            outcome found = {0};
            if (each->made_from.window) {
                found.status = give_window(odd.data, each->made_from.window, &found.err);
            }
            found = found.status == PP_OK ? run_call(&odd, NULL) : found;
            pp_dataset_destroy(odd.data);
            answers += found.status == PP_OK;
            if (!is_sound(&found)) {
                print_error("%s, on %s: %s \"%s\"\n", each->name, name,
                            pp_status_name(found.status), found.err.message);
                faults++;
            }
        }
    }
    assert_int_equal(faults, 0);
    assert_true(answers > cases / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {SILENT_TEST(degenerate_points_get_an_answer_or_a_reason)};
    return RUN_EMBEDDING_TESTS(tests);
}
