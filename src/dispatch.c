#include "dispatch.h"

extern const rx_kernels rx_kernels_scalar, rx_kernels_avx2, rx_kernels_neon;

const rx_kernels *rx_active = &rx_kernels_scalar;

const rx_kernels *rx_available(int index)
{
#if defined(RX_HAVE_AVX2)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && index-- == 0)
        return &rx_kernels_avx2;
#elif defined(RX_HAVE_NEON)
    if (index-- == 0)
        return &rx_kernels_neon;
#endif
    return index == 0 ? &rx_kernels_scalar : NULL;
}
