/* Shows that a call whose allocation fails says so, and can simply be made again. */
#ifndef TESTS_SUPPORT_ATTEMPTS_H
#define TESTS_SUPPORT_ATTEMPTS_H

#include "allocator.h"
#include "collect.h"

typedef struct {
    test_heap *heap;     /* set by the play */
    byte_list output;    /* of all calls; what a failed one added is taken back */
    hayrake_error error; /* for the calls that take one */

    bool fails;
    size_t failures;
    size_t nth, output_length, live_bytes; /* of the current attempt */
} test_attempts;

/* Makes `call` with its first allocation failing, then its second, and so on until it succeeds. */
#define ATTEMPT(attempts, call)                                                                    \
    do                                                                                             \
        test_attempt_begin(attempts);                                                              \
    while (test_attempt_failed(attempts, call, #call))

void test_attempt_begin(test_attempts *attempts);
bool test_attempt_failed(test_attempts *attempts, hayrake_status status, const char *call);

/* Plays without failures and with them, requires equal output, and gives their number. */
size_t test_survives_failures(void (*play)(test_attempts *attempts, size_t round), size_t round);

#endif
