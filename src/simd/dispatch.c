#include "platform/platform.h"
#include "platform/x86.h"
#include "simd/simd.h"

/* Lists the kernels that this CPU can run, best first. */
static size_t list_kernels(const hr_kernels **usable)
{
    size_t count = 0;
#if defined(__x86_64__)
    bool avx2 = hr_x86_has(HR_X86_AVX2);
#ifdef HAYRAKE_EMULATE_AVX512
    bool avx512 = true;
#else
    bool avx512 = hr_x86_has(HR_X86_AVX512);
#endif
    if (avx512)
        usable[count++] = &hr_avx512_kernels;
    if (avx2)
        usable[count++] = &hr_avx2_kernels;
#elif defined(__aarch64__)
    usable[count++] = &hr_neon_kernels;
#elif defined(__wasm_simd128__)
    usable[count++] = &hr_wasm_kernels;
#endif
    usable[count++] = &hr_portable_kernels;
    return count;
}

hayrake_status hr_pick_kernels(const hr_kernels **kernels, hayrake_error *error)
{
    const hr_kernels *usable[3];
    size_t count = list_kernels(usable);
    const char *wanted = hr_environment("HAYRAKE_CPU");
    for (size_t i = 0; i < count; i++) {
        if (!wanted || !*wanted || strcmp(wanted, usable[i]->name) == 0) {
            *kernels = usable[i];
            return HAYRAKE_OK;
        }
    }
    return hr_fail(error, HAYRAKE_ERROR_CPU, HAYRAKE_NO_PATTERN,
                   "HAYRAKE_CPU is '%.32s', which this CPU cannot run; unset it to use %s", wanted,
                   usable[0]->name);
}
