/* Kernels for the ASCII stretches of a text. Included by kernels.h. */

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

KERNEL size_t ascii_run(const uint8_t *text, size_t length)
{
    size_t at = 0;
    for (; at + WIDTH <= length; at += WIDTH) {
        uint64_t beyond = nonzero_bytes(load_bytes(text + at) & 0x80);
        if (beyond)
            return at + (size_t)__builtin_ctzll(beyond);
    }
    while (at < length && text[at] < 0x80)
        at++;
    return at;
}
