/* Counter-based random streams: Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011).
 *
 * A stream's numbers depend only on its seed, purpose and index. Work that is divided among
 * threads gives each fixed piece its own index. */
#ifndef PP_RUNTIME_RANDOM_H
#define PP_RUNTIME_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Every use of random numbers has its own purpose, so that no two overlap. Changing a number
 * changes what a seed gives. */
typedef enum {
    PP_RANDOM_TESTS = 0,
    PP_RANDOM_DIRECTIONS = 1,
    PP_RANDOM_SUBSAMPLE = 2,
    PP_RANDOM_DITHER = 3,
    PP_RANDOM_SIMULATION = 4,
    PP_RANDOM_LAYOUT = 5,
    PP_RANDOM_CHAINS = 6,
    PP_RANDOM_NULL_PATTERNS = 7,
    PP_RANDOM_REFERENCE = 8,
    PP_RANDOM_BOOTSTRAP = 9,
    PP_RANDOM_ARCS = 10,
} pp_random_purpose;

typedef struct {
    uint32_t key[2];
    uint32_t counter[4];
    uint64_t spare;
    bool has_spare;
} pp_random;

pp_random pp_random_stream(uint64_t seed, pp_random_purpose purpose, uint32_t index);

uint64_t pp_random_bits(pp_random *random);

/* Uniform on the open interval (0, 1). */
double pp_random_uniform(pp_random *random);

/* Uniform on 0 .. bound - 1, with a bias below bound / 2^64. The bound is positive. */
size_t pp_random_below(pp_random *random, size_t bound);

double pp_random_normal(pp_random *random);

/* Gamma with the given shape and a scale of 1. Never below 1e-100. */
double pp_random_gamma(pp_random *random, double shape);

/* Poisson with the given mean. O(mean). */
size_t pp_random_poisson(pp_random *random, double mean);

/* Uniform on the unit sphere in `dim` dimensions. */
void pp_random_direction(pp_random *random, size_t dim, double *direction);

#endif
