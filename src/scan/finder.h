/* A finder is one thread's working memory for finding the hits of blocks. */
#ifndef HR_FINDER_H
#define HR_FINDER_H

#include "scan/filter.h"

enum {
    /* Starts in a block: fixed costs against the first cache. */
    HR_BLOCK_SIZE = 16384,
    /* A trie of no more slots stays in the second cache. */
    HR_CACHED_SLOTS = 1 << 17,
    /* The filter and the walk may load this far past the last start. */
    HR_BLOCK_MARGIN = HR_MOST_REACH + 1 + HR_OVERREAD,
    /* The most starts that are copied to gain that margin, rather than split off. */
    HR_PADDED_STARTS = 1024,
    /* The bytes after which a method that has not lost gets a try: short texts try nothing. */
    HR_SHORT_WAIT = 4 * HR_BLOCK_SIZE
};

typedef struct {
    const uint8_t *text;
    size_t starts;   /* how many to answer for; at least 1 */
    size_t readable; /* a key must end within this many bytes; at least `starts` */
    uint64_t offset; /* of `text` in the whole */
} hr_block;

/* Where the run stands. It goes on from there when it can, so no byte is run twice. */
typedef struct {
    uint64_t first, position; /* it has seen the text between these */
    hr_state state;
    uint32_t *ring; /* the longest terminal so far at each recent start */
    size_t ring_mask;
} hr_run_cursor;

enum { HR_METHODS = HAYRAKE_METHOD_RUN + 1 };

/* Which method has proved fastest on the text so far. */
typedef struct {
    hayrake_method planned, current;
    bool forced;
    bool is_easy;                  /* the last long block was, for the current one */
    uint64_t scanned;              /* bytes, over all texts */
    uint64_t next_try[HR_METHODS]; /* when each of the others gets a block again */
    double pace;                   /* the current one's best nanoseconds a byte, in this contest */
    uint32_t timed;                /* blocks in this contest */
    double lost;                   /* bytes that the challenger has fallen behind by */
} hr_contest;

/* Which set of marks has proved rare in the text so far. */
typedef struct {
    const hr_mark_set *current; /* or NULL */
    uint32_t pace;              /* its pace in the last block, or else the plan's */
    uint32_t turn;              /* counts the tries */
    uint64_t next_try;          /* in bytes scanned */
} hr_skipping;

/* What a finder searches with. It lasts longer than the finder. */
typedef struct {
    const hr_automaton *automaton;
    const hr_filter *filter;
    const hr_kernels *kernels;
    const hayrake_allocator *allocator;
    /* NULL, or the `lists` of a finder of this thread with no less capacity, to use as its own. */
    uint32_t *const *shared_lists;
} hr_tables;

typedef struct {
    const hr_automaton *automaton;
    const hr_filter *filter;
    const uint8_t *keys;
    const hr_kernels *best_kernels, *kernels; /* the matcher's, and this block's */
    size_t capacity;                          /* starts in a block */
    hr_hits hits; /* the answer, in order of start; it lasts until the next block */
    /* These lie end to end, as do the two lists of the hits: a pair can hold a list of pairs. */
    uint32_t *lists[5];
    uint32_t *terminal_at; /* by start; all zero between blocks, as is the next */
    uint64_t *has_terminal;
    uint8_t *padded; /* a copy of the text's end, with the margin that the text lacks */
    /* Folded text is in the cache already, so the filter fetches what will be folded next: from
     * this address plus the block's offset. 0 for nothing. */
    uintptr_t upcoming;
    hr_run_cursor run;
    hr_contest contest;
    hr_skipping skipping;
    HR_ARRAY(hr_filter) own_filter; /* when one is forced and the matcher has none */
    hr_bytes memory;
} hr_finder;

/* `capacity` is at most HR_BLOCK_SIZE. `longest_text` may be SIZE_MAX; a lower one saves memory. */
bool hr_finder_init(hr_finder *finder, hr_tables tables, hayrake_method method, size_t capacity,
                    size_t longest_text);
void hr_finder_free(hr_finder *finder, const hayrake_allocator *allocator);

/* Call it before a block of another text. */
HR_INLINE void hr_finder_reset(hr_finder *finder)
{
    finder->run.first = UINT64_MAX;
}

#endif
