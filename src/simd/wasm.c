/* The WebAssembly back end; kernels.h describes the operations. A module cannot ask for vectors at
 * run time, so it is built only with -msimd128. */
#include "simd/simd.h"

#ifdef __wasm_simd128__
#include <wasm_simd128.h>

#include "simd/plain_lanes.h"

#define NAME "wasm"
#define KERNELS hr_wasm_kernels

HR_INLINE uint32_t equal_numbers(numbers a, numbers b)
{
    return wasm_i32x4_bitmask((v128_t)(a == b));
}

HR_INLINE bytes shuffle(bytes table, bytes indices)
{
    return (bytes)wasm_i8x16_swizzle((v128_t)table, (v128_t)indices);
}

#include "simd/shuffled_compress.h"

HR_INLINE uint64_t nonzero_bytes(bytes vector)
{
    return wasm_i8x16_bitmask((v128_t)(vector == 0)) ^ 0xFFFFu;
}

#include "simd/kernels.h"
#endif
