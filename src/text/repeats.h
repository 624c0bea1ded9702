/* Repeats and loose spaces: of equal letters or blanks in a row, the folded text keeps the first.
 *
 * Keys are shortened in the same way, so `bad` and `baaad` are both `bad`. But so are `good` and
 * `god`, and spelling.h therefore counts the letters of each occurrence in the original.
 *
 * What repeats is a *cluster*: a folded character and, with normalize, the marks or jamo that would
 * compose with it. `ééé` is thus one `é`, though its `e`s do not touch. */
#ifndef HR_REPEATS_H
#define HR_REPEATS_H

#include "text/fold.h"

typedef struct {
    uint64_t identity; /* its code points; 0 if it is never a repeat */
    uint32_t length;
} hr_cluster;

/* The last cluster that was kept. Starts as {0}. */
typedef struct {
    uint64_t identity;
    uint64_t offset; /* in the original */
} hr_last_kept;

hr_cluster hr_first_cluster_beyond_ascii(uint32_t flags, const uint8_t *folded, size_t length);

/* The first cluster of what one character or group has folded to. */
HR_INLINE hr_cluster hr_first_cluster(uint32_t flags, const uint8_t *folded, size_t length)
{
    uint32_t first = *folded;
    bool is_letter = hr_lower_ascii(first) - 'a' < 26;
    if (first >= 0x80 || (is_letter && length > 1))
        return hr_first_cluster_beyond_ascii(flags, folded, length);
    uint32_t flag = is_letter ? HAYRAKE_IGNORE_REPEATS : first == ' ' ? HAYRAKE_LOOSE_SPACES : 0;
    return (hr_cluster){flags & flag ? first : 0, 1};
}

/* Notes a cluster from `offset` of the original. An endless row starts anew now and then, so that a
 * stream need never hold more of it than a match may span. */
HR_INLINE bool hr_is_repeat(hr_last_kept *last, uint64_t identity, uint64_t offset)
{
    if (identity != 0 && identity == last->identity &&
        offset - last->offset < HR_MOST_DROPPED_BYTES)
        return true;
    *last = (hr_last_kept){identity, offset};
    return false;
}

/* Drops the repeats from what the character or group at `offset` has folded to, and returns the
 * length of the rest. */
HR_INLINE uint32_t hr_drop_repeats(uint32_t flags, hr_last_kept *last, uint64_t offset,
                                   uint8_t *folded, uint32_t length)
{
    uint32_t kept = 0;
    for (uint32_t at = 0; at < length;) {
        hr_cluster cluster = hr_first_cluster(flags, folded + at, length - at);
        if (!hr_is_repeat(last, cluster.identity, offset)) {
            if (kept < at)
                memmove(folded + kept, folded + at, cluster.length);
            kept += cluster.length;
        }
        at += cluster.length;
    }
    return kept;
}

#endif
