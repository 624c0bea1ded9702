/* Folds a text piece by piece, and records how to get back to the original offsets.
 *
 * The idea: nearly all of a text folds to itself, to its small ASCII letter or to nothing. So a
 * vector pass (survey.h) sets a bit for each byte that is ignored and for each character that may
 * do anything else. Only those go through hr_fold_next; what lies between them is copied, without
 * the ignored bytes, and the whole batch is lowered at once. With case, normalize and noise:
 *
 *     original   S p-a m , ß !      one stretch with a bit for each kept byte, up to the `m`,
 *     folded     s p a m  ss        and one for the `ß`, which no match may divide
 *
 * The invariant: the folded text and the way back are those that hr_fold_next gives a character at
 * a time, wherever pieces and batches are cut.
 *
 * The trade-off: a text in which most characters change, such as Korean under normalize, goes at
 * the speed of hr_fold_next. */
#ifndef HR_FOLD_STREAM_H
#define HR_FOLD_STREAM_H

#include "text/offset_map.h"
#include "text/repeats.h"
#include "text/survey.h"

/* Folding goes on while this much room is left. */
enum { HR_FOLD_RESERVE = HR_FOLD_BATCH + HR_MAX_FOLDED + HR_OVERREAD };

typedef struct {
    const hr_folder *folder;
    const hr_kernels *kernels;
    const hr_original *text;   /* during hr_fold_piece */
    uint64_t original, folded; /* how much it has read and written */
    uint64_t ignored;          /* how many characters since the last one that was kept */
    /* No key from this folded offset on starts or ends inside a character, or ends before a mark.
     */
    uint64_t regular_from;
    hr_last_kept last;
    uint32_t
        resumed_bytes; /* unless 0, only so many last bytes of the next character are written */
    bool detached;     /* the next character cannot continue the last stretch */
    hr_offset_map map;
} hr_fold_stream;

/* The map will reach back over `held` folded bytes, and a piece reads at most `piece`. */
bool hr_fold_stream_init(hr_fold_stream *stream, const hayrake_allocator *allocator, size_t held,
                         size_t piece);
void hr_fold_stream_free(hr_fold_stream *stream, const hayrake_allocator *allocator);

/* Starts afresh, at `offset` in both texts. */
void hr_fold_stream_reset(hr_fold_stream *stream, uint64_t offset);

/* Folds the text from `original` on into at most `room` bytes, which are HR_FOLD_RESERVE or more,
 * but for a last group of marks that may go on. Returns true if it has stopped early because those
 * bytes or the map are full; once the map is settled, it can go on. */
bool hr_fold_piece(hr_fold_stream *stream, const hr_original *text, uint8_t *out, size_t room);

/* For a stream that was reset to 0: whether its occurrences can be judged with no map. */
HR_INLINE bool hr_folded_in_place(const hr_fold_stream *stream)
{
    const hr_stretch *only = hr_first_stretch(&stream->map);
    return stream->map.count == 1 && stream->folded == stream->original &&
           stream->regular_from == 0 && !only->indivisible && !only->kept;
}

/* Lets the map drop what lies before a folded offset, and returns the original one. */
uint64_t hr_fold_stream_settle(hr_fold_stream *stream, uint64_t folded);

/* After that, the first gives a number with which the second makes a stream that was reset to that
 * original offset write the folded text from `folded` on. That may lie within what one character
 * folds to, and with repeats a match can start there. */
uint32_t hr_bytes_to_resume(const hr_fold_stream *stream, uint64_t folded);
void hr_fold_stream_resume(hr_fold_stream *stream, uint32_t bytes);

/* Gives matches, which come in order of start, their spans in the original. */
void hr_unfold_matches(const hr_fold_stream *stream, const hayrake_match *matches, size_t count,
                       hayrake_match *unfolded);

#endif
