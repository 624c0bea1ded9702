/* Random pattern sets and texts, in the shapes that steer the planner and strain the scanners. */
#ifndef TESTS_CORE_SAMPLES_H
#define TESTS_CORE_SAMPLES_H

#include "support/collect.h"
#include "support/rng.h"

typedef enum {
    LETTERS_TWO,
    LETTERS_DNA,
    LETTERS_HEX,
    LETTERS_ENGLISH, /* with English frequencies, roughly */
    LETTERS_CHINESE, /* three bytes of UTF-8 each */
    LETTERS_EXTREME, /* 0x00, 0x7f, 0x80 and 0xff */
    LETTERS_BYTES,
    ALPHABET_COUNT
} alphabet;

typedef enum {
    SHAPE_INDEPENDENT,
    SHAPE_SHARED_PREFIX,
    SHAPE_SHARED_SUFFIX,
    SHAPE_SHARED_ENDS, /* patterns differ only in the middle */
    SHAPE_RELATED,     /* repeats, pieces and extensions of one another */
    SHAPE_FEW_SHORT,   /* all long, but for a few of the shortest length */
    SHAPE_COUNT
} set_shape;

typedef struct {
    alphabet letters;
    set_shape shape;
    size_t count, shortest, longest;
} set_recipe;

typedef struct {
    string_list patterns;
    byte_list text;
} sample;

void append_letters(byte_list *to, alphabet letters, size_t length, test_rng *rng);

/* Appends `length` bytes of `unit` repeated. */
void append_repeats(byte_list *to, const char *unit, size_t unit_length, size_t length);

/* Adds the pattern that append_repeats would write. */
void add_repeats(string_list *to, const char *unit, size_t length);

string_list random_patterns(set_recipe recipe, test_rng *rng);

/* Stretches of noise, matches and near misses, with matches across the likely edges of blocks. */
byte_list random_text(const string_list *patterns, alphabet letters, size_t length, test_rng *rng);

sample random_sample(set_recipe recipe, size_t length, test_rng *rng);

/* A few short patterns over two or three letters, where every kind of overlap is likely. */
sample tiny_sample(test_rng *rng);

void sample_free(sample *drawn);

#endif
