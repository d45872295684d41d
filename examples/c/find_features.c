/* Finds a thin band of points among clutter.
 *
 *     cc find_features.c $(pkg-config --cflags --libs pointproc) -o find_features
 */
#include <pointproc/pointproc.h>

#include <stdio.h>

enum { CLUTTER = 700, BAND = 300, POINTS = CLUTTER + BAND };

static double uniform(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-53;
}

static pp_status print_segments(const pp_result *result, pp_error *err)
{
    const double *ends = NULL; /* borrowed: x and y of two ends for each feature */
    size_t count = 0;
    const pp_status status = pp_result_get_reals(result, "segments", &ends, &count, err);
    for (size_t i = 0; i < count; i += 4) {
        printf("a feature from (%.0f, %.0f) to (%.0f, %.0f)\n", ends[i], ends[i + 1], ends[i + 2],
               ends[i + 3]);
    }
    return status;
}

int main(void)
{
    double xy[POINTS][2];
    uint64_t state = 1;
    for (size_t i = 0; i < POINTS; i++) {
        xy[i][0] = i < CLUTTER ? 100 * uniform(&state) : 20 + 60 * uniform(&state);
        xy[i][1] = i < CLUTTER ? 100 * uniform(&state) : xy[i][0] + 4 * uniform(&state);
    }

    pp_error err;
    pp_dataset *data = NULL;
    pp_model *model = NULL;
    pp_result *result = NULL;
    const int failed = pp_dataset_create(&xy[0][0], POINTS, 2, &data, &err) ||
                       pp_model_create("mixture", &model, &err) ||
                       pp_model_set_int(model, "max_features", 1, &err) ||
                       pp_model_fit(model, data, NULL, &result, &err) ||
                       print_segments(result, &err);
    if (failed) {
        (void)fprintf(stderr, "%s\n", err.message);
    }
    pp_result_destroy(result);
    pp_model_destroy(model);
    pp_dataset_destroy(data);
    return failed;
}
