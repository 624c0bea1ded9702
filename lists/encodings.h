/* The names of encodings, and telling which one some bytes are in. */
#ifndef HL_ENCODINGS_H
#define HL_ENCODINGS_H

#include "lists.h"

/* Compares names without regard to case or punctuation; `plain` has neither. */
bool hl_encoding_is(const char *name, const char *plain);

/* What a name means by the WHATWG Encoding Standard, as in a browser: gb2312, shift_jis, euc-kr,
 * big5 and latin1 are the larger sets of Windows. Any other name stands for itself. */
hl_encoding hl_encoding_named(const char *name);

typedef struct {
    const char *encoding; /* NULL if there is no mark */
    size_t length;
} hl_mark;

/* The byte-order mark that `text` starts with. */
hl_mark hl_mark_of(hl_chunk text);

/* Whether more bytes after `text` could change its mark. */
bool hl_mark_is_open(hl_chunk text);

/* An encoding for a message. */
typedef struct {
    const char *name;     /* as it is known; NULL for none */
    const char *argument; /* as a person would type it */
} hl_guess;

/* UTF-16LE or UTF-16BE if line ends or Latin letters show `text` to be that; otherwise none. */
hl_guess hl_unmarked_utf16(hl_chunk text);

/* UTF-8 with a stray NUL can pass for UTF-16, but has few other bytes as low as those of UTF-16. */
bool hl_could_be_utf8(hl_chunk text);

/* The likely legacy encoding of `text`, which may end inside a character. None if memory ran out.
 */
hl_guess hl_guess_encoding(hl_chunk text, const hl_front_end *front_end);

#endif
