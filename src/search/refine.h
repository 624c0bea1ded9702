/* Decides which occurrences of keys are candidates: those that lie on whole characters of the
 * original, pass the rules for edges, and are neither an allowed phrase nor inside one. The
 * selector asks before a mode chooses. All offsets are those of the folded text. */
#ifndef HR_REFINE_H
#define HR_REFINE_H

#include "keys.h"
#include "text/edges.h"
#include "text/fold_stream.h"

/* What ignored characters and accents may add to a match: freedom against a stream's memory. */
enum { HR_MOST_DROPPED_BYTES = 1 << 20 };

typedef struct {
    const hayrake_matcher *matcher;
    const hr_terminal *terminals;
    const hr_original *text;
    const hr_fold_stream *folding; /* NULL if no offset moves */
    uint32_t patterns;             /* keys from this id on are allowed phrases */
    bool words, marks, allows;     /* the rules in force */
    uint64_t longest_match;        /* in the original */
    uint64_t trusted;              /* every occurrence that ends before this is a candidate */
    uint64_t shield;               /* the furthest end of an allowed phrase so far */
    uint64_t clean;       /* counting: no key of the current hit ends badly up to here ... */
    hr_state clean_state; /* ... and the automaton stands there */
} hr_refiner;

hr_refiner hr_make_refiner(const hayrake_matcher *matcher, const hr_original *text,
                           const hr_fold_stream *folding);

/* Drops many of the hits that have no candidate, with no branch on them, so that the checks below
 * seldom fail. There is at least one hit. */
void hr_refine_hits(const hr_refiner *refiner, hr_hits *hits, uint64_t offset);

/* These three take hits in order. An occurrence that the next character must decide is left out. */

/* Keeps the hits from `resume` on that have a candidate, each with the one that `mode` takes.
 * Unless they may `overlap`, it also drops those that start within an earlier one. */
void hr_refine_choices(hr_refiner *refiner, hr_hits *hits, uint64_t offset, hayrake_mode mode,
                       uint64_t resume, bool overlap);

/* Lists the candidates of hits[*next] on that are longer than `delivered`, in the order of `all`,
 * until there are `enough` or more. Returns how many. */
size_t hr_refine_chains(hr_refiner *refiner, hr_hits hits, uint64_t offset, size_t *next,
                        uint32_t delivered, hayrake_match *matches, size_t enough);

/* Counts the candidates in a tally in which a terminal also stands for its prefixes. */
void hr_refine_tally(hr_refiner *refiner, hr_hits hits, uint64_t offset, uint64_t *tally);

/* The rest is for a stream that has reached the end of the text so far. */

/* Whether the key with the lowest id at a hit is one. */
bool hr_first_is_candidate(hr_refiner *refiner, uint64_t start, uint32_t terminal);

/* Whether the fate of a key that ends there waits for the next character. */
bool hr_end_is_undecided(const hr_refiner *refiner);

/* Whether a key that goes on from `state`, which began at `start`, could change any result. */
bool hr_start_matters(const hr_refiner *refiner, uint64_t start, hr_state state, uint64_t resume);

HR_INLINE bool hr_may_be_allowed(const hr_refiner *refiner, hr_state state)
{
    const hr_bytes *marks = &refiner->matcher->towards_allowed;
    return state / 8 < marks->count && (marks->at[state / 8] >> state % 8 & 1);
}

#endif
