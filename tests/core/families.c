#include "families.h"

#include "support/agree.h"

#include <stdio.h>
#include <string.h>

enum { BLOCK = 16384 }; /* the largest that a method takes */

/* Any alphabet and shape; one set in four has patterns of a single length. */
static set_recipe any_recipe(size_t count, size_t shortest, test_rng *rng)
{
    set_recipe recipe = {.count = count, .shortest = shortest};
    recipe.letters = (alphabet)rng_below(rng, ALPHABET_COUNT);
    recipe.shape = (set_shape)rng_below(rng, SHAPE_COUNT);
    recipe.longest = shortest + (rng_one_in(rng, 4) ? 0 : rng_below(rng, 30));
    return recipe;
}

/* About as likely to fall in any one doubling as in another. */
static size_t any_size(size_t low, unsigned doublings, test_rng *rng)
{
    low <<= rng_below(rng, doublings);
    return rng_between(rng, low, 2 * low);
}

static sample overlaps(size_t round, test_rng *rng)
{
    (void)round;
    return tiny_sample(rng);
}

static sample short_texts(size_t round, test_rng *rng)
{
    size_t count = any_size(1, 8, rng);
    return random_sample(any_recipe(count, any_size(1, 5, rng), rng), round % 200, rng);
}

static sample few_patterns(size_t round, test_rng *rng)
{
    set_recipe recipe = any_recipe(1 + round % 17, any_size(1, 5, rng), rng);
    return random_sample(recipe, any_size(BLOCK / 16, 5, rng), rng);
}

static sample shortest_lengths(size_t round, test_rng *rng)
{
    set_recipe recipe = any_recipe(any_size(16, 7, rng), 1 + round % 40, rng);
    return random_sample(recipe, any_size(BLOCK / 8, 4, rng), rng);
}

static sample large_sets(size_t round, test_rng *rng)
{
    size_t count = any_size(5000, 3, rng);
    set_recipe recipe = any_recipe(count, any_size(1, 5, rng), rng);
    recipe.letters = (alphabet)(round % ALPHABET_COUNT);
    return random_sample(recipe, rng_between(rng, BLOCK, 2 * BLOCK), rng);
}

static sample block_edges(size_t round, test_rng *rng)
{
    size_t length = ((size_t)256 << round % 8) + round / 8 % 3 - 1;
    size_t count = any_size(1, 9, rng);
    return random_sample(any_recipe(count, any_size(1, 5, rng), rng), length, rng);
}

/* Stretches of more than a block, so that the search changes its method and changes back. */
static sample swings(size_t round, test_rng *rng)
{
    set_recipe recipe = any_recipe(any_size(4, 10, rng), 2 + round % 7, rng);
    sample drawn = {.patterns = random_patterns(recipe, rng)};
    for (size_t stretch = 0; stretch < 5; stretch++) {
        size_t end = drawn.text.length + rng_between(rng, BLOCK, 2 * BLOCK);
        while (drawn.text.length < end) {
            size_t id = rng_below(rng, recipe.count);
            byte_list_collect(drawn.patterns.items[id], drawn.patterns.lengths[id], &drawn.text);
            if ((stretch + round) % 2)
                append_repeats(&drawn.text, "-", 1, rng_below(rng, 4000));
        }
    }
    return drawn;
}

/* Prefixes of one periodic string, each inside the next, with ids in any order. */
static sample nests(size_t round, test_rng *rng)
{
    static const size_t depths[] = {23, 130, 25, 33, 260, 64, 127};
    static const char *const units[] = {"a", "ab", "aab", "a", "abcab"};
    const char *unit = units[round % 5];
    size_t depth = depths[round % 7], shortest = any_size(1, 3, rng);
    size_t step = rng_between(rng, 1, 2), order = rng_below(rng, 3);

    sample drawn = {0};
    for (size_t i = 0; i < depth; i++) {
        const size_t rank[] = {i, depth - 1 - i, rng_below(rng, depth)};
        add_repeats(&drawn.patterns, unit, shortest + rank[order] * step);
    }
    string_list_add(&drawn.patterns, "a-", 2);
    /* One run lies across the edge of a block; the others are anywhere. */
    for (size_t run = 0; run < 4; run++) {
        size_t length = run == 2 ? depth * step + 100 : rng_below(rng, depth * step + 20);
        size_t gap = rng_below(rng, 3);
        if (run == 2)
            gap = BLOCK - drawn.text.length - rng_below(rng, length);
        append_repeats(&drawn.text, "-", 1, gap);
        append_repeats(&drawn.text, unit, strlen(unit), length);
    }
    return drawn;
}

