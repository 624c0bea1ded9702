#include "inbox.h"

#include <string.h>
#include <wasm_simd128.h>

/* A piece is long enough to spread the cost of a call, and short enough to stay in the second
 * cache with its WTF-8 and its matches. */
enum { PIECE = 32 << 10 };

/* Units to a vector. One more vector may be read past a piece, and written past its WTF-8. */
enum { UNITS = sizeof(v128_t) / sizeof(uint16_t) };

static uint16_t inbox[PIECE + UNITS];

uint16_t *EXPORT(inbox_address)(void)
{
    return inbox;
}

size_t EXPORT(piece_length)(void)
{
    return PIECE;
}

bool take_bytes(buffer *to, size_t count)
{
    return buffer_append(to, inbox, count);
}

/* The encoders of a vector's worth each write all of it, and return how many units from its start
 * are of their kind. */
static size_t encode_ascii(const uint16_t *from, uint8_t *to)
{
    v128_t units = wasm_v128_load(from);
    wasm_v128_store(to, wasm_u8x16_narrow_i16x8(units, units));
    uint32_t ascii = wasm_i16x8_bitmask(wasm_u16x8_lt(units, wasm_i16x8_splat(0x80)));
    /* A branch, so that the next load need not wait for the count. */
    return __builtin_expect(ascii == 0xFF, 1) ? UNITS : (size_t)__builtin_ctz(~ascii);
}

/* From U+0800 to below the surrogates, which has the scripts of India and East Asia. */
static size_t encode_three_bytes(const uint16_t *from, uint8_t *to)
{
    v128_t units = wasm_v128_load(from);
    v128_t six_bits = wasm_i16x8_splat(0x3F);
    v128_t second = wasm_v128_and(wasm_u16x8_shr(units, 6), six_bits);
    v128_t first_two = wasm_v128_or(wasm_u16x8_shr(units, 12), wasm_i16x8_shl(second, 8));
    first_two = wasm_v128_or(first_two, wasm_u16x8_splat(0x80E0));
    v128_t third = wasm_v128_or(wasm_v128_and(units, six_bits), wasm_i16x8_splat(0x80));
    wasm_v128_store(to, wasm_i8x16_shuffle(first_two, third, 0, 1, 16, 2, 3, 18, 4, 5, 20, 6, 7, 22,
                                           8, 9, 24, 10));
    wasm_v128_store(to + 8, wasm_i8x16_shuffle(first_two, third, 20, 6, 7, 22, 8, 9, 24, 10, 11, 26,
                                               12, 13, 28, 14, 15, 30));
    v128_t within = wasm_u16x8_lt(wasm_i16x8_sub(units, wasm_i16x8_splat(0x800)),
                                  wasm_u16x8_splat(0xD800 - 0x800));
    return (size_t)__builtin_ctz(~(uint32_t)wasm_i16x8_bitmask(within));
}

static uint8_t *encode_character(uint32_t code, uint8_t *to)
{
    if (code < 0x800) {
        *to++ = (uint8_t)(0xC0 | code >> 6);
    } else {
        if (code < 0x10000) {
            *to++ = (uint8_t)(0xE0 | code >> 12);
        } else {
            *to++ = (uint8_t)(0xF0 | code >> 18);
            *to++ = 0x80 | (code >> 12 & 0x3F);
        }
        *to++ = 0x80 | (code >> 6 & 0x3F);
    }
    *to++ = 0x80 | (code & 0x3F);
    return to;
}

bool take_string(buffer *to, size_t units, string_progress *progress)
{
    uint8_t *first = buffer_reserve(to, 3 * (units + UNITS));
    if (!first)
        return false;
    /* Neither ASCII, nor of three bytes, nor a surrogate: so no step goes past the end. */
    inbox[units] = 0x80;
    uint8_t *next = first;
    size_t pairs = 0;
    for (size_t at = 0; at < units;) {
        uint32_t code = inbox[at];
        if (code < 0x80) {
            size_t taken;
            do {
                taken = encode_ascii(inbox + at, next);
                at += taken;
                next += taken;
            } while (taken == UNITS);
        } else if (code >= 0x800 && code < 0xD800) {
            size_t taken = encode_three_bytes(inbox + at, next);
            at += taken;
            next += 3 * taken;
        } else if ((code & 0xFC00) == 0xD800 && (inbox[at + 1] & 0xFC00) == 0xDC00) {
            if (progress) {
                surrogate_pair pair = {progress->bytes + (size_t)(next - first),
                                       progress->characters + at - pairs};
                if (!buffer_append(&progress->pairs, &pair, sizeof pair))
                    return false;
            }
            next =
                encode_character(0x10000 + ((code & 0x3FF) << 10 | (inbox[at + 1] & 0x3FF)), next);
            at += 2;
            pairs++;
        } else {
            next = encode_character(code, next);
            at++;
        }
    }
    to->length += (size_t)(next - first);
    if (progress) {
        progress->bytes += (size_t)(next - first);
        progress->characters += units - pairs;
    }
    return true;
}

hayrake_status EXPORT(buffer_take)(buffer *to, size_t count, bool is_string)
{
    bool taken = is_string ? take_string(to, count, NULL) : take_bytes(to, count);
    return described(taken ? HAYRAKE_OK : HAYRAKE_ERROR_MEMORY);
}
