/* Debian's cross compilers come without cmocka. This has the calls that the tests use, so that the
 * same tests run on every port. The first failure ends the program. */
#ifndef TESTS_STAND_IN_CMOCKA_H
#define TESTS_STAND_IN_CMOCKA_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct CMUnitTest {
    const char *name;
    void (*test_func)(void **state);
    int (*setup_func)(void **state);
    int (*teardown_func)(void **state);
    void *initial_state;
};

#define cmocka_unit_test_prestate_setup_teardown(test, set_up, tear_down, state)                   \
    {                                                                                              \
#test, test, set_up, tear_down, state                                                      \
    }
#define cmocka_unit_test_setup_teardown(test, set_up, tear_down)                                   \
    {                                                                                              \
#test, test, set_up, tear_down, NULL                                                       \
    }
#define cmocka_unit_test_prestate(test, state)                                                     \
    {                                                                                              \
#test, test, NULL, NULL, state                                                             \
    }
#define cmocka_unit_test(test)                                                                     \
    {                                                                                              \
#test, test, NULL, NULL, NULL                                                              \
    }

#define cmocka_run_group_tests(tests, set_up, tear_down)                                           \
    unit_run(tests, sizeof(tests) / sizeof *(tests), set_up, tear_down)
int unit_run(const struct CMUnitTest *tests, size_t count, int (*set_up)(void **state),
             int (*tear_down)(void **state));

/* Runs only the test of this name. */
void cmocka_set_test_filter(const char *name);

_Noreturn void skip(void);
_Noreturn void unit_fail(const char *file, int line, const char *format, ...);
#define fail_msg(...) unit_fail(__FILE__, __LINE__, __VA_ARGS__)
#define fail() fail_msg("failed")
#define print_message(...) printf(__VA_ARGS__)
#define print_error(...) fprintf(stderr, __VA_ARGS__)

#define test_malloc malloc
#define test_calloc calloc
#define test_realloc realloc
#define test_free free

#define assert_true(condition) ((condition) ? (void)0 : fail_msg("%s", #condition))
#define assert_false(condition) assert_true(!(condition))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_ptr_equal(a, b) assert_true((const void *)(a) == (const void *)(b))
#define assert_ptr_not_equal(a, b) assert_true((const void *)(a) != (const void *)(b))
#define assert_memory_equal(a, b, size) assert_true(unit_same_bytes(a, b, size))
#define assert_memory_not_equal(a, b, size) assert_false(unit_same_bytes(a, b, size))
#define assert_string_not_equal(a, b) assert_true(strcmp(a, b) != 0)
#define assert_int_not_equal(a, b) assert_true((uint64_t)(a) != (uint64_t)(b))
#define assert_string_equal(a, b) unit_check_strings(a, b, __FILE__, __LINE__)
#define assert_int_equal(a, b) unit_check_numbers((uint64_t)(a), (uint64_t)(b), __FILE__, __LINE__)
#define assert_in_range(value, least, most)                                                        \
    unit_check_range((uint64_t)(value), (uint64_t)(least), (uint64_t)(most), __FILE__, __LINE__)

bool unit_same_bytes(const void *a, const void *b, size_t size);
void unit_check_strings(const char *a, const char *b, const char *file, int line);
void unit_check_numbers(uint64_t a, uint64_t b, const char *file, int line);
void unit_check_range(uint64_t value, uint64_t least, uint64_t most, const char *file, int line);

#endif
