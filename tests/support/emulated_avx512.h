/* The AVX-512 intrinsics in plain C, so that any x86 machine can test that kernel. */
#ifndef TESTS_SUPPORT_EMULATED_AVX512_H
#define TESTS_SUPPORT_EMULATED_AVX512_H

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#endif
