#include "samples.h"

#include <string.h>

enum {
    EDGE_SPACING = 1024, /* block sizes are multiples of this */
    CROWDED_LENGTHS = 20 /* a longer pattern is unlikely to match by chance, in any alphabet */
};

static const struct {
    const char *symbols;
    size_t count;
} alphabets[ALPHABET_COUNT] = {
    [LETTERS_TWO] = {"ab", 2},
    [LETTERS_DNA] = {"ACGT", 4},
    [LETTERS_HEX] = {"0123456789abcdef", 16},
    [LETTERS_ENGLISH] = {"  eeeetttaaooiinnsshrdlcumwfgypbvkjxqzTA", 40},
    [LETTERS_CHINESE] = {NULL, 3}, /* the count of lead bytes, which is what crowds a set */
    [LETTERS_EXTREME] = {"\x00\x7f\x80\xff", 4},
    [LETTERS_BYTES] = {NULL, 256},
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static void append_letter(byte_list *to, alphabet letters, test_rng *rng)
{
    if (letters == LETTERS_CHINESE) {
        size_t code = 0x4e00 + rng_below(rng, rng_between(rng, 1, 400)) * 29;
        uint8_t bytes[] = {(uint8_t)(0xe0 | code >> 12), (uint8_t)(0x80 | (code >> 6 & 0x3f)),
                           (uint8_t)(0x80 | (code & 0x3f))};
        byte_list_collect(bytes, sizeof bytes, to);
        return;
    }
    size_t index = rng_below(rng, alphabets[letters].count);
    const char *symbols = alphabets[letters].symbols;
    uint8_t byte = symbols ? (uint8_t)symbols[index] : (uint8_t)index;
    byte_list_collect(&byte, 1, to);
}

void append_letters(byte_list *to, alphabet letters, size_t length, test_rng *rng)
{
    size_t end = to->length + length;
    while (to->length < end)
        append_letter(to, letters, rng);
    to->length = end;
}

void append_repeats(byte_list *to, const char *unit, size_t unit_length, size_t length)
{
    for (size_t done = 0; done < length; done += unit_length)
        byte_list_collect(unit, smaller(unit_length, length - done), to);
}

void add_repeats(string_list *to, const char *unit, size_t length)
{
    byte_list pattern = {0};
    append_repeats(&pattern, unit, strlen(unit), length);
    string_list_add(to, pattern.bytes, length);
    byte_list_free(&pattern);
}

/* Lengthens a pattern while its length has as many patterns as strings. Without this, a large set
 * over few letters would match thousands of times at each position. */
static size_t uncrowded_length(size_t length, alphabet letters, size_t used[CROWDED_LENGTHS])
{
    for (; length < CROWDED_LENGTHS; length++) {
        size_t strings = 1;
        for (size_t i = 0; i < length && strings <= used[length]; i++)
            strings *= alphabets[letters].count;
        if (used[length] < strings) {
            used[length]++;
            break;
        }
    }
    return length;
}

static size_t draw_length(set_recipe recipe, size_t index, test_rng *rng)
{
    if (index == recipe.count / 2)
        return recipe.shortest;
    if (recipe.shape != SHAPE_FEW_SHORT)
        return rng_between(rng, recipe.shortest, recipe.longest);
    return rng_one_in(rng, 50) ? recipe.shortest : recipe.longest + rng_below(rng, 8);
}

/* Overwrites parts of a random pattern with what it has in common with the others. */
static void give_shape(byte_list *pattern, set_shape shape, const byte_list *stem,
                       const string_list *earlier, test_rng *rng)
{
    enum { OWN_BYTES = 6 }; /* left alone, so that few patterns come out equal */
    size_t length = pattern->length;
    size_t shared = smaller(length - smaller(length, OWN_BYTES), stem->length);
    size_t front = shape == SHAPE_SHARED_PREFIX ? shared : 0;
    size_t back = shape == SHAPE_SHARED_SUFFIX ? shared : 0;
    if (shape == SHAPE_SHARED_ENDS)
        front = back = shared / 2;
    memcpy(pattern->bytes, stem->bytes, front);
    memcpy(pattern->bytes + length - back, stem->bytes + stem->length - back, back);

    if (shape == SHAPE_RELATED && earlier->count) {
        size_t other = rng_below(rng, earlier->count), other_length = earlier->lengths[other];
        size_t common = smaller(length, other_length);
        size_t from = rng_one_in(rng, 2) ? 0 : rng_below(rng, other_length - common + 1);
        size_t to = rng_one_in(rng, 2) ? 0 : length - common;
        memcpy(pattern->bytes + to, earlier->items[other] + from, common);
    }
}

string_list random_patterns(set_recipe recipe, test_rng *rng)
{
    string_list patterns = {0};
    byte_list stem = {0}, pattern = {0};
    size_t used[CROWDED_LENGTHS] = {0};
    /* Most sets of Chinese hold whole characters only, and some do not. */
    size_t unit = recipe.letters == LETTERS_CHINESE && !rng_one_in(rng, 4) ? 3 : 1;
    append_letters(&stem, recipe.letters, 3 * recipe.longest, rng);
    for (size_t i = 0; i < recipe.count; i++) {
        size_t length = uncrowded_length(draw_length(recipe, i, rng), recipe.letters, used);
        pattern.length = 0;
        append_letters(&pattern, recipe.letters, (length + unit - 1) / unit * unit, rng);
        give_shape(&pattern, recipe.shape, &stem, &patterns, rng);
        string_list_add(&patterns, pattern.bytes, pattern.length);
    }
    byte_list_free(&stem);
    byte_list_free(&pattern);
    return patterns;
}

typedef enum {
    STRETCH_NOISE,
    STRETCH_FOREIGN, /* any bytes, whatever the alphabet */
    STRETCH_BLANK,
    STRETCH_SPARSE,
    STRETCH_DENSE,
    STRETCH_NEAR_MISSES,
    STRETCH_PIECES,
    STRETCH_STUTTER, /* the start of one pattern, again and again */
    STRETCH_COUNT
} stretch_kind;

static void append_stretch(byte_list *text, stretch_kind kind, size_t length,
                           const string_list *patterns, alphabet letters, test_rng *rng)
{
    size_t end = text->length + length;
    while (text->length < end) {
        size_t id = rng_below(rng, patterns->count), size = patterns->lengths[id];
        const char *pattern = patterns->items[id];
        size_t part = rng_between(rng, 1, size);
        switch (kind) {
        case STRETCH_NOISE:
        case STRETCH_FOREIGN:
            append_letters(text, kind == STRETCH_NOISE ? letters : LETTERS_BYTES, length, rng);
            break;
        case STRETCH_BLANK:
            append_repeats(text, "-", 1, length);
            break;
        case STRETCH_SPARSE:
            append_letters(text, LETTERS_BYTES, rng_below(rng, 300), rng);
            byte_list_collect(pattern, size, text);
            break;
        case STRETCH_DENSE:
            byte_list_collect(pattern, size, text);
            break;
        case STRETCH_NEAR_MISSES:
            byte_list_collect(pattern, size, text);
            ((uint8_t *)text->bytes)[text->length - part] ^= (uint8_t)(1u << rng_below(rng, 8));
            break;
        case STRETCH_PIECES:
            byte_list_collect(rng_one_in(rng, 2) ? pattern : pattern + size - part, part, text);
            break;
        default:
            append_repeats(text, pattern, part, length);
        }
    }
    text->length = end;
}

/* Writes a pattern that starts at `edge`, ends there, or lies across it. */
static void plant(byte_list *text, size_t edge, const string_list *patterns, test_rng *rng)
{
    size_t id = rng_below(rng, patterns->count), size = patterns->lengths[id];
    if (size > text->length)
        return;
    const size_t before_edge[] = {0, 1, size - 1, size, rng_below(rng, size)};
    size_t start = edge - smaller(edge, before_edge[rng_below(rng, 5)]);
    memcpy(text->bytes + smaller(start, text->length - size), patterns->items[id], size);
}

byte_list random_text(const string_list *patterns, alphabet letters, size_t length, test_rng *rng)
{
    byte_list text = {0};
    while (text.length < length) {
        size_t stretch = 1 + rng_skewed(rng, length, 6);
        append_stretch(&text, (stretch_kind)rng_below(rng, STRETCH_COUNT),
                       smaller(stretch, length - text.length), patterns, letters, rng);
    }
    for (size_t edge = 0; edge < length + EDGE_SPACING; edge += EDGE_SPACING) {
        if (!rng_one_in(rng, 4))
            plant(&text, smaller(edge, length), patterns, rng);
    }
    return text;
}

sample random_sample(set_recipe recipe, size_t length, test_rng *rng)
{
    sample drawn = {.patterns = random_patterns(recipe, rng)};
    drawn.text = random_text(&drawn.patterns, recipe.letters, length, rng);
    return drawn;
}

sample tiny_sample(test_rng *rng)
{
    sample drawn = {0};
    char bytes[48];
    unsigned letters = (unsigned)rng_between(rng, 2, 3);
    size_t longest = rng_between(rng, 2, 7);
    for (size_t count = rng_between(rng, 1, 8); count > 0; count--) {
        rng_fill(rng, bytes, longest, letters);
        string_list_add(&drawn.patterns, bytes, rng_between(rng, 1, longest));
    }
    rng_fill(rng, bytes, sizeof bytes, letters);
    byte_list_collect(bytes, rng_below(rng, sizeof bytes + 1), &drawn.text);
    return drawn;
}

void sample_free(sample *drawn)
{
    string_list_free(&drawn->patterns);
    byte_list_free(&drawn->text);
}
