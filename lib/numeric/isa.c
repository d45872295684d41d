#include "numeric/isa.h"

pp_isa pp_best_isa(void)
{
#ifdef PP_HAVE_X86_KERNELS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        const int wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
        return PP_USE_AVX512 && wide ? PP_ISA_AVX512 : PP_ISA_AVX2;
    }
#endif
    return PP_ISA_BASELINE;
}
