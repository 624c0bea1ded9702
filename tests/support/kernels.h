/* Runs tests on each kernel in turn, by way of HAYRAKE_CPU. */
#ifndef TESTS_SUPPORT_KERNELS_H
#define TESTS_SUPPORT_KERNELS_H

#include "collect.h"

/* The names of the kernels that this machine runs, ending in NULL; or only the one that
 * HAYRAKE_CPU named when the program began. */
const char *const *testable_kernels(void);

/* Makes later compiles and loads use `kernel`; NULL leaves the choice to the library. */
void force_kernel(const char *kernel);

/* As string_list_compile, and requires that the matcher uses `kernel`. */
hayrake_matcher *compile_for_kernel(const string_list *patterns, const hayrake_options *options,
                                    const char *kernel);

hayrake_scanner *scanner_with_method(const hayrake_matcher *matcher, hayrake_method method);

#endif
