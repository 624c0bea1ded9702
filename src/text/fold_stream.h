/* Folds a text piece by piece, and records how to get back to the original offsets. */
#ifndef HR_FOLD_STREAM_H
#define HR_FOLD_STREAM_H

#include "text/offset_map.h"
#include "text/survey.h"

/* A byte that is in no folded key, so that no match can bridge it. */
enum { HR_BARRIER = 0xFF };

/* Folding goes on while this much room is left. */
enum { HR_FOLD_RESERVE = HR_FOLD_BATCH + HR_MAX_FOLDED_CHARACTER + HR_OVERREAD };

typedef struct {
    const hr_folder *folder;
    const hr_kernels *kernels;
    bool surrogates;
    uint64_t original, folded; /* how much it has read and written */
    uint64_t ignored;          /* how many characters since the last one that was kept */
    /* No key from this folded offset on starts or ends inside a character, or ends before a mark.
     */
    uint64_t regular_from;
    bool detached; /* the next character cannot continue the last stretch */
    hr_offset_map map;
} hr_fold_stream;

/* The map will reach back over `held` folded bytes, and a piece reads at most `piece`. */
bool hr_fold_stream_init(hr_fold_stream *stream, const hayrake_allocator *allocator, size_t held,
                         size_t piece);
void hr_fold_stream_free(hr_fold_stream *stream, const hayrake_allocator *allocator);

/* Starts afresh, at `offset` in both texts. */
void hr_fold_stream_reset(hr_fold_stream *stream, uint64_t offset);

/* Folds the first characters of `text`, which holds whole ones, into at most `room` bytes. It makes
 * progress if `room` is HR_FOLD_RESERVE or more. Where too many characters in a row are ignored it
 * writes HR_BARRIER. */
void hr_fold_piece(hr_fold_stream *stream, const uint8_t *text, size_t length, uint8_t *out,
                   size_t room);

/* Lets the map drop what lies before a folded offset, and returns the original one. */
uint64_t hr_fold_stream_settle(hr_fold_stream *stream, uint64_t folded);

/* Gives matches, which come in order of start, their spans in the original. */
void hr_unfold_matches(const hr_fold_stream *stream, const hayrake_match *matches, size_t count,
                       hayrake_match *unfolded);

#endif
