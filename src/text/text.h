/* src/text/ owns what the options for human text mean. It knows no automaton: it turns a text into
 * the *folded* text in which keys are searched for, and judges what was found there.
 *
 *   unicode, utf8         the constant tables, and characters
 *   folder, folder_build  the options of one matcher
 *   original              the part of the original text that is at hand
 *   fold                  one character, with the marks that must be sorted with it
 *   items                 a text or a pattern, a folded character at a time
 *   fold_stream           a text at speed, by `survey` and `recent_folds`, leaving an `offset_map`
 *   short_fold, pattern   the same for a message and for a pattern, which need no map
 *   repeats               what repeats and loose spaces drop
 *   edges, spelling       the tests on the original text, which `occurrence` applies
 *   characters, rewriter, keep_case   offsets in characters; mask and replace */
#ifndef HR_TEXT_H
#define HR_TEXT_H

/* In a stream, an answer may depend on text that is still to come. */
typedef enum { HR_FAILS, HR_PASSES, HR_UNDECIDED } hr_verdict;

enum {
    /* What dropped characters may add to a match: freedom against a stream's memory. */
    HR_MOST_DROPPED_BYTES = 1 << 20,
    /* The marks of one character that are sorted, or looked past to find it. UAX #15 finds that no
     * language needs more than 30; the bound keeps the work for a character constant. */
    HR_MOST_MARKS = 32,
};

#endif
