/* Reaches Qhull, LAPACK and threads through the library, since a static link can succeed and still
 * leave one of them unable to run. */
#include <pointproc/pointproc.h>

#include <stdbool.h>
#include <stdio.h>

enum { DIM = 5, CORNERS = 1 << DIM };

static bool is_near(const char *what, double found, double truth)
{
    printf("%s: %.12g, and should be %.12g\n", what, found, truth);
    return found > truth - 1e-9 && found < truth + 1e-9;
}

static pp_status measure_unit_cube(double *volume, pp_error *err)
{
    double corners[CORNERS][DIM];
    for (size_t i = 0; i < CORNERS; i++) {
        for (size_t j = 0; j < DIM; j++) {
            corners[i][j] = (double)(i >> j & 1);
        }
    }
    pp_window *hull = NULL;
    const pp_status status = pp_window_create_hull(&corners[0][0], CORNERS, DIM, &hull, err);
    *volume = pp_window_volume(hull);
    pp_window_destroy(hull);
    return status;
}

/* Fits one cluster in enough dimensions that its axes come from LAPACK. */
static bool count_clusters(int64_t *clusters, pp_error *err)
{
    pp_model *process = NULL;
    pp_model *mixture = NULL;
    pp_window *cube = NULL;
    pp_result *pattern = NULL;
    pp_dataset *data = NULL;
    pp_result *fit = NULL;
    const double bounds[2 * DIM] = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
    const double *points = NULL;
    size_t count = 0;
    const bool failed = pp_window_create_box(bounds, DIM, &cube, err) ||
                        pp_model_create("bilevel", &process, err) ||
                        pp_model_set_real(process, "level", 500, err) ||
                        pp_model_set_real(process, "share", 0.001, err) ||
                        pp_simulate(process, cube, NULL, &pattern, err) ||
                        pp_result_get_reals(pattern, "points", &points, &count, err) ||
                        pp_dataset_create(points, count / DIM, DIM, &data, err) ||
                        pp_model_create("mixture", &mixture, err) ||
                        pp_model_set_int(mixture, "max_features", 1, err) ||
                        pp_model_set_int(mixture, "threads", 2, err) ||
                        pp_model_fit(mixture, data, NULL, &fit, err) ||
                        pp_result_get_int(fit, "n_features", clusters, err);
    pp_result_destroy(fit);
    pp_dataset_destroy(data);
    pp_result_destroy(pattern);
    pp_window_destroy(cube);
    pp_model_destroy(mixture);
    pp_model_destroy(process);
    return !failed;
}

int main(void)
{
    pp_error err;
    double volume = 0;
    int64_t clusters = 0;
    if (measure_unit_cube(&volume, &err) != PP_OK || !count_clusters(&clusters, &err)) {
        (void)fprintf(stderr, "%s\n", err.message);
        return 1;
    }
    return !(is_near("volume", volume, 1) && is_near("clusters", (double)clusters, 1) &&
             is_near("version", pp_version_number(), PP_VERSION_NUMBER));
}
