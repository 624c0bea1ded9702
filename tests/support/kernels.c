#include "kernels.h"

#include "require.h"

#include <stdlib.h>
#include <string.h>

enum { KERNEL_COUNT = 4 };

static const char *const kernel_names[KERNEL_COUNT] = {"portable", "avx2", "avx512", "neon"};

void force_kernel(const char *kernel)
{
    REQUIRE((kernel ? setenv("HAYRAKE_CPU", kernel, 1) : unsetenv("HAYRAKE_CPU")) == 0);
}

static bool runs_here(const char *kernel)
{
    hayrake_matcher *matcher = NULL;
    force_kernel(kernel);
    hayrake_status status = hayrake_compile(NULL, NULL, 0, NULL, &matcher, NULL);
    force_kernel(NULL);
    hayrake_free(matcher);
    REQUIRE(status == HAYRAKE_OK || status == HAYRAKE_ERROR_CPU);
    return status == HAYRAKE_OK;
}

const char *const *testable_kernels(void)
{
    static const char *kernels[KERNEL_COUNT + 1];
    if (kernels[0])
        return kernels;

    const char *chosen = getenv("HAYRAKE_CPU");
    bool wanted[KERNEL_COUNT];
    for (size_t i = 0; i < KERNEL_COUNT; i++)
        wanted[i] = !chosen || strcmp(chosen, kernel_names[i]) == 0;
    size_t count = 0;
    for (size_t i = 0; i < KERNEL_COUNT; i++) {
        if (wanted[i] && runs_here(kernel_names[i]))
            kernels[count++] = kernel_names[i];
    }
    REQUIRE(count > 0);
    return kernels;
}

hayrake_matcher *compile_for_kernel(const string_list *patterns, const hayrake_options *options,
                                    const char *kernel)
{
    force_kernel(kernel);
    hayrake_matcher *matcher = string_list_compile(patterns, options);
    force_kernel(NULL);

    hayrake_info info = {.size = sizeof info};
    REQUIRE(hayrake_describe(matcher, &info) == HAYRAKE_OK);
    REQUIRE(strcmp(info.kernel, kernel) == 0);
    return matcher;
}

hayrake_scanner *scanner_with_method(const hayrake_matcher *matcher, hayrake_method method)
{
    hayrake_scanner_options options = {.size = sizeof options, .method = method};
    hayrake_scanner *scanner = NULL;
    REQUIRE(hayrake_scanner_new(matcher, &options, &scanner, NULL) == HAYRAKE_OK);
    return scanner;
}