/* Texts that keep looking as if they will match: the worst for the filter and the walk. */
static sample almost_matches(size_t round, test_rng *rng)
{
    size_t run = any_size(6, 4, rng), count = any_size(1, 8, rng);
    sample drawn = {0};
    byte_list pattern = {0};
    for (size_t i = 0; i < count; i++) {
        const size_t before[] = {run, 0, run / 2, rng_below(rng, run)};
        pattern.length = 0;
        append_repeats(&pattern, "a", 1, before[round % 4]);
        append_letters(&pattern, LETTERS_HEX, 3, rng);
        append_repeats(&pattern, "a", 1, run - before[round % 4]);
        string_list_add(&drawn.patterns, pattern.bytes, pattern.length);
    }
    if (rng_one_in(rng, 2))
        add_repeats(&drawn.patterns, "a", rng_between(rng, 1, 3));
    while (drawn.text.length < BLOCK + BLOCK / 4) {
        append_repeats(&drawn.text, "a", 1, rng_below(rng, BLOCK / 2));
        byte_list_collect(pattern.bytes, pattern.length, &drawn.text);
    }
    byte_list_free(&pattern);
    return drawn;
}

/* Long patterns that overlap one another, among short ones. */
static sample long_patterns(size_t round, test_rng *rng)
{
    static const size_t lengths[] = {100000, 255, 256, 4097, BLOCK - 1, BLOCK + 1, 65536, 1000};
    size_t length = lengths[round % 8];
    byte_list source = {0};
    append_letters(&source, LETTERS_HEX, length + 50, rng);

    sample drawn = {0};
    string_list_add(&drawn.patterns, source.bytes, length);
    string_list_add(&drawn.patterns, source.bytes + 50, length);
    string_list_add(&drawn.patterns, source.bytes, length - 1);
    for (size_t count = rng_below(rng, 4); count > 0; count--)
        string_list_add(&drawn.patterns, source.bytes + 13 * count, any_size(2, 6, rng));

    append_letters(&drawn.text, LETTERS_HEX, rng_below(rng, BLOCK), rng);
    byte_list_collect(source.bytes, length - 2, &drawn.text);
    byte_list_collect(source.bytes, source.length, &drawn.text);
    byte_list_free(&source);
    return drawn;
}

/* States with every possible child, and patterns that have many ids. */
static sample wide_states(size_t round, test_rng *rng)
{
    sample drawn = {0};
    uint8_t pattern[5];
    size_t length = 1 + round % sizeof pattern;
    rng_fill(rng, pattern, sizeof pattern, 256);
    for (unsigned byte = 0; byte < 3 * 256; byte++) {
        pattern[byte < 256 ? 0 : length - 1] = (uint8_t)byte;
        string_list_add(&drawn.patterns, pattern, length);
    }
    for (size_t copies = any_size(2, 9, rng); copies > 0; copies--)
        string_list_add(&drawn.patterns, "twin", 4);
    drawn.text = random_text(&drawn.patterns, LETTERS_BYTES, 600, rng);
    return drawn;
}

/* Patterns that each hold one of a few bytes, at any place up to and past the reach of a mark. The
 * text has those bytes now seldom and now all over, and a pattern at both of its ends. Some
 * sets have a few patterns without. */
static sample marked(size_t round, test_rng *rng)
{
    static const char *const mark_sets[] = {"#", "@$", "\xE4\xE5\xD0", " ", "\x01|~%"};
    static const size_t farthest[] = {0, 3, 20, 63, 64, 1, 9};
    const char *marks = mark_sets[round % 5];
    sample drawn = {0};
    byte_list pattern = {0};
    size_t more = any_size(1, 9, rng);
    do {
        size_t before = farthest[round % 7];
        pattern.length = 0;
        append_letters(&pattern, LETTERS_HEX, round % 2 ? before : rng_below(rng, before + 1), rng);
        byte_list_collect(marks + rng_below(rng, strlen(marks)), 1, &pattern);
        append_letters(&pattern, LETTERS_HEX, round % 3 * rng_below(rng, 6), rng);
        string_list_add(&drawn.patterns, pattern.bytes, pattern.length);
    } while (more-- > 0);
    byte_list_free(&pattern);
    static const char *const unmarked[] = {"stray", "toy", "lost st", "lost", "strays", "n"};
    for (size_t i = 0; i < (round % 4 == 3 ? 1 + round / 4 % 6 : 0); i++)
        string_list_add(&drawn.patterns, unmarked[i], strlen(unmarked[i]));
    for (size_t length = any_size(BLOCK / 32, 8, rng), crowded = 0;;) {
        size_t id = rng_below(rng, drawn.patterns.count);
        byte_list_collect(drawn.patterns.items[id], drawn.patterns.lengths[id], &drawn.text);
        if (drawn.text.length >= length)
            return drawn;
        crowded = crowded ? crowded - 1 : rng_one_in(rng, 30) * rng_below(rng, 600);
        append_letters(&drawn.text, LETTERS_HEX, rng_below(rng, crowded ? 4 : 1500), rng);
        append_repeats(&drawn.text, marks, strlen(marks), rng_below(rng, 2));
    }
}

