/* Times the 72,000 strips of Hall, Tajvidi and Malin on one thread: a whole fit, and then every
 * point against every strip. Prints the seconds and the number of rejections for each.
 *
 *     time_strips FILE
 */
#include "raw_points.h"

#include <pointproc/pointproc.h>

#include <math.h>

enum { SIDE = 20, ANGLES = 180, U = 4, V = 4 };

static int rejects(const double *coords, size_t n, const double *centre, double angle)
{
    const double cosine = cos(angle);
    const double sine = sin(angle);
    int counts[3] = {0, 0, 0};
    for (size_t i = 0; i < n; i++) {
        const double x = coords[2 * i] - centre[0];
        const double y = coords[2 * i + 1] - centre[1];
        const double across = y * cosine - x * sine;
        if (fabs(across) <= 0.025 && fabs(x * cosine + y * sine) <= 0.05) {
            counts[fabs(across) <= 0.0005 ? 0 : 1 + (across > 0)]++;
        }
    }
    const double t = fmax(counts[1], counts[2]) * 0.001 / 0.0245;
    return counts[0] >= fmax(t + U * sqrt(t * fmax(log(t), 1)), V);
}

static int64_t test_every_point(const double *coords, size_t n)
{
    int64_t rejections = 0;
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            const double centre[2] = {(column + 0.5) / SIDE, (row + 0.5) / SIDE};
            for (int angle = 0; angle < ANGLES; angle++) {
                rejections += rejects(coords, n, centre, angle * M_PI / ANGLES);
            }
        }
    }
    return rejections;
}

/* -1 on failure. */
static int64_t fit_grid(const double *coords, size_t n)
{
    pp_dataset *data = NULL;
    pp_window *window = NULL;
    pp_model *model = NULL;
    pp_result *result = NULL;
    int64_t rejections = -1;
    if (!pp_dataset_create(coords, n, 2, &data, NULL) &&
        !pp_window_create_box((double[]){0, 1, 0, 1}, 2, &window, NULL) &&
        !pp_dataset_set_window(data, window, PP_OUTSIDE_REFUSE, NULL) &&
        !pp_model_create("lines", &model, NULL) &&
        !pp_model_set_text(model, "search", "grid", NULL) &&
        !pp_model_set_real(model, "u", U, NULL) && !pp_model_set_real(model, "v", V, NULL) &&
        !pp_model_fit(model, data, NULL, &result, NULL)) {
        (void)pp_result_get_int(result, "n_strips", &rejections, NULL);
    }
    pp_result_destroy(result);
    pp_model_destroy(model);
    pp_window_destroy(window);
    pp_dataset_destroy(data);
    return rejections;
}

int main(int argc, char **argv)
{
    size_t n = 0;
    double *coords = argc == 2 ? read_raw_points(argv[1], &n) : NULL;
    if (!coords) {
        return 2;
    }
    for (int plain = 0; plain < 2; plain++) {
        const double start = seconds();
        const int64_t rejections = plain ? test_every_point(coords, n) : fit_grid(coords, n);
        printf("%g %g\n", seconds() - start, (double)rejections);
    }
    free(coords);
    return 0;
}
