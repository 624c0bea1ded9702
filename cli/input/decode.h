/* Searched text in another encoding than UTF-8. */
#ifndef CLI_DECODE_H
#define CLI_DECODE_H

#include "input/charset.h"
#include "options/option.h"

#include <hayrake.h>

extern const cli_option_group cli_decode_options; /* --text-encoding */

typedef struct {
    cli_charset *charset;
    size_t mark_length;
    size_t mark_left;   /* how much of the mark has yet to be passed over */
    cli_output pending; /* source bytes that are not yet a whole character */
    cli_output text;
} cli_decoder;

/* Says what is searched for, before any input is opened. A byte-order mark is then disregarded if
 * the patterns are bytes and not text: given as `hex`, or not UTF-8. */
void cli_decode_for(const hayrake_matcher *matcher, bool hex);

/* Whether `head` is too short to tell if it starts with a byte-order mark. */
bool cli_decode_needs_more(cli_chunk head);

/* The decoder for a text that starts with `head`, or NULL if its bytes are to be searched as they
 * are; it may then warn, once in a process, that the text looks like a legacy encoding. `head` is
 * the first chunk, the longer the better, and is not consumed. Any thread may call this. */
cli_decoder *cli_decoder_new(const char *path, cli_chunk head);
void cli_decoder_free(cli_decoder *decoder);

/* Takes the text from its first byte, cut anywhere, and gives its UTF-8 form without the mark. The
 * result may be empty and lasts until the next call. It cannot fail: what is invalid in the
 * encoding becomes U+FFFD. The final call has `last` set, and may have no bytes. */
cli_chunk cli_decode(cli_decoder *decoder, cli_chunk bytes, bool last);

/* Removes the first `length` bytes of an output in memory. */
void cli_drop_front(cli_output *buffer, size_t length);

#endif
