/* This folder owns the inner loops that gain from vectors, and picks them for the CPU. Each is
 * written once, in a *_kernels.h file, over the few operations that each back end defines. */
#ifndef HR_SIMD_H
#define HR_SIMD_H

#include "automaton/terminal.h"
#include "automaton/unit.h"

enum {
    /* A kernel may read this many bytes past the last position that it is asked about ... */
    HR_OVERREAD = 288,
    /* ... and read and write this many entries past the last one of a list. */
    HR_OVERWRITE = 128,
    HR_MOST_LANES = 16,
    /* The bytes past a short text that a sieve's verdicts may depend on. */
    HR_SHORT_MARGIN = 128
};

/* ---- Sieves: they pass every position where an anchor may lie, and few others ---- */

/* For marks and alphabets. A byte is in the set if the entries for its two nibbles share a bit. */
typedef struct {
    uint8_t by_low[16], by_high[16];
    /* The bits in which all its bytes have this value: a quick, rough test. */
    uint8_t shared_bits, shared_value, unused[2];
} hr_byte_set;

HR_INLINE bool hr_is_in_set(const hr_byte_set *set, uint8_t byte)
{
    return set->by_low[byte % 16] & set->by_high[byte / 16];
}

enum { HR_MOST_NIBBLES = 8, HR_MOST_GROUPS = 4, HR_LONE_BYTES = 3, HR_LONE_REACH = 64 };

/* For a few anchors. Each is put in one of eight buckets of a group; a position passes if, for
 * some bucket, the low nibble of each of its bytes occurs at that place in the bucket. */
typedef struct {
    uint32_t width, groups;
    uint8_t buckets[HR_MOST_GROUPS][HR_MOST_NIBBLES][16];
    /* With only one key it is quicker to compare a few of its bytes, the rarest first. */
    uint32_t is_lone;
    uint8_t lone_places[4], lone_bytes[4];
} hr_nibble_sieve;

enum {
    HR_WIDEST_WINDOW = 16,
    HR_LONGEST_SHUFFLED_STRIDE = 4,
    /* Four consecutive windows of this many bytes lie in one load of 16. */
    HR_WIDEST_PLACE_WINDOW = 13
};

enum { HR_GROUP_PLACES = 4, HR_LONGEST_SPAN = 16 };

/* For anchors that lack some common bytes, as words lack blanks. A place passes if the `span` bytes
 * from it on are all in the set. */
typedef struct {
    hr_byte_set bytes;
    uint32_t span;
} hr_alphabet;

/* For many. Every `stride`-th window of the text is looked up in a Bloom filter that holds `stride`
 * consecutive windows of each anchor, as four bits in one cell of 32. */
typedef struct {
    uint32_t window, stride;
    uint32_t first_cell, index_bits; /* its part of the Bloom array */
} hr_window_sieve;

/* Odd numbers with well-mixed bits. */
#define HR_MIXERS ((const uint32_t[]){0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D, 0x27D4EB2F})
#define HR_REMIX 0x2C1B3C6Du

HR_INLINE uint32_t hr_hash_window(const hr_window_sieve *sieve, const uint8_t *bytes)
{
    uint64_t low = hr_load64(bytes) & hr_byte_mask(sieve->window);
    uint32_t hash = (uint32_t)low * HR_MIXERS[0] + (uint32_t)(low >> 32) * HR_MIXERS[1];
    if (sieve->window <= 8)
        return hash;
    uint64_t high = hr_load64(bytes + 8) & hr_byte_mask(sieve->window - 8);
    return hash + (uint32_t)high * HR_MIXERS[2] + (uint32_t)(high >> 32) * HR_MIXERS[3];
}

HR_INLINE size_t hr_bloom_cell(const hr_window_sieve *sieve, uint32_t hash)
{
    return (size_t)sieve->first_cell + (hash >> (32 - sieve->index_bits));
}

/* Which bit a hash has in each byte of its cell. It works on a vector of hashes too. */
#define HR_BIT_NUMBERS(hash) ((hash)*HR_REMIX >> 5 & 0x07070707)

HR_INLINE uint32_t hr_bloom_bits(uint32_t hash)
{
    uint32_t chosen = HR_BIT_NUMBERS(hash);
    uint32_t bits = 0;
    for (uint32_t at = 0; at < 32; at += 8)
        bits |= 1u << (at + (chosen >> at & 7));
    return bits;
}

