/* What the timing programs share. */
#ifndef BENCH_RAW_POINTS_H
#define BENCH_RAW_POINTS_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static inline double seconds(void)
{
    struct timespec now = {0, 0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The most memory that has been resident so far. */
static inline double peak_megabytes(void)
{
    char line[256];
    double kilobytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status)) {
        kilobytes = strncmp(line, "VmHWM:", 6) == 0 ? strtod(line + 6, NULL) : kilobytes;
    }
    if (status) {
        (void)fclose(status);
    }
    return kilobytes / 1000;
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
