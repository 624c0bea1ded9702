/* hayrake.Match, made from the library's record of a match. */
#ifndef MATCH_H
#define MATCH_H

#include "matcher.h"

typedef struct match_object match_object;

extern PyType_Spec match_spec, match_unpacker_spec;

PyObject *match_from(matcher_object *matcher, const hayrake_match *found);

/* More shares the ints of matches that lie further apart; each is released with the maker. */
enum { SHARED_OFFSETS = 16 };

/* Makes the matches of a loop, where allocating would take most of the time. Neighbours share the
 * ints of their offsets, and a Match that only the maker still holds is filled again. That is the
 * last but one, since the loop's variable holds the last. All zero is new. */
typedef struct {
    match_object *last, *last_but_one;
    struct {
        uint64_t value;
        PyObject *object;
    } offsets[SHARED_OFFSETS];
} match_maker;

/* Makes the first of the `count` matches that the loop has left. */
PyObject *match_maker_next(match_maker *self, matcher_object *matcher, const hayrake_match *found,
                           size_t count);
int match_maker_traverse(const match_maker *self, visitproc visit, void *arg);
void match_maker_clear(match_maker *self);

#endif
