/* Searched text in another encoding than UTF-8. */
#ifndef CLI_DECODE_H
#define CLI_DECODE_H

#include "input/input.h"
#include "options/option.h"

extern const cli_option_group cli_decode_options; /* --text-encoding */

typedef struct cli_decoder cli_decoder;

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

#endif
