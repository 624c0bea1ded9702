/* A text as the options for human text read it, worked out with ICU and with none of the library's
 * code. It is laid out in lists, where the library streams. */
#ifndef TESTS_TEXT_ANALYSIS_H
#define TESTS_TEXT_ANALYSIS_H

#include "support/collect.h"

/* A matcher's source. Starts as {0}. */
typedef struct {
    uint32_t flags, max_ignored;
    string_list patterns, allowed, ignored, map_from, map_to, word_characters;
    const uint32_t *rules; /* NULL, or one for each pattern */
    bool surrogates;       /* the scanner's HAYRAKE_SURROGATES */
    bool keeps_ignored;    /* for comparing allowed phrases */
} recipe;

enum { MOST_MARKS = 32, BARRIER = 0x110000 };

/* A code below zero is a stray byte, negated. */
typedef struct {
    size_t start, end;
    int32_t code;
} character;

typedef struct {
    const char *bytes;
    character *items;
    size_t count;
} characters;

/* With `as_bytes`, each byte is a character of its own. The caller frees the items. */
characters decode(const recipe *source, const char *text, size_t length, bool as_bytes);

bool list_has(const string_list *list, int32_t code);

/* The index of the character that a mark is attached to, or SIZE_MAX. */
size_t base_of(const characters *text, size_t mark);

/* One folded code, or one repeat of the cluster that precedes it. */
typedef struct {
    int32_t code;
    bool is_repeat;
    bool after_gap;    /* something was ignored since the piece before */
    size_t cluster;    /* if it ends a cluster that can repeat, how many codes that has */
    size_t first, end; /* the characters that it came from, and the dropped marks after them */
    bool may_start, may_end; /* a match, whatever the rules for words */
} piece;

typedef struct {
    piece *items;
    size_t count, capacity;
} piece_list;

/* Folds from character `first` on, up to at least `enough` codes. A pattern gets no barriers. The
 * caller frees the items. */
piece_list analyse(const recipe *source, const characters *text, size_t first, size_t enough,
                   bool is_pattern);

#endif
