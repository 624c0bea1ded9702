/* Searches a folded text that comes in chunks. A whole text is a stream of one chunk.
 *
 * The idea: a start is *closed* once no longer key can begin there, and its hit is then final. The
 * automaton's state at the end of the text so far is its longest end that begins a key, so the
 * state's failure path lists exactly the starts that are still *open* (Aho and Corasick, 1975).
 * Everything before the first open start is scanned in blocks and selected; the rest is held back.
 *
 *     keys `he`, `hers`, `rs`       held   delivered in mode `longest`
 *     chunk "ushe"                  "he"   nothing: `hers` may follow
 *     chunk "r"                     "her"  nothing
 *     chunk "e"                     ""     `he`
 *
 * Some modes can deliver even from an open start, and do: `all` what has matched there so far,
 * `first` a key that nothing longer can beat, and `earliest` whatever has ended.
 *
 * Invariant: between chunks, the held bytes are the text from stream.next on, and no longer than a
 * key and the look-ahead. The trade-off: following the automaton is slow, so only a chunk's last
 * few bytes are, and the chunk is scanned where it lies but for a seam of one key's length. */
#ifndef HR_STREAM_H
#define HR_STREAM_H

#include "search/position.h"

/* The bytes [offset, offset + length) of the text. */
typedef struct {
    const uint8_t *bytes;
    size_t length;
    uint64_t offset;
} hr_window;

/* After the last chunk, or a status other than HAYRAKE_OK, the position must be reset. */
hayrake_status hr_stream_feed(hr_position *at, const uint8_t *chunk, size_t length, bool last);

/* Makes bytes the held text of a position that has just been reset, and scans nothing. */
void hr_stream_hold(hr_position *at, const uint8_t *bytes, size_t length);

/* Selects among the starts from stream.next to `end`, as if the text ended with the window. */
hayrake_status hr_select_until(hr_position *at, const hr_window *text, uint64_t end);

#endif
