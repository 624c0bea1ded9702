/* The short way for a *message*: a whole text of a line or a few. Most messages have no hit, so the
 * first step needs nothing but the matcher, and only one that has any goes on to a position. */
#ifndef HR_MESSAGE_H
#define HR_MESSAGE_H

#include "scan/short.h"
#include "search/position.h"

enum {
    /* A finder starts up later than the short scan, but is quicker with each hit. If it is ready,
     * it pays from this length on with so many. Making one pays only past the last length. */
    HR_FINDER_LENGTH = 384,
    HR_FINDER_HITS = 4,
    HR_LONGEST_MESSAGE = 1024,
    /* Room for that to grow when it is folded. */
    HR_MESSAGE_ROOM = 2 * HR_LONGEST_MESSAGE
};

typedef struct {
    hr_short_hits hits[HR_MOST_LAYERS];
    bool in_place;   /* folding has moved no offset */
    uint32_t length; /* folded */
    _Alignas(64) uint8_t folded[HR_MESSAGE_ROOM + HR_BLOCK_MARGIN];
} hr_message;

typedef enum { HR_NO_HITS, HR_SOME_HITS, HR_HITS_UNKNOWN } hr_glance;

/* Scans folded text with each layer. */
HR_INLINE hr_glance hr_scan_layers(const hayrake_matcher *matcher, hr_short_text text,
                                   hr_short_hits *hits)
{
    const hayrake_matcher *base = hr_base_layer(matcher);
    hits[HR_ADDED_LAYER].count = 0;
    hits[HR_ADDED_LAYER].may_grow = false;
    if (!hr_scan_short(&base->filter, &base->automaton, matcher->kernels, text,
                       &hits[HR_BASE_LAYER]) ||
        (hr_added_layer(matcher) && !hr_scan_short(&matcher->filter, &matcher->automaton,
                                                   matcher->kernels, text, &hits[HR_ADDED_LAYER])))
        return HR_HITS_UNKNOWN;
    return hits[HR_BASE_LAYER].count | hits[HR_ADDED_LAYER].count ? HR_SOME_HITS : HR_NO_HITS;
}

/* Points each layer's `hits` at its short ones. */
HR_INLINE void hr_list_short_hits(hr_short_hits *found, hr_hits *hits)
{
    for (size_t i = 0; i < HR_MOST_LAYERS; i++)
        hits[i] = (hr_hits){found[i].starts, found[i].terminals, found[i].count};
}

HR_INLINE bool hr_finder_pays(const hr_workspace *work, size_t length)
{
    return length >= HR_FINDER_LENGTH && work->had_many_hits;
}

HR_INLINE void hr_note_hits(hr_workspace *work, size_t length, size_t hits)
{
    if (length >= HR_FINDER_LENGTH)
        work->had_many_hits = hits >= HR_FINDER_HITS;
}

/* Gives each layer's hits in folded text that has room for HR_BLOCK_MARGIN after it. False if one
 * block of a finder is not enough. */
bool hr_ask_finders(const hr_workspace *work, uint8_t *text, size_t length, hr_hits *hits);

/* Folds and scans a text of any length, with nothing but the matcher. */
hr_glance hr_scan_message(hr_message *message, const hayrake_matcher *matcher, const uint8_t *text,
                          size_t length);

/* Does a job with a text that has no hit. */
HR_INLINE hayrake_status hr_pass_through(const hr_job *job, const uint8_t *text, size_t length)
{
    return job->write && length > 0 && job->write(text, length, job->context) ? HAYRAKE_STOPPED
                                                                              : HAYRAKE_OK;
}

/* Does the position's job with a text whose hits are known. It needs no finder, and a map and a
 * piece only if the text is not `in_place`. Returns false, having done nothing, if they lack room.
 */
bool hr_report_hits(hr_position *at, const uint8_t *text, size_t length, bool in_place,
                    const hr_hits *hits, hayrake_status *status);

/* Does the position's job with a whole text, the short way if it can. */
hayrake_status hr_search_whole(hr_position *at, const uint8_t *text, size_t length);

#endif
