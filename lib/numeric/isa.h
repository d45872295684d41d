/* The instruction sets that vector kernels are built for.
 *
 * A kernel's one source file is compiled once for each (see lib/meson.build) and names its table
 * with PP_FOR_THIS_ISA. Callers pick a table at run time with PP_KERNELS_FOR. */
#ifndef PP_NUMERIC_ISA_H
#define PP_NUMERIC_ISA_H

typedef enum { PP_ISA_BASELINE, PP_ISA_AVX2, PP_ISA_AVX512 } pp_isa;

/* The widest set that was built and that this processor runs. It runs all narrower ones too. */
pp_isa pp_best_isa(void);

#if defined(PP_BUILDING_AVX512)
#define PP_FOR_THIS_ISA(table) table##_avx512
#elif defined(PP_BUILDING_AVX2)
#define PP_FOR_THIS_ISA(table) table##_avx2
#else
#define PP_FOR_THIS_ISA(table) table##_baseline
#endif

#define PP_DECLARE_KERNELS(type, table) \
    extern const type table##_baseline, table##_avx2, table##_avx512

#ifdef PP_HAVE_X86_KERNELS
#define PP_KERNELS_FOR(table, isa)                                            \
    ((__typeof__(&table##_baseline)[]){[PP_ISA_BASELINE] = &table##_baseline, \
                                       [PP_ISA_AVX2] = &table##_avx2,         \
                                       [PP_ISA_AVX512] = &table##_avx512}[isa])
#else
#define PP_KERNELS_FOR(table, isa) ((void)(isa), &table##_baseline)
#endif

#endif
