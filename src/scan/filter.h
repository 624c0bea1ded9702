/* The filter's tables. Keys are split by length into tiers, so that a few short ones do not set the
 * pace for all. Within a tier each key has an *anchor*: the rarest part of it that is as long as
 * the tier says. A sieve finds where anchors may lie, and a hash table says whose they are. */
#ifndef HR_FILTER_H
#define HR_FILTER_H

#include "scan/marks.h"

enum {
    HR_MOST_TIERS = 3,
    HR_LONGEST_STRIDE = 16,
    /* Fewer places behind a window are looked up at once, with no second sieve. */
    HR_LEAST_SIFTED_PLACES = 3,
    /* A key no longer than this is confirmed by its first and last eight bytes. */
    HR_ENDS_LENGTH = 16,
    /* A *pace* is rough cycles for this many bytes of text. */
    HR_PACE_BYTES = 1024
};

typedef struct {
    uint32_t first, end; /* its terminals */
    uint32_t keys;       /* the distinct ones among them */
    uint32_t anchor_length;
    uint32_t reach;          /* the furthest that an anchor begins into its key */
    hr_nibble_sieve nibbles; /* used if it has groups */
    hr_window_sieve windows;
    hr_alphabet alphabet; /* if it has a span, it replaces `windows` where it passes little */
    /* After either, it tells which of the places that have passed may begin an anchor. With a
     * stride of 1 it is the same sieve as `windows`. */
    hr_window_sieve places;
    uint32_t first_bucket, bucket_bits; /* its part of the buckets */
} hr_tier;

/* It has all that the first comparison needs: finding that by the terminal would cost a tenth. */
typedef struct {
    uint32_t key; /* an offset into the keys' bytes */
    uint32_t terminal;
    uint8_t offset;     /* of the anchor in the key */
    uint8_t last;       /* of the key's last eight bytes, or of the last within the margin */
    uint8_t spare_bits; /* of those, if the key is shorter */
    uint8_t has_next;   /* the next anchor is in the same bucket */
} hr_anchor;

/* A place in the text, and an anchor that may lie there. */
typedef struct {
    uint32_t place, anchor;
} hr_suspect;

HR_INLINE uint32_t hr_key_length_of(const hr_anchor *anchor, const hr_terminal *terminals)
{
    return anchor->last < UINT8_MAX ? anchor->last + 8u - anchor->spare_bits / 8u
                                    : terminals[anchor->terminal].length;
}

typedef struct {
    uint32_t tier_count; /* 0: no filter */
    uint32_t goes_first; /* it is likely to beat the walk */
    uint32_t pace;       /* what skipping from mark to mark must beat */
    hr_marks marks;
    uint32_t tag_bits;
    uint32_t tags[256]; /* each is two of those bits */
    hr_tier tiers[HR_MOST_TIERS];
} hr_filter_shape;

typedef struct {
    hr_filter_shape shape;
    hr_numbers bloom;
    /* The index of a bucket's first anchor, above `tag_bits` bits in which each anchor sets its
     * tag. */
    hr_numbers buckets;
    HR_ARRAY(hr_anchor) anchors;
} hr_filter;

HR_INLINE hayrake_method hr_first_method(const hr_filter *filter)
{
    return filter->shape.goes_first ? HAYRAKE_METHOD_FILTER : HAYRAKE_METHOD_WALK;
}

#define HR_MIX64(index) ((const uint64_t[]){0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F}[index])

/* The hash of the first and last eight of `length` bytes. It is best in its high bits. */
HR_INLINE uint64_t hr_hash_ends(const uint8_t *bytes, uint32_t length)
{
    if (length <= 8)
        return hr_load64(bytes) * (HR_MIX64(0) << (64 - 8 * length));
    uint64_t head = hr_load64(bytes) * HR_MIX64(0);
    return ((head >> 32 | head << 32) + hr_load64(bytes + length - 8)) * HR_MIX64(1);
}

/* An anchor's hash, cut to its bucket and, in the low byte, the number of its tag. */
HR_INLINE uint64_t hr_hash_anchor(const uint8_t *bytes, uint32_t length, uint32_t bucket_bits)
{
    uint64_t hash = hr_hash_ends(bytes, length);
    if (length > 16)
        hash = hash * HR_REMIX + hr_hash_ends(bytes + (length - 16) / 2, 16);
    return hash >> (56 - bucket_bits);
}

/* Whether `terminal` is the one that stands for all keys equal to its own. */
HR_INLINE bool hr_is_distinct(const hr_automaton *automaton, uint32_t terminal)
{
    const hr_terminal *own = &automaton->terminals.at[terminal];
    return terminal + 1 == automaton->terminals.count || own[1].prefix != terminal ||
           own[1].length != own->length;
}

/* Splits the keys into tiers, picks each one's sieve, and guesses whether the filter goes first. */
void hr_plan_filter(hr_filter_shape *shape, const hr_automaton *automaton, hr_effort effort);

/* Sets offsets[i] to where the anchor of the tier's i-th terminal begins. */
bool hr_choose_anchors(const hr_tier *tier, const hr_automaton *automaton, hr_effort effort,
                       const hayrake_allocator *allocator, uint8_t *offsets);

/* Fills the tables of a planned filter. After a failure the caller still frees them. */
bool hr_build_filter(hr_filter *filter, const hr_automaton *automaton, hr_effort effort,
                     const hayrake_allocator *allocator);

/* Plans the filter, and builds it if it may be of use. After a failure the caller still frees it.
 */
bool hr_make_filter(hr_filter *filter, const hr_automaton *automaton, hr_effort effort,
                    const hayrake_allocator *allocator);
void hr_free_filter(hr_filter *filter, const hayrake_allocator *allocator);

#endif
