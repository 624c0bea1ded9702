/* Kernels for human text. Included by kernels.h. */
#include "simd/packed_lanes.h"

/* Returns the bytes as they were. */
OPERATION bytes lower_vector(uint8_t *to, const uint8_t *from)
{
    bytes text = load_bytes(from);
    bytes lowered = text | ((bytes)(text - 'A' < 26) & 0x20);
    memcpy(to, &lowered, WIDTH);
    return text;
}

KERNEL bool lower_ascii(uint8_t *to, const uint8_t *from, size_t length)
{
    if (length < WIDTH) {
        uint8_t seen = 0;
        for (size_t at = 0; at < length; at++) {
            seen |= from[at];
            to[at] = (uint8_t)(from[at] - 'A') < 26 ? from[at] | 0x20 : from[at];
        }
        return seen >= 0x80;
    }
    /* The first and last vectors overlap the others, so that those are stored aligned. */
    bytes seen = lower_vector(to, from);
#pragma GCC unroll 2
    for (size_t at = WIDTH - (uintptr_t)to % WIDTH; at + WIDTH < length; at += WIDTH)
        seen |= lower_vector(to + at, from + at);
    seen |= lower_vector(to + length - WIDTH, from + length - WIDTH);
    return nonzero_bytes(seen & 0x80) != 0;
}

OPERATION bytes continuations(bytes text)
{
    return (bytes)((text & 0xC0) == 0x80);
}

OPERATION bool all_64_are_ascii(const uint8_t *text)
{
    bytes seen = {0};
    for (size_t part = 0; part < 64; part += WIDTH)
        seen |= load_bytes(text + part);
    return nonzero_bytes(seen & 0x80) == 0;
}

OPERATION bytes in_ascii_set(const uint8_t *set, bytes text)
{
    static const uint8_t bits[16] = {1, 2, 4, 8, 16, 32, 64, 128};
    return shuffle(repeat16(set), text & 15) & shuffle(repeat16(bits), text >> 4);
}

/* For 64 bytes, a bit for each. */
typedef struct {
    uint64_t ignored, changed; /* ASCII */
    uint64_t continuations;
    uint64_t leads, long_leads; /* of two bytes or more; of three or more */
    uint64_t quiet_leads;       /* of three, with a second byte from which on nothing matters */
} byte_roles;

OPERATION byte_roles roles_of(const hr_fold_sets *sets, const uint8_t *text, bool plain_ascii)
{
    byte_roles roles = {0};
#pragma GCC unroll 4
    for (size_t part = 0; part < 64; part += WIDTH) {
        bytes first = load_bytes(text + part);
        bytes least = shuffle(repeat16(sets->least_second), first & 15);
        uint64_t high = nonzero_bytes(first & 0x80);
        uint64_t leads = high & nonzero_bytes(first & 0x40);
        uint64_t long_leads = leads & nonzero_bytes(first & 0x20);
        uint64_t quiet =
            nonzero_bytes((bytes)(load_bytes(text + part + 1) >= least) & ~first & 0x10);
        roles.continuations |= (high & ~leads) << part;
        roles.leads |= leads << part;
        roles.long_leads |= long_leads << part;
        roles.quiet_leads |= (long_leads & quiet) << part;
        if (!plain_ascii) {
            roles.ignored |= nonzero_bytes(in_ascii_set(sets->ignored, first)) << part;
            roles.changed |= nonzero_bytes(in_ascii_set(sets->changed, first)) << part;
        }
    }
    return roles;
}

/* Which of the characters of two bytes that start at `pairs` are plain. It knows only the 128 code
 * points around the first, which is where the letters of one alphabet lie. */
OPERATION uint64_t plain_pairs(const hr_fold_sieve *sieve, const uint8_t *text, uint64_t pairs)
{
    uint8_t leads = text[__builtin_ctzll(pairs)] & 0xFE;
    bytes table = repeat16(sieve->plain + (size_t)(leads & 0x1F) * 8);
    uint64_t plain = 0;
#pragma GCC unroll 4
    for (size_t part = 0; part < 64; part += WIDTH) {
        bytes first = load_bytes(text + part);
        bytes second = load_bytes(text + part + 1);
        bytes row = shuffle(table, ((bytes)((first & 1) != 0) & 8) | (second >> 3 & 7));
        plain |= nonzero_bytes(row & shuffle(single_bits(), second & 7) &
                               (bytes)((first & 0xFE) == leads) & continuations(second))
                 << part;
    }
    return plain;
}

KERNEL bool sift_characters(const hr_fold_sieve *sieve, const uint8_t *text, size_t count,
                            uint64_t *ignored, uint64_t *doubtful)
{
    const hr_fold_sets sets = sieve->sets; /* a copy, which no store can change */
    bool plain_ascii = !(hr_load64(sets.ignored) | hr_load64(sets.ignored + 8) |
                         hr_load64(sets.changed) | hr_load64(sets.changed + 8));
    uint64_t announced = 0; /* the first two bytes, as a second or third of the 64 before */
    uint64_t any = 0;
    for (size_t at = 0; at * 64 < count; at++, text += 64) {
        prefetch_text(text);
        if (all_64_are_ascii(text)) {
            byte_roles roles = roles_of(&sets, text, plain_ascii);
            any |= (ignored[at] = roles.ignored) | (doubtful[at] = roles.changed);
            announced = 0;
            continue;
        }
        byte_roles roles = roles_of(&sets, text, plain_ascii);
        uint64_t next = (text[64] & 0xC0) == 0x80;
        uint64_t after_next = (text[65] & 0xC0) == 0x80;
        uint64_t with_second = roles.continuations >> 1 | next << 63;
        uint64_t with_third = with_second & (with_second >> 1 | after_next << 63);
        uint64_t announcing_third = roles.long_leads & with_second;
        uint64_t orphans =
            roles.continuations & ~(announced | roles.leads << 1 | announcing_third << 2);
        uint64_t doubts =
            roles.changed | orphans | (roles.leads & ~(roles.quiet_leads & with_third));
        announced = roles.leads >> 63 | announcing_third >> 62;
        if (roles.leads != roles.long_leads)
            doubts &= ~plain_pairs(sieve, text, roles.leads & ~roles.long_leads);
        any |= (ignored[at] = roles.ignored) | (doubtful[at] = doubts);
    }
    return any != 0;
}

