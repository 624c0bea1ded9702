/* Kernels for the ASCII stretches of a text. Included by kernels.h. */

KERNEL bool lower_ascii(uint8_t *to, const uint8_t *from, size_t length)
{
    bytes seen = {0};
    size_t at = 0;
    for (; at + WIDTH <= length; at += WIDTH) {
        bytes text = load_bytes(from + at);
        seen |= text;
        text |= (bytes)(text - 'A' < 26) & 0x20;
        memcpy(to + at, &text, WIDTH);
    }
    bool beyond_ascii = nonzero_bytes(seen & 0x80) != 0;
    for (; at < length; at++) {
        beyond_ascii |= from[at] >= 0x80;
        to[at] = (uint8_t)(from[at] - 'A') < 26 ? from[at] | 0x20 : from[at];
    }
    return beyond_ascii;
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
