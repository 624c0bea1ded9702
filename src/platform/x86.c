/* __builtin_cpu_supports would do, but it needs a runtime library that clang-cl does not link. */
#include "platform/x86.h"

#ifdef __x86_64__
#include <cpuid.h>
#include <stdatomic.h>

/* The bits of XCR0 by which the system says that it saves these registers. */
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xE6 };

static bool has_all(unsigned bits, unsigned wanted)
{
    return (bits & wanted) == wanted;
}

static hr_x86_level ask_the_cpu(void)
{
    unsigned a, b, c, d, saved;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !has_all(c, bit_OSXSAVE | bit_AVX | bit_POPCNT) ||
        !__get_cpuid_count(7, 0, &a, &b, &c, &d))
        return HR_X86_BASELINE;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (!has_all(saved, SAVES_YMM) || !has_all(b, bit_AVX2 | bit_BMI | bit_BMI2))
        return HR_X86_BASELINE;
    return has_all(saved, SAVES_ZMM) && has_all(b, bit_AVX512F | bit_AVX512BW) ? HR_X86_AVX512
                                                                               : HR_X86_AVX2;
}

/* The answer is kept, since in a virtual machine asking takes longer than a small build. */
bool hr_x86_has(hr_x86_level level)
{
    static atomic_uint known;
    if (!known)
        known = ask_the_cpu();
    return known >= (unsigned)level;
}
#endif