KERNEL uint64_t sift_repeats(const uint8_t *text, bool only_blanks)
{
    uint64_t found = 0;
#pragma GCC unroll 4
    for (size_t part = 0; part < 64; part += WIDTH, text += WIDTH) {
        bytes last = load_bytes(text);
        bytes next = load_bytes(text + 1);
        bytes ascii = (bytes)(((last ^ next) & 0xDF) == 0) & (bytes)(next < 0x80);
        bytes longer = (bytes)(next >= 0xC0) & ((bytes)(last == load_bytes(text + 2)) |
                                                (bytes)(last == load_bytes(text + 3)));
        found |= nonzero_bytes(only_blanks ? ascii & (bytes)(next == ' ') : ascii | longer) << part;
    }
    return found;
}

/* Copies those of the first `count` bytes, a multiple of 8, that have a bit, and returns their end.
 */
OPERATION uint8_t *copy_kept(uint8_t *to, const uint8_t *text, uint64_t kept, size_t count)
{
    typedef uint64_t groups __attribute__((vector_size(WIDTH)));
#pragma GCC unroll 8
    for (size_t at = 0; at < count; at += 8) {
        uint8_t mask = (uint8_t)(kept >> at);
        groups packed = (groups)shuffle((bytes)(groups){hr_load64(text + at)},
                                        (bytes)(groups){packed_lanes[mask]});
        memcpy(to, &packed, 8);
        to += count_lanes(mask);
    }
    return to;
}

KERNEL void drop_bytes(uint8_t *to, const uint8_t *text, const uint64_t *dropped, size_t first,
                       size_t end)
{
    for (; first < end; first += HR_WINDOW_BITS)
        to = copy_kept(to, text + first, ~hr_bits_from(dropped, first), HR_WINDOW_BITS);
}

KERNEL size_t drop_ascii(const uint8_t *set, uint8_t *text, size_t length, uint32_t most)
{
    uint8_t *to = text;
    size_t gap = 0;
    for (size_t first = 0; first < length; first += 64) {
        size_t count = HR_MIN(length - first, 64);
        uint64_t dropped = 0;
#pragma GCC unroll 4
        for (size_t part = 0; part < 64; part += WIDTH)
            dropped |= nonzero_bytes(in_ascii_set(set, load_bytes(text + first + part))) << part;
        uint64_t kept = ~dropped & UINT64_MAX >> (64 - count);
        if (hr_may_have_long_gap(kept, (size_t)__builtin_popcountll(kept), count, &gap, most))
            return SIZE_MAX;
        to = copy_kept(to, text + first, kept, 64);
    }
    memset(to, 0, HR_SHORT_MARGIN);
    return (size_t)(to - text);
}

OPERATION size_t count_bytes(bytes vector, uint64_t among)
{
    return (size_t)__builtin_popcountll(nonzero_bytes(vector) & among);
}

KERNEL size_t count_continuations(const uint8_t *text, size_t count, bool surrogates)
{
    /* By the low half of a lead: the bounds of the second byte of three, and of four. */
    static const uint8_t least_of_3[16] = {0xA0};
    static const uint8_t least_of_4[16] = {0x90};
    static const uint8_t limit_of_4[16] = {0xC0, 0xC0, 0xC0, 0xC0, 0x90};
    uint8_t lead_of_surrogates = surrogates ? 0 : 0xED;
    size_t found = 0;
    for (size_t at = 0; at < count; at += WIDTH, text += WIDTH) {
        bytes first = load_bytes(text);
        if (nonzero_bytes(first & 0x80) == 0)
            continue;
        bytes second = load_bytes(text + 1);
        bytes low = first & 15;
        bytes two = continuations(second);
        bytes three = two & continuations(load_bytes(text + 2));
        bytes four = three & continuations(load_bytes(text + 3)) & (bytes)(first >= 0xF0) &
                     (bytes)(second >= shuffle(repeat16(least_of_4), low)) &
                     (bytes)(second < shuffle(repeat16(limit_of_4), low));
        three &= (bytes)((first & 0xF0) == 0xE0) &
                 (bytes)(second >= shuffle(repeat16(least_of_3), low)) &
                 ~((bytes)(first == lead_of_surrogates) & (bytes)(second >= 0xA0));
        two &= (bytes)(first - 0xC2 < 0xE0 - 0xC2);
        uint64_t among = UINT64_MAX >> (64 - HR_MIN(count - at, 64));
        found += count_bytes(two | four, among) + 2 * count_bytes(three | four, among);
    }
    return found;
}
