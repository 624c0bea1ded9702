/* What a matcher's text options do to the rows of a list: they leave nothing of some, and make
 * others match more or less than they seem to. */
#include "rows.h"
#include "utf8.h"

#include <stdlib.h>

enum { MOST_WARNINGS = 10 }; /* of one kind for one list; the rest are only counted */

/* A matcher without patterns, which only folds; or NULL. */
static hayrake_matcher *new_folding(hl_list *list, hayrake_options options)
{
    options.allowed = options.labels = (hayrake_strings){0};
    options.rules = options.groups = NULL;
    hayrake_matcher *folding;
    hayrake_error error;
    if (hayrake_compile(NULL, NULL, 0, &options, &folding, &error) != HAYRAKE_OK)
        hl_fail_with(list, &error);
    return folding;
}

static int stop_at_first_byte(const void *bytes, size_t length, void *context)
{
    (void)bytes;
    (void)context;
    return length > 0;
}

bool hl_drop_folded(hl_list *list, const hayrake_options *options)
{
    hl_file *file = &list->file;
    hayrake_matcher *folding = new_folding(list, *options);
    bool *empty = hl_allocate(file, list->count, sizeof *empty);
    for (size_t i = 0, found = 0; i < list->count && hl_is_good(file); i++) {
        hl_chunk pattern = hl_cell(list->patterns, i);
        hayrake_status status =
            hayrake_fold(folding, pattern.bytes, pattern.length, stop_at_first_byte, NULL);
        empty[i] = status == HAYRAKE_OK;
        if (status == HAYRAKE_ERROR_MEMORY)
            hl_out_of_memory(file);
        if (empty[i] && found++ < MOST_WARNINGS)
            hl_warn(file, HL_PATTERN, list->lines[i],
                    "skipped \"%.*s\": nothing is left of it once the text options apply",
                    HL_EXCERPT(pattern));
    }
    size_t dropped = hl_is_good(file) ? hl_drop(list, empty) : 0;
    list->changes.folded += dropped;
    if (dropped > MOST_WARNINGS)
        hl_warn(file, HL_PATTERN, 0, "skipped %zu more for that reason", dropped - MOST_WARNINGS);
    free(empty);
    hayrake_free(folding);
    return hl_is_good(file);
}

/* One beyond ASCII, such as the ê that CP1258 gives a separate tone mark. */
static bool follows_latin_letter(hl_chunk before)
{
    uint8_t lead = before.length >= 2 ? (uint8_t)before.bytes[before.length - 2] : 0;
    return lead >= 0xc3 && lead <= 0xc6;
}

/* macOS and some PDF viewers store an accent after its letter, where most texts have one character
 * for both. The two look the same, so a miss would be a riddle. */
static void warn_of_separate_accents(hl_list *list)
{
    const char first_accent_byte = *"\u0300";
    if (list->format == HL_LINES && !hl_holds(hl_text(&list->file), first_accent_byte))
        return;
    for (size_t i = 0; i < list->count; i++) {
        hl_chunk pattern = hl_cell(list->patterns, i);
        const char *accent = memchr(pattern.bytes, first_accent_byte, pattern.length);
        if (accent && accent > pattern.bytes &&
            (hl_is_letter(accent[-1]) || follows_latin_letter(hl_between(pattern.bytes, accent)))) {
            hl_warn(&list->file, HL_PATTERN, list->lines[i],
                    "\"%.*s\" has its accent as a separate character, and will not match the usual "
                    "form; pass {normalize!} to match both",
                    HL_EXCERPT(pattern));
            return;
        }
    }
}

/* Signs that are part of a name, as in `C++`, `#tag` and `$5`; and currencies, arrows and emoji.
 * Blanks, quotes, brackets and what ends a sentence are not. */
static bool is_telling_sign(hl_chunk character)
{
    uint8_t lead = (uint8_t)character.bytes[0];
    if (character.length == 1)
        return lead != 0 && strchr("+#$%&@*=^~|/\\", lead);
    uint8_t second = (uint8_t)character.bytes[1];
    return (lead == 0xe2 && second >= 0x82 && second < 0xb0) || (lead == 0xf0 && second == 0x9f);
}

