/* Vectors of doubles in the compiler's extensions, as wide as the instruction set being built. */
#ifndef PP_NUMERIC_VECTOR_H
#define PP_NUMERIC_VECTOR_H

#include "runtime/scalar.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef __SSE2__
#include <immintrin.h>
#endif

#if defined(PP_BUILDING_AVX512)
#define PP_LANES ((size_t)8)
#elif defined(PP_BUILDING_AVX2)
#define PP_LANES ((size_t)4)
#else
#define PP_LANES ((size_t)2)
#endif

typedef double pp_vec __attribute__((vector_size(PP_LANES * sizeof(double))));
typedef uint64_t pp_bits __attribute__((vector_size(PP_LANES * sizeof(double))));

PP_ALWAYS_INLINE pp_vec pp_vec_all(double value)
{
    return value - (pp_vec){0};
}

PP_ALWAYS_INLINE pp_vec pp_vec_load(const double *source)
{
    pp_vec value;
    memcpy(&value, source, sizeof value);
    return value;
}

PP_ALWAYS_INLINE void pp_vec_store(double *target, pp_vec value)
{
    memcpy(target, &value, sizeof value);
}

/* Each lane of `mask` is all ones, to take `yes`, or all zeros. */
PP_ALWAYS_INLINE pp_vec pp_vec_select(pp_bits mask, pp_vec yes, pp_vec no)
{
    return (pp_vec)((mask & (pp_bits)yes) | (~mask & (pp_bits)no));
}

/* The extensions have no minimum, maximum or test of all lanes, and compilers do not find the one
 * instruction that x86 has for each. */
#if defined(PP_BUILDING_AVX512)
#define PP_X86(operation) _mm512_##operation##_pd
#elif defined(PP_BUILDING_AVX2)
#define PP_X86(operation) _mm256_##operation##_pd
#elif defined(__SSE2__)
#define PP_X86(operation) _mm_##operation##_pd
#endif

PP_ALWAYS_INLINE pp_vec pp_vec_max(pp_vec a, pp_vec b)
{
#ifdef PP_X86
    return PP_X86(max)(a, b);
#else
    return pp_vec_select((pp_bits)(a > b), a, b);
#endif
}

PP_ALWAYS_INLINE pp_vec pp_vec_min(pp_vec a, pp_vec b)
{
#ifdef PP_X86
    return PP_X86(min)(a, b);
#else
    return pp_vec_select((pp_bits)(a < b), a, b);
#endif
}

PP_ALWAYS_INLINE bool pp_vec_any_below(pp_vec a, pp_vec b)
{
#if defined(PP_BUILDING_AVX512)
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ) != 0;
#elif defined(PP_X86)
    return PP_X86(movemask)((pp_vec)(a < b)) != 0;
#else
    return a[0] < b[0] || a[1] < b[1];
#endif
}

/* In each lane, `yes` if a < b and otherwise `no`. */
PP_ALWAYS_INLINE pp_vec pp_vec_if_below(pp_vec a, pp_vec b, pp_vec yes, pp_vec no)
{
#if defined(PP_BUILDING_AVX512)
    return _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), no, yes);
#else
    return pp_vec_select((pp_bits)(a < b), yes, no);
#endif
}

PP_ALWAYS_INLINE pp_vec pp_vec_abs(pp_vec value)
{
    return (pp_vec)((pp_bits)value & (UINT64_MAX >> 1));
}

PP_ALWAYS_INLINE double pp_vec_sum(pp_vec value)
{
    double sum = 0;
    for (size_t lane = 0; lane < PP_LANES; lane++) {
        sum += value[lane];
    }
    return sum;
}

#define PP_LN2 0.693147180559945309417

#ifdef PP_BUILDING_AVX512
/* As below, but one instruction looks up 2^(j / 16), so that degree 5 is enough. The coefficients
 * are Taylor's, with the sixth power economised. */
PP_ALWAYS_INLINE pp_vec pp_vec_exp(pp_vec x)
{
    const pp_vec low = {1.0,
                        1.0442737824274138,
                        1.0905077326652577,
                        1.1387886347566916,
                        1.189207115002721,
                        1.241857812073484,
                        1.2968395546510096,
                        1.3542555469368927};
    const pp_vec high = {1.4142135623730951, 1.4768261459394993, 1.5422108254079407,
                         1.6104903319492543, 1.681792830507429,  1.7562521603732995,
                         1.8340080864093424, 1.9152065613971474};
    const double rounder = 0x1.8p48;             /* leaves the nearest sixteenth in the low bits */
    const double reach = PP_LN2 * PP_LN2 / 1024; /* the greatest r^2 */
    const pp_vec shifted = x * (1 / PP_LN2) + rounder;
    const pp_vec power = shifted - rounder;
    const pp_vec r = x - power * PP_LN2;
    const pp_vec series =
        1 + r * (1 + r * (0.5 - reach * reach / 1280 +
                          r * (1.0 / 6 + r * (1.0 / 24 + reach / 480 + r * (1.0 / 120)))));
    return _mm512_scalef_pd(series * _mm512_permutex2var_pd(low, (__m512i)shifted, high), power);
}
#else
/* e^x for |x| < 700, to a relative error of 1e-13.
 * With x = k ln 2 + r and |r| <= ln 2 / 2, e^r is a Taylor polynomial of degree 11, summed by
 * Estrin's scheme for short dependency chains, and k is added to its exponent. */
PP_ALWAYS_INLINE pp_vec pp_vec_exp(pp_vec x)
{
    const double rounder = 0x1.8p52; /* adding it leaves the nearest integer in the low bits */
    const pp_vec shifted = x * (1 / PP_LN2) + rounder;
    const pp_vec r = x - (shifted - rounder) * PP_LN2;
    const pp_vec r2 = r * r;
    const pp_vec r4 = r2 * r2;
    const pp_vec low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
    const pp_vec middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    const pp_vec high =
        (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
    const pp_vec series = low + r4 * (middle + r4 * high);
    return (pp_vec)((pp_bits)series + ((pp_bits)shifted << 52));
}
#endif

/* ln x for a positive normal x, to an error of 1e-15 * max(1, |ln x|).
 * With x = 2^k m and m in [sqrt(1/2), sqrt(2)), ln m = 2 artanh(s) for s = (m - 1) / (m + 1). */
PP_ALWAYS_INLINE pp_vec pp_vec_log(pp_vec x)
{
    const uint64_t one = 0x3FF0000000000000U;
    const uint64_t root_half = 0x3FE6A09E667F3BCDU;
    const pp_bits biased = ((pp_bits)x + (one - root_half)) >> 52;
    const pp_vec m = (pp_vec)((pp_bits)x - (biased << 52) + one);
    const pp_vec k = (pp_vec)(biased | 0x4330000000000000U) - (0x1p52 + 1023);
    const pp_vec s = (m - 1) / (m + 1);
    const pp_vec s2 = s * s;
    const pp_vec s4 = s2 * s2;
    const pp_vec s8 = s4 * s4;
    const pp_vec low = (2 + s2 * (2.0 / 3)) + s4 * (2.0 / 5 + s2 * (2.0 / 7));
    const pp_vec high = (2.0 / 9 + s2 * (2.0 / 11)) + s4 * (2.0 / 13 + s2 * (2.0 / 15));
    return k * PP_LN2 + s * (low + s8 * (high + s8 * (2.0 / 17)));
}

#endif
