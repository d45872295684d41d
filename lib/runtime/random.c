#include "runtime/random.h"

#include "runtime/scalar.h"

#include <math.h>

pp_random pp_random_stream(uint64_t seed, pp_random_purpose purpose, uint32_t index)
{
    return (pp_random){.key = {(uint32_t)seed, (uint32_t)(seed >> 32)},
                       .counter = {0, 0, index, (uint32_t)purpose}};
}

static void philox(const pp_random *random, uint32_t word[4])
{
    uint32_t key[2] = {random->key[0], random->key[1]};
    for (size_t i = 0; i < 4; i++) {
        word[i] = random->counter[i];
    }
    for (int round = 0; round < 10; round++) {
        const uint64_t first = (uint64_t)0xD2511F53U * word[0];
        const uint64_t second = (uint64_t)0xCD9E8D57U * word[2];
        word[0] = (uint32_t)(second >> 32) ^ word[1] ^ key[0];
        word[1] = (uint32_t)second;
        word[2] = (uint32_t)(first >> 32) ^ word[3] ^ key[1];
        word[3] = (uint32_t)first;
        key[0] += 0x9E3779B9U;
        key[1] += 0xBB67AE85U;
    }
}

uint64_t pp_random_bits(pp_random *random)
{
    if (random->has_spare) {
        random->has_spare = false;
        return random->spare;
    }
    uint32_t word[4];
    philox(random, word);
    if (++random->counter[0] == 0) {
        random->counter[1]++;
    }
    random->spare = (uint64_t)word[2] << 32 | word[3];
    random->has_spare = true;
    return (uint64_t)word[0] << 32 | word[1];
}

double pp_random_uniform(pp_random *random)
{
    return ((double)(pp_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

size_t pp_random_below(pp_random *random, size_t bound)
{
    return (size_t)(pp_random_bits(random) % bound);
}

/* Box and Muller (1958). */
double pp_random_normal(pp_random *random)
{
    const double radius = sqrt(-2 * log(pp_random_uniform(random)));
    return radius * cos(2 * PP_PI * pp_random_uniform(random));
}

void pp_random_direction(pp_random *random, size_t dim, double *direction)
{
    for (size_t j = 0; j < dim; j++) {
        direction[j] = pp_random_normal(random);
    }
    const double length = sqrt(pp_dot(direction, direction, dim));
    for (size_t j = 0; j < dim; j++) {
        direction[j] /= length;
    }
}

/* Counts the arrivals at rate 1 before `mean`. Of millions, all that are sure to come in time (by
 * 20 standard deviations) are passed in one step, since the time of the kth has a gamma
 * distribution. */
size_t pp_random_poisson(pp_random *random, double mean)
{
    size_t count = mean > 2e6 ? (size_t)(mean - 20 * sqrt(mean)) : 0;
    double time =
        count > 0 ? pp_random_gamma(random, (double)count + 1) : -log(pp_random_uniform(random));
    for (; time < mean; count++) {
        time -= log(pp_random_uniform(random));
    }
    return count;
}

/* Marsaglia and Tsang's rejection from a cubed normal. A shape below 1 is raised by 1 and scaled
 * back. */
double pp_random_gamma(pp_random *random, double shape)
{
    const double scale = shape < 1 ? pow(pp_random_uniform(random), 1 / shape) : 1;
    const double d = shape + (shape < 1) - 1.0 / 3;
    for (;;) {
        const double z = pp_random_normal(random);
        const double root = 1 + z / sqrt(9 * d);
        const double v = root * root * root;
        if (v > 0 && log(pp_random_uniform(random)) < z * z / 2 + d * (1 - v + log(v))) {
            return pp_max(scale * d * v, 1e-100);
        }
    }
}
