/* time_fit METHOD N reads N points of the plane as raw doubles, and prints the CPU seconds that it
 * takes to make a dataset of them and fit it. */
#include <pointproc/pointproc.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static int time_fit(const char *method, const double *points, size_t n)
{
    pp_error err;
    pp_dataset *data = NULL;
    pp_model *model = NULL;
    pp_result *result = NULL;
    const clock_t started = clock();
    const int failed = pp_dataset_create(points, n, 2, &data, &err) ||
                       pp_model_create(method, &model, &err) ||
                       pp_model_fit(model, data, NULL, &result, &err);
    pp_result_destroy(result);
    pp_model_destroy(model);
    pp_dataset_destroy(data);
    if (failed) {
        (void)fprintf(stderr, "%s\n", err.message);
    } else {
        printf("%f\n", (double)(clock() - started) / CLOCKS_PER_SEC);
    }
    return failed;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        return EXIT_FAILURE;
    }
    const size_t n = strtoul(argv[2], NULL, 10);
    double *points = calloc(2 * n, sizeof *points);
    const int failed =
        !points || fread(points, 2 * sizeof *points, n, stdin) != n || time_fit(argv[1], points, n);
    free(points);
    return failed;
}
