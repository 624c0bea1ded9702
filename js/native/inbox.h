/* The one way in for strings and bytes. JavaScript copies a piece into the inbox, a string as
 * UTF-16, and the call that follows moves it to a buffer.
 *
 * A string becomes WTF-8: UTF-8 in which a lone surrogate is three bytes like its neighbours, so
 * that every string has a form. JavaScript never cuts a piece between the halves of a pair. */
#ifndef INBOX_H
#define INBOX_H

#include "binding.h"

/* Where a character of two UTF-16 units lies. */
typedef struct {
    uint64_t byte, character;
} surrogate_pair;

/* How much of a string has been taken, and where its pairs are. */
typedef struct {
    uint64_t bytes, characters;
    buffer pairs;
} string_progress;

bool take_bytes(buffer *to, size_t count);

/* `progress` may be NULL. */
bool take_string(buffer *to, size_t units, string_progress *progress);

#endif
