/* Chooses pieces, spells them out, and builds their matcher.
 *
 * A piece comes from a *window* on a pattern's *columns*: positions that lie at fixed distances
 * from each other, each of which admits some symbols. The window gives a piece for each of its
 * spellings, and with an *allowance* also for those that many mismatches away.
 *
 * A longer window is found less often but has more spellings. Of the motif GANNNTC, the window GA
 * is one piece that needs a check at every 16th base; the whole is 64 pieces, and needs one at
 * every 256th. The window with the least sum of both costs is taken. */
#ifndef HR_WILDCARD_PIECES_H
#define HR_WILDCARD_PIECES_H

#include "wildcard/wildcard.h"

enum {
    HR_MOST_COLUMNS = 1024, /* looked at together; more than HAYRAKE_MAX_MISMATCHES */
    HR_MOST_ALLOWANCE = 3   /* beyond this a window has too many spellings to pay */
};

/* Costs are in pieces built. A window that costs less than this is one piece that is hardly ever
 * found by chance, and ends the search for a better one. */
#define HR_GOOD_ENOUGH 1.00001

/* It admits the symbols of `set` or, if that is NULL, those that equal `value` under `mask`. */
typedef struct {
    const uint8_t *set;
    uint8_t value, mask;
    uint32_t members;      /* how many symbols it admits */
    double chance;         /* that the text has one of them */
    uint32_t step, offset; /* where it lies, as in hr_piece */
} hr_column;

typedef struct {
    uint32_t start, length, allowance;
    double cost;
    double chance; /* that one of its pieces starts at a given place */
} hr_window;

typedef struct {
    hayrake_wildcards *wildcards;
    uint32_t symbols, longest, most_spellings;
    hr_bytes spellings; /* of all pieces, end to end */
    HR_ARRAY(size_t) lengths;
    uint32_t column_count;
    hr_column columns[HR_MOST_COLUMNS]; /* the caller's, for the pattern at hand */
} hr_piece_builder;

HR_INLINE bool hr_admits(const hr_column *column, unsigned symbol)
{
    return column->set ? hr_bit(column->set, symbol) : (symbol & column->mask) == column->value;
}

/* The cheapest window within the columns [start, end). Without any, its cost is infinite. */
hr_window hr_best_window(const hr_piece_builder *builder, uint32_t start, uint32_t end,
                         uint32_t allowance);

/* Adds the pieces of a window, whose columns begin at `columns`. False if memory runs out. */
bool hr_add_pieces(hr_piece_builder *builder, const hr_column *columns, hr_window window,
                   uint32_t part);

typedef hayrake_status hr_choose_pieces(hr_piece_builder *builder, void *context,
                                        hayrake_error *error);

/* Calls `choose` to add the pieces of about `count` parts or motifs, and builds the matcher. */
hayrake_status hr_build_pieces(hayrake_wildcards *wildcards, size_t count, hr_choose_pieces *choose,
                               void *context, hayrake_error *error);

#endif
