#include "scene.h"

#include "support/require.h"

#include <string.h>

enum { MOST_PATTERNS = 16, ALL_FLAGS = 2 * HAYRAKE_LOOKALIKES - 1 };

static void append_piece(byte_list *to, test_rng *rng)
{
    static const char *const pieces[] = {
        "a",      "a",      "b",      "B",      "aa", " ", " ",  "-",    "1",   "\n",
        "é",      "e",      "\u0301", "\u0323", "ß",  "s", "苹", "果",   "ⓑ",   "❤",
        "\uFE0F", "\u200B", "가",     "\u11A8", "а",  "ﷺ", "😀",  "\xE8", "\x8B"};
    const char *piece = pieces[rng_skewed(rng, sizeof pieces / sizeof *pieces, 2)];
    byte_list_collect(piece, strlen(piece), to);
}

/* Each begins with a letter, so that none folds to nothing. */
static void add_key(string_list *to, const string_list *like, test_rng *rng)
{
    byte_list key = {0};
    size_t index = like->count ? rng_below(rng, like->count) : 0;
    if (like->count > 0 && rng_one_in(rng, 3))
        byte_list_collect(like->items[index], like->lengths[index], &key);
    else
        byte_list_collect(&"abs"[rng_below(rng, 3)], 1, &key);
    for (size_t left = rng_one_in(rng, 30) ? 700 : rng_skewed(rng, 14, 3); left > 0; left--)
        append_piece(&key, rng);
    string_list_add(to, key.bytes, key.length);
    byte_list_free(&key);
}

void scene_draw(scene *drawn, test_rng *rng)
{
    *drawn = (scene){0};
    bool is_plain = rng_one_in(rng, 3);
    uint32_t rules[MOST_PATTERNS] = {0};
    uint32_t groups[MOST_PATTERNS];
    bool has_rules = !is_plain && rng_one_in(rng, 3);
    size_t count = rng_between(rng, 1, MOST_PATTERNS);
    for (size_t id = 0; id < count; id++) {
        add_key(&drawn->patterns, &drawn->patterns, rng);
        rules[id] = has_rules && rng_one_in(rng, 2) ? 1U << rng_below(rng, 5) : 0;
        groups[id] = (uint32_t)rng_below(rng, 3);
    }
    string_list allowed = {0};
    for (size_t left = !is_plain && rng_one_in(rng, 3) ? 3 : 0; left > 0; left--)
        add_key(&allowed, &drawn->patterns, rng);
    hayrake_options options = {.size = sizeof options,
                               .allocator = test_heap_allocator(&drawn->heap),
                               .flags = (uint32_t)rng_next(rng) & ALL_FLAGS,
                               .allowed = {allowed.items, allowed.lengths, allowed.count},
                               .rules = rules,
                               .groups = groups};
    options.flags &= is_plain ? HAYRAKE_IGNORE_ASCII_CASE : (uint32_t)rng_next(rng) | 1U;
    options.max_ignored = rng_one_in(rng, 2) ? 0 : 1 + (uint32_t)rng_skewed(rng, 2000, 12);
    size_t rows = !is_plain && rng_one_in(rng, 4) ? 2 : 0;
    options.map_from = (hayrake_strings){(const char *[]){"1", "果"}, NULL, rows};
    options.map_to = (hayrake_strings){(const char *[]){"ab", ""}, NULL, rows};
    drawn->matcher = string_list_compile(&drawn->patterns, &options);
    for (size_t i = 0; i < allowed.count; i++) /* so that the texts hold them too */
        string_list_add(&drawn->patterns, allowed.items[i], allowed.lengths[i]);
    string_list_free(&allowed);
    drawn->scanner_flags = rng_one_in(rng, 3) ? (uint32_t)rng_below(rng, 4) : 0;
    drawn->job = rng_one_in(rng, 3) ? FIND : (job_kind)rng_below(rng, 4);
    drawn->mode = (hayrake_mode)rng_between(rng, drawn->job == REPLACE, HAYRAKE_EARLIEST);
    drawn->mode |= drawn->job == REPLACE && rng_one_in(rng, 3) ? HAYRAKE_KEEP_CASE : 0;
    drawn->groups = rng_one_in(rng, 4) ? (uint8_t)rng_between(rng, 1, 7) : 0;
}

void scene_free(scene *drawn)
{
    hayrake_free(drawn->matcher);
    string_list_free(&drawn->patterns);
    REQUIRE(drawn->heap.live_bytes == 0);
}

byte_list scene_text(const scene *drawn, size_t length, test_rng *rng)
{
    const string_list *patterns = &drawn->patterns;
    byte_list text = {0};
    byte_list_collect("", 0, &text);
    size_t quiet = rng_skewed(rng, 30, 4);
    while (text.length < length) {
        size_t id = rng_below(rng, patterns->count);
        size_t cut =
            rng_one_in(rng, 2) ? patterns->lengths[id] : rng_below(rng, patterns->lengths[id]);
        byte_list_collect(patterns->items[id], cut, &text);
        byte_list piece = {0};
        append_piece(&piece, rng);
        for (size_t left = rng_one_in(rng, 100) ? 600 : rng_below(rng, 3); left > 0; left--)
            byte_list_collect(piece.bytes, piece.length, &text);
        byte_list_free(&piece);
        if (rng_one_in(rng, 2))
            byte_list_collect(patterns->items[id] + cut, patterns->lengths[id] - cut, &text);
        byte_list_collect(" 0234 5678 0234 5678 0234 5678", rng_below(rng, quiet + 1), &text);
    }
    return text;
}

static int append_matches(const hayrake_match *matches, size_t count, void *output)
{
    return byte_list_collect(matches, count * sizeof *matches, output);
}

/* The replacement depends on all that the callback is told. */
static int choose_by_span(const hayrake_match *match, const char **replacement, size_t *length,
                          void *output)
{
    (void)output;
    *replacement = &"tuvwxyzTUVWXYZ"[(match->start + 3 * match->length + 5 * match->pattern) % 11];
    *length = 3;
    return 0;
}

hayrake_scanner *scene_scanner(const scene *drawn, byte_list *own_output)
{
    hayrake_scanner *scanner;
    hayrake_scanner_options options = {.size = sizeof options, .flags = drawn->scanner_flags};
    REQUIRE(!hayrake_scanner_new(drawn->matcher, &options, &scanner, NULL));
    REQUIRE(!hayrake_limit_groups(scanner, drawn->groups ? &drawn->groups : NULL, 8));
    if (drawn->job == FIND)
        REQUIRE(!hayrake_begin_find(scanner, drawn->mode, append_matches, own_output));
    else if (drawn->job == COUNT)
        REQUIRE(!hayrake_begin_count(scanner, drawn->mode));
    else if (drawn->job == MASK)
        REQUIRE(!hayrake_begin_mask(scanner, NULL, 0, byte_list_collect, own_output));
    else
        REQUIRE(!hayrake_begin_replace(scanner, drawn->mode, choose_by_span, byte_list_collect,
                                       own_output));
    return scanner;
}
