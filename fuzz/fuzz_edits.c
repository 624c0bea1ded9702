/* Edits a matcher, with rules and groups, and holds every call against the definitions.
 *
 * An input is a byte for the options, and then lines: `+`, a byte of rules, a byte for the group
 * and a pattern to add; `-` and a byte that says how far back the id to remove lies; or a text to
 * search. Every byte of a pattern or a text stands for one of a few characters. */
#include "service/model.h"
#include "support/require.h"

#include <string.h>

enum { MOST_LINES = 24, LONGEST_LINE = 300 };

static byte_list spelled(const uint8_t *bytes, size_t length)
{
    static const char *const characters[] = {" ", "a", "b", "A", "-", "é", "abab", "012345 "};
    byte_list text = {0};
    byte_list_collect("", 0, &text);
    for (size_t i = 0; i < length && i < LONGEST_LINE; i++)
        byte_list_collect(characters[bytes[i] % 8], strlen(characters[bytes[i] % 8]), &text);
    return text;
}

static hayrake_matcher *edited(model *list, const hayrake_matcher *matcher, const uint8_t *line,
                               size_t length)
{
    size_t next = list->patterns.count;
    uint32_t id = (uint32_t)(next - 1 - line[1]);
    hayrake_changes changes = {
        .size = sizeof changes, .removed = &id, .removed_count = *line == '-'};
    bool is_valid = id < next && !list->removed[id];
    if (*line == '+') {
        byte_list pattern = spelled(line + 3, length - 3);
        string_list_add(&list->patterns, pattern.bytes, pattern.length);
        byte_list_free(&pattern);
        list->rules[next] = line[1] % 32;
        list->groups[next] = line[2] % MODEL_GROUPS;
        changes.added = changes.labels =
            (hayrake_strings){list->patterns.items + next, list->patterns.lengths + next, 1};
        changes.rules = list->rules + next;
        changes.groups = list->groups + next;
        is_valid = true;
    } else if (is_valid) {
        list->removed[id] = true;
    }
    hayrake_matcher *result;
    REQUIRE(hayrake_edit(matcher, &changes, &result, NULL) ==
            (is_valid ? HAYRAKE_OK : HAYRAKE_ERROR_ARGUMENT));
    return result;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static hayrake_matcher *firsts[256]; /* the large ones take a while to build */
    if (size == 0)
        return 0;
    test_rng rng = {data[0]};
    model *list = model_new(&rng, data[0] % 2);
    if (!firsts[data[0]])
        firsts[data[0]] = model_compile(list, (hayrake_allocator){0});
    hayrake_matcher *own = NULL;
    const uint8_t *line = data + 1;
    for (size_t lines = 0; lines < MOST_LINES && line < data + size; lines++) {
        const uint8_t *feed = memchr(line, '\n', (size_t)(data + size - line));
        size_t length = (size_t)((feed ? feed : data + size) - line);
        const hayrake_matcher *matcher = own ? own : firsts[data[0]];
        if ((*line == '+' && length > 3) || (*line == '-' && length > 1)) {
            hayrake_matcher *next = edited(list, matcher, line, length);
            hayrake_free(next ? own : NULL);
            own = next ? next : own;
        } else {
            byte_list text = spelled(line, length);
            require_like_model(list, matcher, &text, &rng);
            byte_list_free(&text);
        }
        line += length + (feed != NULL);
    }
    hayrake_free(own);
    model_free(list);
    return 0;
}
