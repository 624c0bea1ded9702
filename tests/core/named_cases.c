#include "named_cases.h"

#include "samples.h"
#include "support/agree.h"
#include "support/oracle.h"
#include "support/require.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* clang-format off */
#define IN_EVERY_MODE(answer) {answer, answer, answer, answer}

const named_case named_cases[NAMED_CASE_COUNT] = {
    {"ushers", "he|she|his|hers", "ushers",
     {"1:1 2:0 2:3", "1:1", "1:1", "1:1"}},
    {"a match that overlaps the one before", "he|she|his|hers", "ahishers",
     {"1:2 3:1 4:0 4:3", "1:2 4:3", "1:2 4:0", "1:2 4:0"}},
    {"every position of every pattern", "nihao|hao|hs|hsr", "sdmfhsgnshejfgnihaofhsrnihao",
     {"4:2 14:0 16:1 20:2 20:3 23:0 25:1", "4:2 14:0 20:3 23:0", "4:2 14:0 20:2 23:0",
      "4:2 14:0 20:2 23:0"}},
    {"failure links across branches", "abd|abdk|abchijn|chnit|ijabdf|ijaij", "abchnijabdfk",
     {"5:4 7:0", "5:4", "5:4", "7:0"}},
    {"three of five patterns occur", "she|he|say|shr|her", "yasherhs",
     {"2:0 3:1 3:4", "2:0", "2:0", "2:0"}},
    {"equal patterns keep their own ids", "a|aa|aa", "aaa",
     {"0:0 0:1 0:2 1:0 1:1 1:2 2:0", "0:1 2:0", "0:0 1:0 2:0", "0:0 1:0 2:0"}},
    {"patterns inside one another", "a|bb|aa|abaa|abaaa", "abaaabaa",
     {"0:0 0:3 0:4 2:0 2:2 3:0 3:2 4:0 4:3 6:0 6:2 7:0", "0:4 6:2", "0:0 2:0 3:0 4:0 6:0 7:0",
      "0:0 2:0 3:0 4:0 6:0 7:0"}},
    {"short matches inside a long one that fails", "y|z|xyw", "xyz",
     IN_EVERY_MODE("1:0 2:1")},
    {"first goes by list order", "go|gold", "gold",
     {"0:0 0:1", "0:1", "0:0", "0:0"}},
    {"first takes the longer pattern when it is listed first", "gold|go", "gold gol",
     {"0:1 0:0 5:1", "0:0 5:1", "0:0 5:1", "0:1 5:1"}},
    {"first may take neither the shortest nor the longest", "ab|abc|a", "abc",
     {"0:2 0:0 0:1", "0:1", "0:0", "0:2"}},
    {"first prefers the leftmost to the lowest id", "bc|abcd", "abcd",
     {"0:1 1:0", "0:1", "0:1", "1:0"}},
    {"earliest goes by the end", "abcd|bc|d", "abcd",
     {"0:0 1:1 3:2", "0:0", "0:0", "1:1 3:2"}},
    {"earliest takes the longest of those that end together", "c|bc|abc", "abc",
     {"0:2 1:1 2:0", "0:2", "0:2", "0:2"}},
    {"earliest falls back to a suffix clear of the last match", "ab|bcd|cd", "abcd",
     {"0:0 1:1 2:2", "0:0 2:2", "0:0 2:2", "0:0 2:2"}},
    {"all orders by start, not by end", "b|abc", "abc",
     {"0:1 1:0", "0:1", "0:1", "1:0"}},
    {"the lowest id wins among equal patterns", "x|ab|ab", "ab",
     {"0:1 0:2", "0:1", "0:1", "0:1"}},
    {"a pattern overlaps itself", "aba", "abababa",
     {"0:0 2:0 4:0", "0:0 4:0", "0:0 4:0", "0:0 4:0"}},
    {"a pattern that starts with NUL", "0A", "x0A", IN_EVERY_MODE("1:0")},
    {"NUL is not taken for what lies past the end", "a0|a00|0a", "a", IN_EVERY_MODE("")},
    {"bytes above 127", "\xff\x80|\x80", "\x7f\xff\x80\xff",
     {"1:0 2:1", "1:0", "1:0", "1:0"}},
    {"a match may start inside a UTF-8 character", "\x8c\x97\xe4|北", "北京",
     {"0:1 1:0", "0:1", "0:1", "0:1"}},
    {"case matters", "cat", "Cat CAT cat", IN_EVERY_MODE("8:0")},
    {"a pattern longer than the text", "cats", "cat", IN_EVERY_MODE("")},
    {"an empty text", "a", "", IN_EVERY_MODE("")},
    {"an empty set", "", "anything", IN_EVERY_MODE("")},
};
/* clang-format on */

static void append_with_nuls(byte_list *to, const char *spelling, size_t length)
{
    for (size_t i = 0; i < length; i++)
        byte_list_collect(spelling[i] == '0' ? "" : &spelling[i], 1, to);
}

static string_list parse_patterns(const char *spelling)
{
    string_list patterns = {0};
    while (*spelling) {
        byte_list pattern = {0};
        append_with_nuls(&pattern, spelling, strcspn(spelling, "|"));
        string_list_add(&patterns, pattern.bytes, pattern.length);
        spelling += pattern.length + (spelling[pattern.length] == '|');
        byte_list_free(&pattern);
    }
    return patterns;
}

static match_list parse_answer(const char *answer, const string_list *patterns, size_t offset)
{
    match_list matches = {0};
    for (char *end; *answer; answer = end) {
        uint64_t start = offset + strtoul(answer, &end, 10);
        uint32_t id = (uint32_t)strtoul(end + 1, &end, 10);
        REQUIRE(id < patterns->count);
        match_list_add(&matches, (hayrake_match){start, (uint32_t)patterns->lengths[id], id});
    }
    return matches;
}

/* The written answers vouch for the oracle, and the oracle for the library. */
static bool holds_amid_padding(const named_case *example, size_t before, size_t after)
{
    sample made = {.patterns = parse_patterns(example->patterns)};
    append_repeats(&made.text, ".", 1, before);
    append_with_nuls(&made.text, example->text, strlen(example->text));
    append_repeats(&made.text, ".", 1, after);

    bool holds = true;
    match_list occurrences = oracle_occurrences(&made.patterns, made.text.bytes, made.text.length);
    for (hayrake_mode mode = 0; holds && mode <= HAYRAKE_EARLIEST; mode++) {
        match_list written = parse_answer(example->answers[mode], &made.patterns, before);
        match_list selected = oracle_select(&occurrences, mode);
        holds = match_list_equal(&written, &selected);
        match_list_free(&written);
        match_list_free(&selected);
    }
    test_rng rng = {before};
    holds = holds && byte_searches_agree(&made.patterns, made.text.bytes, made.text.length, &rng);
    if (!holds)
        fprintf(stderr, "in \"%s\", after %zu bytes of padding\n", example->name, before);
    match_list_free(&occurrences);
    sample_free(&made);
    return holds;
}

bool named_case_holds(const named_case *example)
{
    return holds_amid_padding(example, 0, 0) && holds_amid_padding(example, 0, 300) &&
           holds_amid_padding(example, 254, 0) && holds_amid_padding(example, 16382, 300);
}
