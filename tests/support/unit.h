/* cmocka, with the headers that it needs before it. */
#ifndef TESTS_SUPPORT_UNIT_H
#define TESTS_SUPPORT_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Defines a test that takes no fixture. */
#define TEST(name) static void name(__attribute__((unused)) void **unused_state)

#define assert_ok(call) assert_int_equal(call, HAYRAKE_OK)

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#endif