/* Slices of one string, so that the links of their tails lead deep into other tails, and short
 * patterns end within long ones. Some are equal. */
static sample slices(size_t round, test_rng *rng)
{
    size_t count = any_size(4, 9, rng), longest = rng_between(rng, 12, 80);
    byte_list source = {0};
    append_letters(&source, (alphabet)(round % ALPHABET_COUNT),
                   longest + count * any_size(1, 5, rng), rng);
    sample drawn = {0};
    for (size_t id = 0; id < count; id++) {
        size_t length = round % 3 ? rng_between(rng, round % 2 ? 2 : 11, longest) : longest;
        string_list_add(&drawn.patterns, source.bytes + rng_below(rng, source.length - length),
                        length);
    }
    while (drawn.text.length < BLOCK / 4) {
        size_t length = rng_between(rng, 1, longest + count);
        byte_list_collect(source.bytes + rng_below(rng, source.length - length + 1), length,
                          &drawn.text);
    }
    byte_list_free(&source);
    return drawn;
}

/* Words, some with bytes beyond ASCII, between stretches of other bytes: now so long that few spans
 * are of the words' alphabet, and now so short that most are. */
static sample words(size_t round, test_rng *rng)
{
    set_recipe recipe = any_recipe(any_size(300, 4, rng), 3 + round % 18, rng);
    recipe.letters = round % 4 ? LETTERS_HEX : (alphabet)rng_below(rng, ALPHABET_COUNT);
    sample drawn = {.patterns = random_patterns(recipe, rng)};
    for (size_t length = any_size(BLOCK / 64, 7, rng), widest = 0; drawn.text.length < length;) {
        if (widest == 0 || rng_one_in(rng, 100))
            widest = any_size(1, 8, rng);
        append_repeats(&drawn.text, " -", 2, rng_below(rng, widest));
        size_t id = rng_below(rng, recipe.count);
        byte_list_collect(drawn.patterns.items[id], drawn.patterns.lengths[id] - rng_one_in(rng, 4),
                          &drawn.text);
    }
    return drawn;
}

const sample_family families[FAMILY_COUNT] = {
    {"every kind of overlap among tiny patterns", overlaps, 300},
    {"texts of every length up to a few vectors", short_texts, 200},
    {"sets of 1 to 17 patterns", few_patterns, 51},
    {"every shortest length from 1 to 40", shortest_lengths, 80},
    {"tens of thousands of patterns in each alphabet", large_sets, 7},
    {"texts that end next to a power of two", block_edges, 24},
    {"texts that swing between sparse and dense", swings, 3},
    {"deeply nested and periodic patterns", nests, 14},
    {"texts full of almost matches", almost_matches, 8},
    {"patterns longer than a block", long_patterns, 8},
    {"all 256 bytes and many duplicates", wide_states, 10},
    {"patterns that share a byte", marked, 35},
    {"patterns that overlap in their tails", slices, 42},
    {"words between blanks", words, 36},
};

bool family_agrees(const sample_family *family, size_t percent)
{
    for (size_t round = 0; round * 100 < family->rounds * percent; round++) {
        test_rng rng = {(uint64_t)(family - families) << 32 | round};
        sample drawn = family->draw(round, &rng);
        bool agree =
            byte_searches_agree(&drawn.patterns, drawn.text.bytes, drawn.text.length, &rng);
        sample_free(&drawn);
        if (!agree) {
            fprintf(stderr, "in round %zu of \"%s\"\n", round, family->name);
            return false;
        }
    }
    return true;
}
