/* Times a pass of EM with six features on a file of raw doubles. They are so wide that none is left
 * out of any block. Prints the mean seconds, the megabytes, and "nan" for a quality. The last
 * argument is a pp_isa; by default, and at most, it is the best that the processor runs.
 *
 *     time_pass FILE THREADS [INSTRUCTIONS]
 */
#include "raw_points.h"

#include "engines/gaussian/maximise.h"
#include "engines/gaussian/pass.h"
#include "runtime/scalar.h"

#include <string.h>

enum {
    FEATURES = 6,
    RECORD = 7,    /* pp_record_size(2), as a constant */
    REPEATS = 300, /* one pass is too short to time */
};

static double mean_seconds(const pp_pass *pass, const pp_kernel_input *input, size_t threads)
{
    (void)nanosleep(&(struct timespec){.tv_nsec = 300000000}, NULL); /* as in time_geometry.c */
    const pp_job job = {.pool = pp_pool_create(threads)};
    const double start = seconds();
    for (int i = 0; i < REPEATS; i++) {
        double moments[FEATURES * RECORD];
        (void)pp_pass_run(pass, &job, input, moments);
    }
    const double mean = (seconds() - start) / REPEATS;
    pp_pool_destroy(job.pool);
    return mean;
}

int main(int argc, char **argv)
{
    size_t n = 0;
    double *coords = argc >= 3 ? read_raw_points(argv[1], &n) : NULL;
    const size_t threads = argc >= 3 ? strtoul(argv[2], NULL, 10) : 1;
    const size_t isa = pp_min_size(argc > 3 ? strtoul(argv[3], NULL, 10) : SIZE_MAX, pp_best_isa());
    const double before = peak_megabytes();
    double start[FEATURES][RECORD];
    for (size_t k = 0; k < FEATURES; k++) {
        memcpy(start[k], (double[]){0.1, 0.3 + 0.1 * (double)k, 0.5, 0.1, 0.02, 0.02, 0.05},
               sizeof start[k]);
    }
    pp_arena memory = {0};
    pp_density density;
    pp_point_blocks points;
    pp_pass pass;
    pp_density_reserve(&memory, FEATURES, 2, &density);
    pp_point_blocks_reserve(&memory, n, 2, &points);
    pp_pass_reserve(&memory, FEATURES, 2, threads, &pass);
    const bool ready = coords && !memory.failed &&
                       pp_density_maximise(&density, &(pp_constraints){.least_variance = 1e-12},
                                           FEATURES, start[0]);
    if (ready) {
        pp_point_blocks_fill(&points, (pp_points){coords, n, 2});
        pass.kernels = PP_KERNELS_FOR(pp_mixture_kernels, isa);
        const double taken =
            mean_seconds(&pass, &(pp_kernel_input){&points, &density, .offsets = NULL}, threads);
        printf("%.6g %.1f nan\n", taken, peak_megabytes() - before);
    }
    pp_arena_release(&memory);
    free(coords);
    return !ready;
}
