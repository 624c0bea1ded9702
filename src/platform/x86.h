/* Which vector instructions an x86-64 CPU has, and its operating system lets a program use. */
#ifndef HR_PLATFORM_X86_H
#define HR_PLATFORM_X86_H

#include <stdbool.h>

/* Each takes in those before it. */
typedef enum {
    HR_X86_BASELINE = 1,
    HR_X86_AVX2,  /* with BMI1, BMI2 and POPCNT */
    HR_X86_AVX512 /* F and BW */
} hr_x86_level;

bool hr_x86_has(hr_x86_level level);

#endif
