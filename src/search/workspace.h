/* This folder owns all that is built on the hits of blocks. A search has three parts, with three
 * lifetimes: the matcher; a *workspace*, which is one thread's job and working memory; and a
 * *position* in one text (position.h). Each step below calls only those after it:
 *
 *     scanner, one_shot, batch   the public calls
 *     flow                       keeps a position between chunks, in as few bytes as it can
 *     skim, message              short ways for a short chunk, and for a short whole text
 *     reader                     folds the text, and keeps what is still needed of the original
 *     stream                     cuts the folded text into blocks, and holds back the open starts
 *     select                     turns hits into the matches of a mode ...
 *     candidates                 ... among the occurrences that pass the options and rules
 *     output                     does the job with each match */
#ifndef HR_WORKSPACE_H
#define HR_WORKSPACE_H

#include "keys.h"
#include "scan/block.h"
#include "search/pool.h"
#include "text/rewriter.h"

typedef enum { HR_NO_JOB, HR_FINDING, HR_COUNTING, HR_MASKING, HR_REPLACING } hr_job_kind;

typedef struct {
    hr_job_kind kind;
    hayrake_mode mode;
    bool char_offsets; /* for its callback that takes matches */
    bool keep_case;
    hayrake_on_matches on_matches;
    hayrake_on_replace choose;
    hayrake_on_bytes write;
    const char *mask;
    size_t mask_length;
    void *context;
} hr_job;

/* One layer of the matcher. Until the output, a match names its pattern by an index over both
 * layers, which orders them as their ids do. */
typedef struct {
    const hayrake_matcher *tables;
    const hr_terminal *terminals;
    const uint32_t *conditions; /* or NULL */
    const uint8_t *removed;     /* or NULL */
    uint32_t patterns;          /* keys from this index on are allowed phrases */
    uint32_t first_index;
    hr_finder *finder;
} hr_layer;

typedef struct {
    const hayrake_matcher *matcher;
    const hayrake_allocator *allocator;
    hr_layer layers[HR_MOST_LAYERS];
    uint32_t layer_count;

    /* What the matcher asks for. */
    uint32_t longest;    /* key */
    uint32_t rules;      /* those that any pattern has */
    uint32_t word_rules; /* those that whole words gives to all */
    bool has_allowed, moves_offsets;
    bool shares_repeats;          /* one folded letter or blank may give matches different spans */
    bool has_own_ids;             /* some index is not the id */
    bool surrogates, scans_short; /* these depend on the scanner's options too */
    size_t most_held;             /* hr_most_held, for a scanner */

    hr_job job;
    const uint8_t *groups; /* NULL, or a bit for each of the next number, and a clear one */
    uint32_t group_count;
    /* What follows from all of that. */
    bool screens;        /* some patterns are removed, turned off or have rules */
    bool keeps_original; /* something looks at the text itself once a key has been found */
    bool in_characters;  /* ... and at whole characters of it */

    /* Counting: by index, and in mode `all` also by the base's terminal, which then stands for its
     * prefixes too. Either is NULL if nothing is counted there. */
    uint64_t *count_by_index, *count_by_terminal;

    hayrake_match *batch; /* matches on their way to the output */
    size_t batch_size;    /* when to send them; there is room for one more start's */
    hr_occurrences occurrences;
    hr_rewriter *rewriter;
    hr_bytes memory; /* of the last three */

    size_t piece_size;  /* of the original, to fold at a time */
    hr_bytes folded;    /* the current piece */
    bool had_many_hits; /* the last text of some length that went a short way */
    hr_pool *pool;      /* if set, it shares the scanning of long chunks */
} hr_workspace;

/* Readies all that takes no memory. From then on the workspace must be freed. */
void hr_workspace_init(hr_workspace *work, const hayrake_matcher *matcher,
                       const hayrake_allocator *allocator);
void hr_workspace_free(hr_workspace *work);

/* Each of these is false when memory runs out. The first is for selecting among hits, and the
 * others for finding them. `longest_text` is folded, and may be SIZE_MAX. */
bool hr_provide_batch(hr_workspace *work, size_t batch_size);
bool hr_provide_finders(hr_workspace *work, hayrake_method method, size_t block_size,
                        size_t longest_text);
bool hr_provide_piece(hr_workspace *work, size_t piece_size);

/* Call it when the job or the groups have changed. */
void hr_adopt_job(hr_workspace *work);

/* These check a caller's arguments, and give HR_NO_JOB for bad ones. */
HR_INLINE hr_job hr_find_job(hayrake_mode mode, hayrake_on_matches on_matches, void *context)
{
    bool valid = (unsigned)mode <= HAYRAKE_EARLIEST && on_matches;
    return (hr_job){valid ? HR_FINDING : HR_NO_JOB, mode, .on_matches = on_matches,
                    .context = context};
}

HR_INLINE hr_job hr_count_job(hayrake_mode mode)
{
    return (hr_job){.kind = (unsigned)mode <= HAYRAKE_EARLIEST ? HR_COUNTING : HR_NO_JOB,
                    .mode = mode};
}

hr_job hr_mask_job(const char *mask, size_t mask_length, hayrake_on_bytes write, void *context);
hr_job hr_replace_job(const hayrake_matcher *matcher, hayrake_mode mode, hayrake_on_replace choose,
                      hayrake_on_bytes write, void *context);

HR_INLINE const hr_automaton *hr_automaton_of(const hr_layer *layer)
{
    return &layer->tables->automaton;
}

/* Whether a matcher's hits should be rare enough for scan/short.h. */
HR_INLINE bool hr_scans_short(const hayrake_matcher *matcher)
{
    return hr_base_layer(matcher)->filter.shape.goes_first &&
           (!hr_added_layer(matcher) || matcher->filter.shape.tier_count > 0);
}

/* Of the pattern with this index over both layers. */
HR_INLINE uint32_t hr_key_length(const hr_workspace *work, uint32_t index)
{
    const hr_layer *layer = &work->layers[index >= work->layers[HR_BASE_LAYER].patterns];
    return hr_string_length(hr_keys(layer->tables), index - layer->first_index);
}

/* Whether the keys alone decide what a search for byte offsets finds, whatever lies around them. */
HR_INLINE bool hr_judges_nothing(const hr_workspace *work)
{
    return !(work->rules | work->word_rules | work->has_allowed | work->moves_offsets);
}

#endif
