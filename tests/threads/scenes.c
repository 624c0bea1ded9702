#include "scenes.h"

#include "support/require.h"

#include <stdlib.h>
#include <string.h>

static void add_random(scene *own, test_rng *rng, size_t count, size_t shortest, size_t longest,
                       unsigned letters)
{
    char *word = checked_calloc(longest, 1);
    for (size_t i = 0; i < count; i++) {
        size_t length = rng_between(rng, shortest, longest);
        rng_fill(rng, word, length, letters);
        string_list_add(&own->patterns, word, length);
    }
    free(word);
}

static void add_words(scene *own)
{
    static const char *const words[] = {"gate", "gate 12", "Straße", "ss",
                                        "é",    "敏感词",  "感",     "𠮷"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        string_list_add(&own->patterns, words[i], strlen(words[i]));
}

static void add_patterns(scene *own, scene_kind kind, test_rng *rng)
{
    if (kind == SCENE_SPARSE) {
        add_random(own, rng, 300, 6, 20, 26);
    } else if (kind == SCENE_DENSE) {
        add_random(own, rng, 25, 1, 7, 2);
    } else if (kind == SCENE_NESTED) {
        for (size_t length = 1; length <= 35; length++)
            add_random(own, rng, 1, length, length, 1);
    } else if (kind == SCENE_LONG_KEYS) {
        add_random(own, rng, 2, 17000, 25000, 4);
        add_random(own, rng, 3, 4, 6, 4);
    } else {
        add_words(own);
    }
}

/* Whole patterns and beginnings of them lie across every cut that a search could make. */
static void write_text(scene *own, scene_kind kind, size_t length, test_rng *rng)
{
    static const char *const fillers[] = {" ",  "-",    "3",    "\xCC\x81",
                                          "不", "\xE6", "GATE", "\xED\xA0\x80"};
    while (own->text.length < length) {
        size_t id = rng_below(rng, own->patterns.count);
        size_t whole = own->patterns.lengths[id];
        byte_list_collect(own->patterns.items[id],
                          rng_one_in(rng, 4) ? rng_between(rng, 1, whole) : whole, &own->text);
        size_t fills = kind == SCENE_NESTED ? 80 : kind == SCENE_DENSE ? rng_one_in(rng, 20) : 1;
        for (size_t i = 0; i < fills; i++) {
            const char *filler = fillers[rng_below(rng, sizeof fillers / sizeof *fillers)];
            byte_list_collect(filler, strlen(filler), &own->text);
        }
    }
}

scene scene_make(scene_kind kind, size_t length, hayrake_allocator allocator)
{
    scene own = {0};
    test_rng rng = {kind};
    add_patterns(&own, kind, &rng);
    write_text(&own, kind, length, &rng);
    hayrake_options options = {.size = sizeof options, .allocator = allocator};
    if (kind == SCENE_WORDS)
        options.flags = HAYRAKE_WHOLE_WORDS | HAYRAKE_IGNORE_ASCII_CASE;
    if (kind == SCENE_FOLDED)
        options.flags = HAYRAKE_IGNORE_CASE | HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_NOISE;
    static const char *const allowed[] = {"不敏感"};
    options.allowed = (hayrake_strings){allowed, NULL, kind >= SCENE_WORDS};
    own.matcher = string_list_compile(&own.patterns, &options);
    return own;
}

void scene_free(scene *own)
{
    hayrake_free(own->matcher);
    string_list_free(&own->patterns);
    byte_list_free(&own->text);
}

hayrake_scanner *scene_scanner(const scene *own, uint32_t threads, uint32_t flags)
{
    hayrake_scanner_options options = {.size = sizeof options, .flags = flags, .threads = threads};
    hayrake_scanner *scanner;
    REQUIRE(hayrake_scanner_new(own->matcher, &options, &scanner, NULL) == HAYRAKE_OK);
    return scanner;
}
