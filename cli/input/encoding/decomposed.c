#include "input/encoding/decomposed.h"

#include "base/status.h"
#include "base/thread.h"
#include "lists/utf8.h"
#include "output/output.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    /* Of each text. One that is decomposed is so throughout, and a look at all would slow it. */
    SAMPLE_BYTES = 1 << 18,
    MOST_FORMS = 1 << 14, /* more than Unicode has precomposed characters */
};

static const hayrake_matcher *patterns;
static hayrake_matcher *forms; /* the patterns' characters, decomposed; NULL if they can match */
static atomic_bool done;

void cli_watch_decomposed_for(const hayrake_matcher *matcher)
{
    patterns = matcher;
}

/* Whether a text holds, by a rare byte and its neighbour, what most often comes of decomposing: an
 * accent, a Hangul vowel, a kana's voicing mark or an Arabic hamza. */
static bool has_separate_mark(hl_chunk text)
{
    static const struct {
        char rare;
        int neighbour_at;
        uint8_t least, most;
    } signs[] = {{'\xcc', 1, 0x80, 0xbf},
                 {'\xe1', 1, 0x85, 0x85},
                 {'\x99', -1, 0x82, 0x82},
                 {'\x9a', -1, 0x82, 0x82},
                 {'\xd9', 1, 0x93, 0x95}};
    for (size_t i = 0; text.length > 2 && i < sizeof signs / sizeof *signs; i++) {
        const char *last = text.bytes + text.length - (signs[i].neighbour_at > 0);
        for (const char *at = text.bytes;
             (at = memchr(at + 1, signs[i].rare, (size_t)(last - at - 1))) != NULL;) {
            uint8_t neighbour = (uint8_t)at[signs[i].neighbour_at];
            if (neighbour >= signs[i].least && neighbour <= signs[i].most)
                return true;
        }
    }
    return false;
}

static hayrake_matcher *compile(const char *const *items, const size_t *lengths, size_t count,
                                uint32_t flags)
{
    hayrake_options options = {.size = sizeof options, .flags = flags};
    hayrake_matcher *matcher;
    hayrake_error error;
    if (hayrake_compile(items, lengths, count, &options, &matcher, &error) != HAYRAKE_OK)
        cli_fail_with(&error);
    return matcher;
}

/* Whether a character of two or three bytes is new to a set with a bit for their last 21 bits. */
static bool is_new(uint8_t *seen, hl_chunk character)
{
    uint32_t bit = 0;
    for (size_t i = 0; i < character.length; i++)
        bit = bit << 7 | ((uint8_t)character.bytes[i] & 0x7f);
    bool was_seen = seen[bit / 8] >> bit % 8 & 1;
    seen[bit / 8] |= (uint8_t)(1 << bit % 8);
    return !was_seen;
}

/* Appends the decomposed form of each character that has one with a mark. Returns how many. */
static size_t list_forms(cli_output *bytes, size_t *lengths)
{
    hayrake_matcher *normalizer = compile(NULL, NULL, 0, HAYRAKE_NORMALIZE);
    uint8_t *seen = cli_allocate((1 << 21) / 8, 1);
    cli_output form = {0};
    size_t count = 0;
    for (uint32_t id = 0; id < hayrake_pattern_count(patterns); id++) {
        hl_chunk rest;
        rest.bytes = hayrake_pattern(patterns, id, &rest.length);
        for (hl_chunk character; rest.length > 0; rest = hl_after(rest, character.length)) {
            character = hl_first_character(rest);
            if (character.length == 1 || character.length > 3 || !is_new(seen, character))
                continue;
            cli_clear(&form);
            cli_check(hayrake_fold(normalizer, character.bytes, character.length, cli_write_bytes,
                                   &form));
            hl_chunk folded = cli_collected(&form);
            if (count < MOST_FORMS && has_separate_mark(folded) &&
                hl_first_character(folded).length < folded.length) {
                cli_put(bytes, folded.bytes, folded.length);
                lengths[count++] = folded.length;
            }
        }
    }
    cli_output_free(&form);
    free(seen);
    hayrake_free(normalizer);
    return count;
}

static void compile_forms(void)
{
    hayrake_info info = {.size = sizeof info};
    cli_check(hayrake_describe(patterns, &info));
    if (info.flags & (HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_ACCENTS))
        return;
    cli_output bytes = {0};
    size_t *lengths = cli_allocate(MOST_FORMS, sizeof *lengths);
    size_t count = list_forms(&bytes, lengths);
    const char **items = cli_allocate(count + 1, sizeof *items);
    items[0] = bytes.start;
    for (size_t i = 0; i < count; i++)
        items[i + 1] = items[i] + lengths[i];
    if (count > 0)
        forms = compile(items, lengths, count, info.flags & HAYRAKE_IGNORE_CASE);
    free(items);
    free(lengths);
    cli_output_free(&bytes);
}

void cli_watch_for_decomposed(size_t *seen, const char *path, hl_chunk chunk)
{
    if (!patterns || *seen >= SAMPLE_BYTES || atomic_load(&done))
        return;
    *seen += chunk.length;
    if (!has_separate_mark(chunk) || hl_holds(chunk, '\0'))
        return;
    static cli_once once = CLI_ONCE_INITIALIZER;
    cli_do_once(&once, compile_forms);
    bool found = false;
    if (forms)
        cli_check(hayrake_contains(forms, chunk.bytes, chunk.length, &found));
    if ((found || !forms) && !atomic_exchange(&done, true) && found)
        cli_warn("%s: accents or other marks are separate characters here, so patterns that have "
                 "them built in may be missed; pass --normalize",
                 path);
}
