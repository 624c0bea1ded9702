#include "attempts.h"

#include "require.h"

#include <string.h>

void test_attempt_begin(test_attempts *attempts)
{
    test_heap *heap = attempts->heap;
    attempts->output_length = attempts->output.length;
    attempts->live_bytes = heap->live_bytes;
    attempts->error = (hayrake_error){0};
    heap->failures = 0;
    heap->fail_at = attempts->fails ? heap->calls + ++attempts->nth : 0;
}

bool test_attempt_failed(test_attempts *attempts, hayrake_status status, const char *call)
{
    test_heap *heap = attempts->heap;
    bool failed = status != HAYRAKE_OK; /* a call may do without memory that it asked for */
    heap->fail_at = 0;
    if (failed && (status != HAYRAKE_ERROR_MEMORY || heap->failures == 0))
        require_failed(call, __FILE__, __LINE__);
    /* A scanner may keep what it got before the failure, and then asks for less the next time. */
    if (!failed || heap->live_bytes > attempts->live_bytes)
        attempts->nth = 0;
    if (!failed)
        return false;
    REQUIRE(!strstr(call, "error") || strstr(attempts->error.message, "memory"));
    attempts->output.length = attempts->output_length;
    attempts->failures++;
    return true;
}

size_t test_survives_failures(void (*play)(test_attempts *attempts, size_t round), size_t round)
{
    test_attempts smooth = {0};
    test_attempts failing = {.fails = true};
    play(&smooth, round);
    play(&failing, round);
    REQUIRE(smooth.output.length > 0);
    REQUIRE(failing.output.length == smooth.output.length);
    REQUIRE(memcmp(failing.output.bytes, smooth.output.bytes, smooth.output.length) == 0);
    byte_list_free(&smooth.output);
    byte_list_free(&failing.output);
    return failing.failures;
}
