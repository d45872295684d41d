/* Times one pass of EM with six features on a file of raw doubles, on one thread. The features are
 * so wide that none is left out of any block. Prints nanoseconds for a point and a feature, for
 * each instruction set that the processor runs.
 *
 *     time_pass FILE
 */
#include "raw_points.h"

#include "estimators/mixture/moments.h"
#include "estimators/mixture/pass.h"

#include <math.h>
#include <string.h>

enum { FEATURES = 6, RECORD = 7, REPEATS = 300 };

static double least_seconds(const pp_pass *pass, const pp_kernel_input *input)
{
    double least = INFINITY;
    for (int i = 0; i < REPEATS; i++) {
        double moments[FEATURES * RECORD];
        const double start = seconds();
        (void)pp_pass_run(pass, &(pp_job){0}, input, moments);
        least = fmin(least, seconds() - start);
    }
    return least;
}

int main(int argc, char **argv)
{
    size_t n = 0;
    double *coords = argc == 2 ? read_raw_points(argv[1], &n) : NULL;
    double start[FEATURES][RECORD];
    for (size_t k = 0; k < FEATURES; k++) {
        memcpy(start[k], (double[]){0.1, 0.3 + 0.1 * (double)k, 0.5, 0.1, 0.02, 0.02, 0.05},
               sizeof start[k]);
    }
    pp_arena memory = {0};
    pp_density density;
    pp_cloud cloud;
    pp_pass pass;
    pp_density_reserve(&memory, FEATURES, 2, &density);
    pp_cloud_reserve(&memory, n, 2, &cloud);
    pp_pass_reserve(&memory, FEATURES, 2, 1, &pass);
    const bool ready = coords && !memory.failed &&
                       pp_density_maximise(&density, &(pp_constraints){.least_variance = 1e-12},
                                           FEATURES, start[0]);
    for (int isa = PP_ISA_BASELINE; ready && isa <= (int)pp_best_isa(); isa++) {
        pp_cloud_fill(&cloud, (pp_points){coords, n, 2});
        pass.kernels = PP_KERNELS_FOR(pp_mixture_kernels, isa);
        printf("%.3f\n",
               1e9 * least_seconds(&pass, &(pp_kernel_input){&cloud, &density, .offsets = NULL}) /
                   (double)(n * FEATURES));
    }
    pp_arena_release(&memory);
    free(coords);
    return !ready;
}
