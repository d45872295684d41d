/* Small helpers on numbers. */
#ifndef PP_RUNTIME_SCALAR_H
#define PP_RUNTIME_SCALAR_H

#include <stddef.h>

#define PP_PI 3.14159265358979323846
#define PP_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PP_ALWAYS_INLINE static inline __attribute__((always_inline))

/* Unlike fmin and fmax these compile to one instruction; they are not for NaN. */
static inline double pp_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double pp_max(double a, double b)
{
    return a > b ? a : b;
}

static inline double pp_clamp(double value, double lowest, double highest)
{
    return pp_min(pp_max(value, lowest), highest);
}

static inline size_t pp_min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t pp_max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* The number of groups of `size` that hold `count` items. */
static inline size_t pp_groups_for(size_t count, size_t size)
{
    return count / size + (count % size != 0);
}

static inline double pp_dot(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

static inline double pp_squared_distance(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
}

#endif
