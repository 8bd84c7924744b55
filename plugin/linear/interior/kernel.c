#include "linear/interior/kernel.h"

#define UNROLLED _Pragma("GCC unroll 8")

/* Keeps two vectors by `width` columns of the tile in registers, while the panels stream past. */
#define DEFINE_KERNEL(name, lanes, width)                                                          \
    static void name(double *tile, const double *a, const double *b, size_t columns) {             \
        typedef double vector                                                                      \
            __attribute__((vector_size(sizeof(double[lanes])), aligned(8), may_alias));            \
        for (size_t row = 0; row < PNC_PANEL; row += (size_t)2 * (lanes))                          \
            for (size_t first = 0; first < PNC_PANEL; first += (width)) {                          \
                vector upper[width] = {{0}}, lower[width] = {{0}};                                 \
                for (size_t k = 0; k < columns * PNC_PANEL; k += PNC_PANEL) {                      \
                    const vector *own = (const vector *)(a + k + row);                             \
                    UNROLLED for (size_t j = 0; j < (width); j++) {                                \
                        upper[j] += own[0] * b[k + first + j];                                     \
                        lower[j] += own[1] * b[k + first + j];                                     \
                    }                                                                              \
                }                                                                                  \
                UNROLLED for (size_t j = 0; j < (width); j++) {                                    \
                    vector *out = (vector *)(tile + (first + j) * PNC_PANEL + row);                \
                    out[0] -= upper[j];                                                            \
                    out[1] -= lower[j];                                                            \
                }                                                                                  \
            }                                                                                      \
    }

DEFINE_KERNEL(portable, 2, 4)

#ifdef __x86_64__
__attribute__((target("avx2,fma"))) DEFINE_KERNEL(with_avx2, 4, 4)
    __attribute__((target("avx512f"))) DEFINE_KERNEL(with_avx512, 8, 8)
#endif

        pnc_kernel *pnc_kernel_at(size_t index) {
#ifdef __x86_64__
    if (index == 2 && __builtin_cpu_supports("avx512f"))
        return with_avx512;
    if (index == 1 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return with_avx2;
#endif
    return index ? nullptr : portable;
}

pnc_kernel *pnc_select_kernel(void) {
    size_t index = PNC_KERNEL_COUNT - 1;
    while (!pnc_kernel_at(index))
        index--;
    return pnc_kernel_at(index);
}
