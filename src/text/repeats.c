#include "text/repeats.h"

/* As many as fit the identity, and as any precomposed letter but a few Greek ones has. */
enum { MOST_CLUSTERED = 3, CODE_POINT_BITS = 21 };

hr_cluster hr_first_cluster(uint32_t flags, const uint8_t *folded, size_t length)
{
    hr_character first = hr_utf8_decode(folded, length, false);
    hr_cluster cluster = {first.code, first.length};
    if (first.code == ' ' && (flags & HAYRAKE_LOOSE_SPACES))
        return cluster;
    uint32_t traits = hr_traits(first.code);
    if (!(flags & HAYRAKE_IGNORE_REPEATS) || !(traits & HR_LETTER))
        return (hr_cluster){0, first.length};
    int most = flags & HAYRAKE_NORMALIZE ? MOST_CLUSTERED : 1;
    for (int count = 1; count < most && cluster.length < length; count++) {
        hr_character next = hr_utf8_decode(folded + cluster.length, length - cluster.length, false);
        uint32_t next_traits = hr_traits(next.code);
        if (!(next_traits & HR_NON_STARTER_FIRST) && !hr_continues_syllable(traits, next_traits))
            break;
        cluster.identity = cluster.identity << CODE_POINT_BITS | next.code;
        cluster.length += next.length;
        traits = next_traits;
    }
    return cluster;
}

uint32_t hr_drop_repeats(uint32_t flags, hr_last_kept *last, uint64_t offset, uint8_t *folded,
                         uint32_t length)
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