/* ---- The walk: many starts descend the trie together ---- */

/* In place of a terminal: the start has reached the tail whose first segment is in the other bits.
 */
#define HR_REACHED_TAIL 0x80000000u

/* The starts that were in the trie when the round began. One that falls out keeps its place until
 * the round ends, with zeros for its slot and bytes: the root's label is not 0. */
typedef struct {
    uint32_t *starts;
    uint32_t *terminals; /* the last that each has reached, or 0, or a tail */
    uint32_t *origins;   /* its place in the first frontier */
    uint32_t *slots;     /* to try next */
    uint32_t *bytes;     /* the slot's label if the step is to succeed, then the text after it */
    size_t count;
} hr_frontier;

/* ---- Hits ---- */

/* A start, and a terminal that begins there. */
typedef struct {
    uint32_t *starts, *terminals;
    size_t count;
} hr_hits;

/* Every key on the chains of some hits, in no order. Terminals and ranks are doubled: an address
 * can scale an index by 8 for free, but not by the 16 bytes of a terminal or a match. */
typedef struct {
    uint32_t *starts, *terminals;
    uint32_t *ranks;        /* in the order of mode `all` */
    uint32_t *chain_fields; /* working memory */
    size_t count;
} hr_occurrences;

/* ---- Human text ---- */

enum { HR_WINDOW_BITS = 56 };

/* At least HR_WINDOW_BITS bits of a bitmap, from any bit on. */
HR_INLINE uint64_t hr_bits_from(const uint64_t *bitmap, size_t first)
{
    return hr_load64((const uint8_t *)bitmap + first / 8) >> first % 8;
}

/* Takes the next `count` of up to 64 bytes, with a bit for each of the `kept_count` that are kept.
 * False only if no more than `most` in a row are dropped; `*gap` is how many were at the end of
 * those before. */
HR_INLINE bool hr_may_have_long_gap(uint64_t kept, size_t kept_count, size_t count, size_t *gap,
                                    uint32_t most)
{
    size_t before = *gap;
    if (kept == 0)
        return (*gap += count) > most;
    size_t end = 64 - (size_t)__builtin_clzll(kept);
    *gap = count - end;
    if (count + before - kept_count <= most)
        return false;
    uint64_t rows = ~kept & UINT64_MAX >> (64 - count); /* where `width` dropped bytes start */
    for (size_t width = 1; 2 * width <= HR_MIN(most, 63) + 1; width *= 2)
        rows &= rows >> width;
    return rows != 0 || before + (size_t)__builtin_ctzll(kept) > most;
}

enum { HR_COUNT_OVERREAD = 64 + 3 };

/* Tells the characters that folding may change, other than by ASCII case. */
typedef struct {
    uint8_t ignored[16], changed[16]; /* sets of ASCII: bit b / 16 of entry b % 16 */
    /* For each lead of three bytes, the second byte from which on no character matters. */
    uint8_t least_second[16];
} hr_fold_sets;

typedef struct {
    hr_fold_sets sets;
    /* A bit for each code point of up to two bytes that does not matter, so that an alphabet's
     * small letters need no look-up. */
    uint8_t plain[0x800 / 8];
} hr_fold_sieve;

