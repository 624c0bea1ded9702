/* Searched text in another encoding than UTF-8. */
#ifndef CLI_DECODE_H
#define CLI_DECODE_H

#include "input/encoding/charset.h"
#include "options/option.h"

#include <hayrake.h>

extern const cli_option_group cli_decode_options; /* --text-encoding */

typedef struct cli_decoder {
    cli_charset *charset;
    size_t mark_length;
    size_t mark_left;   /* how much of the mark has yet to be passed over */
    cli_output pending; /* source bytes that are not yet a whole character */
    cli_output text;
} cli_decoder;

/* Says what is searched for, before any input is opened. A byte-order mark is then disregarded if
 * the patterns are bytes and not text: given as `hex`, or not UTF-8. */
void cli_decode_for(const hayrake_matcher *matcher, bool hex);

/* Whether they are text, and not all of it is ASCII. */
bool cli_patterns_are_beyond_ascii(void);

/* Looks for the first byte of a text that is not ASCII, and judges the text by what starts there.
 */
typedef struct {
    bool active;
    bool cut; /* the last chunk ended too soon after such a byte */
} cli_legacy_watch;

/* The decoder for a text whose first chunk is `head`, or NULL if its bytes are to be searched as
 * they are; `watch` is then made active if a legacy encoding would hide the patterns. */
cli_decoder *cli_decoder_new(const char *path, hl_chunk head, cli_legacy_watch *watch);
void cli_decoder_free(cli_decoder *decoder);

/* Takes each chunk, from the first. Of all the texts of a process, only one is warned about. */
void cli_watch_for_legacy(cli_legacy_watch *watch, const char *path, hl_chunk chunk);

/* Takes the text from its first byte, cut anywhere, and gives its UTF-8 form without the mark. The
 * result may be empty and lasts until the next call. It cannot fail: what is invalid in the
 * encoding becomes U+FFFD. The final call has `last` set, and may have no bytes. */
hl_chunk cli_decode(cli_decoder *decoder, hl_chunk bytes, bool last);

#endif
