/* This folder owns saved matchers: their layout (docs/format.md), writing, reading and checking.
 * An image is a header, the length of each section, the sections, and a checksum. */
#ifndef HR_IMAGE_H
#define HR_IMAGE_H

#include "matcher.h"

/* The version of the header and the source part. Format 2 is format 1 with more flags, and more
 * sections after the last. It is written only for a matcher that needs them. */
#define HR_NEWEST_FORMAT 2u
#define HR_FORMAT_1_FLAGS 0x3Fu

/* The version of all the rest. It is a fingerprint of what this release builds from some fixed
 * inputs, and tests/image/test_format.c says when it must change, and to what. */
#define HR_TABLES_VERSION 0x5E0934DFu

enum {
    /* Every section begins at a multiple of this, so that a mapped table keeps its cache lines. */
    HR_IMAGE_ALIGNMENT = 64,
    /* The first entries of hr_sections; the format fixes their number and order. */
    HR_SOURCE_SECTIONS = 13,
    /* The shapes of the automaton and the filter follow the entries of hr_sections. */
    HR_SHAPE_SECTIONS = 2,
    HR_MOST_SECTIONS = 256
};

typedef struct {
    char magic[8];
    uint32_t format, tables_version;
    uint64_t length; /* of the whole image */
    uint32_t flags, max_ignored;
    uint32_t sections;
    uint32_t rules; /* those that any pattern has */
} hr_image_header;

_Static_assert(sizeof(hr_image_header) == 40, "the format fixes the header");
_Static_assert(HR_STRING_PADDING == 16, "the format fixes the zeros after a list of strings");

HR_INLINE uint32_t hr_trailing_sections(uint32_t format)
{
    return format == 1 ? 0 : HR_FORMAT_2_SECTIONS;
}

HR_INLINE uint32_t hr_image_sections(uint32_t format)
{
    return (uint32_t)hr_section_count + HR_SHAPE_SECTIONS + hr_trailing_sections(format);
}

HR_INLINE uint64_t hr_image_align(uint64_t offset)
{
    return offset + -offset % HR_IMAGE_ALIGNMENT;
}

HR_INLINE uint64_t hr_first_section_offset(uint32_t sections)
{
    return hr_image_align(sizeof(hr_image_header) + sections * sizeof(uint64_t));
}

/* For a loop that reads an array in order: the CPU's own prefetching stops at each page of a mapped
 * file. The address may lie past the array, which a prefetch does not mind. */
HR_INLINE void hr_prefetch_ahead(const void *item)
{
    const uintptr_t distance = 2048;
    __builtin_prefetch((const void *)((uintptr_t)item + distance)); // NOLINT(*-int-to-ptr)
}

/* XXH64 with seed 0, for input that comes in multiples of HR_IMAGE_ALIGNMENT bytes. */
typedef struct {
    uint64_t lanes[4];
    uint64_t length;
} hr_checksum;

hr_checksum hr_checksum_start(void);
void hr_checksum_add(hr_checksum *sum, const uint8_t *bytes, size_t length);
uint64_t hr_checksum_value(const hr_checksum *sum);

/* hayrake_load on bytes that `storage` holds, or the caller if that is empty. It takes `storage`
 * over, even when it fails. */
hayrake_status hr_load_image(const uint8_t *image, size_t length, hr_storage storage,
                             const hayrake_load_options *options, hayrake_matcher **matcher,
                             hayrake_error *error);

/* Checks the arguments that both ways of loading share, and clears `*matcher`. */
hayrake_status hr_read_load_options(hayrake_load_options *known, const hayrake_load_options *given,
                                    hayrake_matcher **matcher, hayrake_error *error);

/* Fails with HAYRAKE_ERROR_FORMAT, naming the part at fault. */
HR_INLINE hayrake_status hr_damaged(hayrake_error *error, const char *part)
{
    return hr_fail(error, HAYRAKE_ERROR_FORMAT, HAYRAKE_NO_PATTERN,
                   "the saved matcher is damaged (in its %s); copy or compile it again", part);
}

/* The checks, in order: each relies on those before it. They do not prove that the tables spell the
 * patterns, which would cost as much as building them. They prove that no call can leave an array
 * or loop for ever, and that every match names a pattern and lies within the text. */
bool hr_source_is_sound(const hr_source *source);
bool hr_keys_are_sound(const hayrake_matcher *matcher);
hayrake_status hr_check_automaton(const hayrake_matcher *matcher, hayrake_error *error);
bool hr_filter_is_sound(const hayrake_matcher *matcher);

#endif
