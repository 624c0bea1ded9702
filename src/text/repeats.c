#include "text/repeats.h"

/* As many as fit the identity, and as any precomposed letter but a few Greek ones has. */
enum { MOST_CLUSTERED = 3, CODE_POINT_BITS = 21 };

hr_cluster hr_first_cluster_beyond_ascii(uint32_t flags, const uint8_t *folded, size_t length)
{
    hr_character first = hr_utf8_decode(folded, length, false);
    hr_cluster cluster = {first.code, first.length};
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
