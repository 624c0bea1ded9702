#include "cmocka.h"

#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

static const char *only_name, *running_name = "the group";
static jmp_buf skipping;

void cmocka_set_test_filter(const char *name)
{
    only_name = name;
}

void skip(void)
{
    longjmp(skipping, 1);
}

void unit_fail(const char *file, int line, const char *format, ...)
{
    fprintf(stderr, "%s:%d: %s failed: ", file, line, running_name);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(EXIT_FAILURE);
}

bool unit_same_bytes(const void *a, const void *b, size_t size)
{
    return size == 0 || memcmp(a, b, size) == 0;
}

void unit_check_strings(const char *a, const char *b, const char *file, int line)
{
    if (strcmp(a, b) != 0)
        unit_fail(file, line, "\"%s\" is not \"%s\"", a, b);
}

void unit_check_numbers(uint64_t a, uint64_t b, const char *file, int line)
{
    if (a != b)
        unit_fail(file, line, "%" PRIu64 " is not %" PRIu64, a, b);
}

void unit_check_range(uint64_t value, uint64_t least, uint64_t most, const char *file, int line)
{
    if (value < least || value > most)
        unit_fail(file, line, "%" PRIu64 " is not within %" PRIu64 " to %" PRIu64, value, least,
                  most);
}

/* False if the test skips itself. */
static bool run_to_its_end(const struct CMUnitTest *test, void **state)
{
    if (setjmp(skipping))
        return false;
    test->test_func(state);
    return true;
}

int unit_run(const struct CMUnitTest *tests, size_t count, int (*set_up)(void **state),
             int (*tear_down)(void **state))
{
    void *group_state = NULL;
    assert_true(!set_up || set_up(&group_state) == 0);
    for (const struct CMUnitTest *test = tests; test < tests + count; test++) {
        if (only_name && strcmp(only_name, test->name) != 0)
            continue;
        running_name = test->name;
        void *state = group_state ? group_state : test->initial_state;
        assert_true(!test->setup_func || test->setup_func(&state) == 0);
        printf("%s: %s\n", test->name, run_to_its_end(test, &state) ? "passed" : "skipped");
        fflush(stdout);
        assert_true(!test->teardown_func || test->teardown_func(&state) == 0);
    }
    assert_true(!tear_down || tear_down(&group_state) == 0);
    return EXIT_SUCCESS;
}