static bool is_skipped(const hayrake_matcher *folding, hl_chunk text)
{
    return hayrake_fold(folding, text.bytes, text.length, stop_at_first_byte, NULL) == HAYRAKE_OK;
}

/* Whether a pattern begins or ends with such a sign, or with the point of `.NET`, and loses it. */
static bool loses_sign(const hayrake_matcher *folding, hl_chunk pattern)
{
    hl_chunk first = hl_first_character(pattern);
    size_t last_at = pattern.length - 1;
    while (last_at > 0 && pattern.length - last_at < 4 &&
           hl_continues_character(pattern.bytes[last_at]))
        last_at--;
    hl_chunk last = hl_first_character(hl_after(pattern, last_at));
    return ((is_telling_sign(first) || *first.bytes == '.') && is_skipped(folding, first)) ||
           (is_telling_sign(last) && is_skipped(folding, last));
}

static int append_bytes(const void *bytes, size_t length, void *buffer)
{
    return !hl_append(buffer, (hl_chunk){bytes, length});
}

/* Skipping a sign inside a pattern is what the options are for. At its edge, the pattern then
 * matches wherever the rest does: `C++` at every `c`. */
static void warn_of_lost_signs(hl_list *list, hayrake_options options)
{
    options.flags &= ~(uint32_t)HAYRAKE_IGNORE_REPEATS; /* which would misspell what is left */
    hayrake_matcher *folding = new_folding(list, options);
    hl_buffer rest = {0};
    size_t found = 0;
    for (size_t i = 0; folding && i < list->count; i++) {
        hl_chunk pattern = hl_cell(list->patterns, i);
        if (pattern.length == 0 || !loses_sign(folding, pattern) || is_skipped(folding, pattern) ||
            found++ >= MOST_WARNINGS)
            continue;
        rest.length = 0;
        if (hayrake_fold(folding, pattern.bytes, pattern.length, append_bytes, &rest) != HAYRAKE_OK)
            hl_out_of_memory(&list->file);
        else
            hl_warn(
                &list->file, HL_PATTERN, list->lines[i],
                "\"%.*s\" will match any \"%.*s\", since the text options skip its signs; search "
                "for it apart, without skipping them",
                HL_EXCERPT(pattern), HL_EXCERPT(((hl_chunk){rest.bytes, rest.length})));
    }
    if (found > MOST_WARNINGS)
        hl_warn(&list->file, HL_PATTERN, 0, "%zu more patterns lose a sign in that way",
                found - MOST_WARNINGS);
    free(rest.bytes);
    hayrake_free(folding);
}

/* Phrases copied from a web page or a word processor have these. */
static void warn_of_no_break_spaces(hl_list *list)
{
    if (list->format == HL_LINES && !hl_mentions(hl_text(&list->file), "\u00a0"))
        return;
    for (size_t i = 0; i < list->count; i++) {
        hl_chunk pattern = hl_cell(list->patterns, i);
        if (hl_mentions(pattern, "\u00a0")) {
            hl_warn(&list->file, HL_PATTERN, list->lines[i],
                    "\"%.*s\" has a no-break space, and will not match a usual one; pass "
                    "{normalize!} to match both",
                    HL_EXCERPT(pattern));
            return;
        }
    }
}

void hl_warn_of_surprises(hl_list *list, const hayrake_options *options)
{
    bool exact = list->tidy && !(options->flags & (HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_ACCENTS));
    if (exact)
        warn_of_separate_accents(list);
    if (exact && !(options->flags & (HAYRAKE_LOOSE_SPACES | HAYRAKE_IGNORE_NOISE)))
        warn_of_no_break_spaces(list);
    if ((options->flags & HAYRAKE_IGNORE_NOISE) || options->ignored.count > 0)
        warn_of_lost_signs(list, *options);
}
