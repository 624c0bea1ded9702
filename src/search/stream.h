/* Cuts a text, which may come in chunks, into blocks. A search of a whole text is a stream of one
 * chunk. */
#ifndef HR_STREAM_H
#define HR_STREAM_H

#include "search/select.h"
#include "search/threads_text.h"

typedef struct {
    hr_finder blocks;
    hr_selector selector;
    hr_pool *pool;   /* if set, it shares the scanning of long chunks */
    uint64_t length; /* of the text so far */
    uint64_t next;   /* the first start that is not settled */
    /* The automaton's state at the end of the text so far. Its failure chain lists the *open*
     * starts: those where more text could make a longer key. */
    hr_state open;
    /* `earliest` with allowed phrases: the same, less starts that are known to lead to none. */
    hr_state open_allowed;
    bool key_waits; /* `earliest`: a key has ended that could not be judged yet */
    hr_bytes held;  /* ends with the text from `next` on */
    size_t held_end;
} hr_stream;

/* With a `longest_text` below SIZE_MAX it takes only whole texts of at most that length. */
bool hr_stream_init(hr_stream *stream, const hayrake_matcher *matcher, hayrake_method method,
                    size_t block_size, size_t longest_text);
void hr_stream_free(hr_stream *stream, const hayrake_allocator *allocator);

HR_INLINE void hr_stream_reset(hr_stream *stream)
{
    stream->length = stream->next = stream->held_end = 0;
    stream->open = stream->open_allowed = HR_ROOT;
    stream->key_waits = false;
    hr_finder_reset(&stream->blocks);
    hr_selector_reset(&stream->selector);
}

/* No match still to come starts before this. */
HR_INLINE uint64_t hr_stream_settled(const hr_stream *stream)
{
    const hayrake_match *pending = &stream->selector.pending;
    return pending->length > 0 ? HR_MIN(pending->start, stream->next) : stream->next;
}

/* After the last chunk, or a status other than HAYRAKE_OK, the stream must be reset. */
hayrake_status hr_stream_feed(hr_stream *stream, const uint8_t *chunk, size_t length, bool last);

#endif
