/* The CPU quota, read from the small copies of /proc and /sys in cgroups/. */
#include "platform/cpu_quota.h"

#include <limits.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define QUOTA_IN(name) cli_cpu_quota(TEST_SOURCE_DIR "/cgroups/" name)

static void a_part_of_a_cpu_is_rounded_up(void **state)
{
    (void)state;
    assert_int_equal(QUOTA_IN("container"), 2);
}

static void the_lowest_limit_of_the_groups_above_counts(void **state)
{
    (void)state;
    assert_int_equal(QUOTA_IN("nested"), 3);
}

static void version_1_is_found_where_a_container_mounts_it(void **state)
{
    (void)state;
    assert_int_equal(QUOTA_IN("version1"), 1);
}

static void without_a_limit_or_groups_there_is_no_quota(void **state)
{
    (void)state;
    assert_int_equal(QUOTA_IN("unlimited"), UINT_MAX);
    assert_int_equal(QUOTA_IN("missing"), UINT_MAX);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_part_of_a_cpu_is_rounded_up),
        cmocka_unit_test(the_lowest_limit_of_the_groups_above_counts),
        cmocka_unit_test(version_1_is_found_where_a_container_mounts_it),
        cmocka_unit_test(without_a_limit_or_groups_there_is_no_quota),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
