/* Prints what one core can do: cycles, multiply-adds on AVX2's and on AVX-512's vectors (0 without
 * them), and bytes read from memory, each for a nanosecond. */
#include "raw_points.h"

#include <stdint.h>

enum { STEPS = 20000000, CHAINS = 12, WORDS = 1 << 26 };

/* A multiplication of integers takes three cycles, and each waits for the last. */
static double cycles(void)
{
    uint64_t x = 3;
    const double start = seconds();
    for (int i = 0; i < 10 * STEPS; i++) {
        x *= x;
        __asm__ volatile("" : "+r"(x));
    }
    return 30.0 * STEPS / (seconds() - start) / 1e9;
}

#ifdef __x86_64__
#define DEFINE_MULTIPLY_ADDS(name, features, bytes)                         \
    __attribute__((target(features))) static double name(void)              \
    {                                                                       \
        typedef double vector __attribute__((vector_size(bytes)));          \
        vector sums[CHAINS] = {{0}};                                        \
        const double start = seconds();                                     \
        for (int i = 0; i < STEPS; i++) {                                   \
            _Pragma("GCC unroll 12") for (int c = 0; c < CHAINS; c++)       \
            {                                                               \
                __asm__ volatile("vfmadd231pd %0, %0, %0" : "+v"(sums[c])); \
            }                                                               \
        }                                                                   \
        return (double)STEPS * CHAINS / (seconds() - start) / 1e9;          \
    }

DEFINE_MULTIPLY_ADDS(in_avx2, "avx2,fma", 32)
DEFINE_MULTIPLY_ADDS(in_avx512, "avx512f", 64)
#define MULTIPLY_ADDS(feature, measure) (__builtin_cpu_supports(feature) ? (measure)() : 0)
#else
#define MULTIPLY_ADDS(feature, measure) 0.0
#endif

static double bytes(void)
{
    uint64_t *words = malloc(WORDS * sizeof *words);
    if (!words) {
        return 0;
    }
    memset(words, 1, WORDS * sizeof *words);
    __asm__ volatile("" : : "r"(words) : "memory");
    uint64_t sum = 0;
    const double start = seconds();
    for (size_t i = 0; i < WORDS; i++) {
        sum += words[i];
    }
    __asm__ volatile("" : "+r"(sum));
    const double taken = seconds() - start;
    free(words);
    return WORDS * sizeof *words / taken / 1e9;
}

int main(void)
{
    printf("%.2f %.2f %.2f %.1f\n", cycles(), MULTIPLY_ADDS("fma", in_avx2),
           MULTIPLY_ADDS("avx512f", in_avx512), bytes());
    return 0;
}
