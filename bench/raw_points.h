/* What the timing programs share. */
#ifndef BENCH_RAW_POINTS_H
#define BENCH_RAW_POINTS_H

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double seconds(void)
{
    struct timespec now = {0, 0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Pairs of doubles in the machine's own format. The caller frees them. NULL on failure. */
static inline double *read_raw_points(const char *path, size_t *n)
{
    FILE *in = fopen(path, "rb");
    if (!in) {
        return NULL;
    }
    const long size = fseek(in, 0, SEEK_END) == 0 ? ftell(in) : 0;
    double *coords =
        size > 0 && fseek(in, 0, SEEK_SET) == 0 ? (double *)malloc((size_t)size) : NULL;
    *n = coords ? fread(coords, 2 * sizeof *coords, (size_t)size / (2 * sizeof *coords), in) : 0;
    (void)fclose(in);
    return coords;
}

#endif
