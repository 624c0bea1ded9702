/* Compiles any patterns and holds a kernel and a method against the oracle, in every mode.
 * fuzz_text.c does the same under the options for human text.
 *
 * An input is a byte that stretches the text, a separator byte, and fields that the separator
 * ends: the patterns, and last the text. */
#include "support/agree.h"
#include "support/oracle.h"
#include "support/require.h"

#include <string.h>

enum {
    LONGEST_TEXT = 40000, /* more than two blocks */
    MOST_WORK = 1 << 17   /* patterns times text, which bounds the occurrences and the oracle */
};

/* Repeats the text with growing gaps, so that a small input reaches the edges of blocks. */
static byte_list stretched(const uint8_t *text, size_t length, size_t copies, size_t limit)
{
    byte_list result = {0};
    for (size_t copy = 0; copy < copies && result.length < limit; copy++) {
        for (size_t gap = copies % 2 ? 0 : copy * copy; gap > 0; gap--)
            byte_list_collect("-", 1, &result);
        byte_list_collect(text, length, &result);
    }
    result.length = result.length < limit ? result.length : limit;
    return result;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    const uint8_t *field = data + 2, *end = data + size, *separator;
    string_list patterns = {0};
    for (; (separator = memchr(field, data[1], (size_t)(end - field))); field = separator + 1) {
        if (separator > field)
            string_list_add(&patterns, field, (size_t)(separator - field));
    }

    size_t copies = data[0] < 240 ? 1 : 4 * (data[0] - 239u),
           limit = MOST_WORK / (patterns.count + 1);
    byte_list text = stretched(field, (size_t)(end - field), copies,
                               limit < LONGEST_TEXT ? limit : LONGEST_TEXT);
    test_rng cuts = {size << 8 | data[0]};
    match_list occurrences = oracle_occurrences_by_search(&patterns, text.bytes, text.length);
    search_problem problem = {&patterns, NULL, text.bytes, text.length, &occurrences, true};
    REQUIRE(searches_agree(&problem, &cuts));

    match_list_free(&occurrences);
    byte_list_free(&text);
    string_list_free(&patterns);
    return 0;
}