typedef struct hr_kernels {
    const char *name;
    const struct hr_kernels *for_short_texts; /* these, or narrower ones that start up sooner */

    /* These list the positions below `count` that pass, in order, and return how many. For windows,
     * position i is the window at text + i * stride. Unless `upcoming` is 0, as many bytes from
     * that address are prefetched on the way. */
    size_t (*sift_bytes)(const hr_byte_set *set, const uint8_t *text, size_t count,
                         uint32_t *passed);
    size_t (*sift_nibbles)(const hr_nibble_sieve *sieve, const uint8_t *text, size_t count,
                           uint32_t *passed);
    size_t (*sift_windows)(const hr_window_sieve *sieve, const uint32_t *bloom, const uint8_t *text,
                           size_t count, uint32_t *passed, uintptr_t upcoming);
    /* Here position i is the group of HR_GROUP_PLACES places from i * HR_GROUP_PLACES on. */
    size_t (*sift_spans)(const hr_alphabet *alphabet, const uint8_t *text, size_t count,
                         uint32_t *passed, uintptr_t upcoming);
    /* Lists, in no order, those that pass among the `stride` places from each position * stride.
     * It reads HR_MOST_LANES / 4 more positions, which must be 0. */
    size_t (*sift_places)(const hr_window_sieve *sieve, const uint32_t *bloom, const uint8_t *text,
                          const uint32_t *positions, size_t count, uint32_t stride,
                          uint32_t *passed);

    /* Makes a frontier of the first `count` positions whose byte is in the set `first_bytes`. */
    void (*enter_trie)(const uint8_t *first_bytes, uint32_t root_base, const uint8_t *text,
                       size_t count, hr_frontier *frontier);
    /* The same for the starts that the frontier lists already. */
    void (*enter_listed)(uint32_t root_base, const uint8_t *text, hr_frontier *frontier);
    /* Takes one step from every start. A plain one meets no head, and only terminals that lie in
     * the low half of their units. */
    void (*descend)(const hr_unit *units, const hr_frontier *frontier, bool is_plain);
    /* Ends a round: moves the starts that can go on to `next`, which may share its lists, and reads
     * their next bytes at text + start. */
    void (*thin_out)(const hr_frontier *frontier, const uint8_t *text, hr_frontier *next);

    /* Lists the indices of the hits that have reached a tail, and returns how many. */
    size_t (*list_tails)(const hr_hits *hits, uint32_t *indices);

    /* Lists the non-zero entries among the first `count`, and clears them. */
    void (*collect)(uint32_t *terminal_at, size_t count, hr_hits *hits);
    /* Drops the hits whose terminal is 0. */
    void (*drop_empty)(hr_hits *hits);
    /* Takes hits, up to HR_MOST_LANES at a time, until it has `enough` occurrences or nears a long
     * chain. Returns how many hits it took. */
    size_t (*unfold_chains)(const hr_terminal *terminals, const hr_hits *hits, size_t enough,
                            hr_occurrences *occurrences);

    /* Copies a short text, with `lower` in lower case, and writes HR_SHORT_MARGIN zeros after it.
     * It reads nothing past the text, and may write up to HR_OVERREAD bytes past the copy.
     * Returns whether it is all ASCII. */
    bool (*copy_padded)(uint8_t *to, const uint8_t *from, size_t length, bool lower);

    /* Stays within its buffers, and returns whether any byte is beyond ASCII. */
    bool (*lower_ascii)(uint8_t *to, const uint8_t *from, size_t length);

    /* Sets a bit for each byte, in whole numbers: in `ignored` for ignored ASCII, and in `doubtful`
     * where another character that may change begins, or a continuation that is not a lead's second
     * or third byte lies. Returns whether it set any. */
    bool (*sift_characters)(const hr_fold_sieve *sieve, const uint8_t *text, size_t count,
                            uint64_t *ignored, uint64_t *doubtful);
    /* A bit for each of 64 bytes after which a character of up to three bytes may repeat the one
     * that ends there: both end alike, ASCII case apart. It can be limited to blanks. */
    uint64_t (*sift_repeats)(const uint8_t *text, bool only_blanks);
    /* Copies text[first, end) without the bytes whose bit is set. It may write 64 bytes more.
     * `to` may be text + first. */
    void (*drop_bytes)(uint8_t *to, const uint8_t *text, const uint64_t *dropped, size_t first,
                       size_t end);
    /* Drops the bytes of a set from a padded copy of ASCII, pads it again and returns its length;
     * or spoils it and returns SIZE_MAX if more than `most` in a row may be among them. */
    size_t (*drop_ascii)(const uint8_t *set, uint8_t *text, size_t length, uint32_t most);
    /* How many continuation bytes the valid characters have that start in the first `count` bytes.
     * It reads up to HR_COUNT_OVERREAD more. */
    size_t (*count_continuations)(const uint8_t *text, size_t count, bool surrogates);
} hr_kernels;

/* The best kernels for this CPU, or those that HAYRAKE_CPU names. */
hayrake_status hr_pick_kernels(const hr_kernels **kernels, hayrake_error *error);

extern const hr_kernels hr_portable_kernels, hr_avx2_kernels, hr_avx512_kernels, hr_neon_kernels,
    hr_wasm_kernels;

#endif
