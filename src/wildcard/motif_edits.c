/* The textbook table has a row for each base of the motif and a column for each of the text. Along
 * a diagonal its values never fall, so it is enough to know the furthest row that each diagonal
 * reaches with 0, 1, 2 ... edits (Ukkonen 1985; Landau and Vishkin 1989). One more edit starts from
 * the furthest of three neighbours, and then follows the diagonal for as long as the bases agree,
 * which is compared for eight of them at once in the bits of one number.
 *
 * For ACGTTGCA on the text ACGTGCA, diagonal 0 reaches row 4 with no edit. With one, diagonal -1
 * starts from row 5, the second T deleted, and reaches row 8, the end: 8 - 1 bases, one edit.
 *
 * The work is about k * k steps, and a step for each eight bases of the motif: for few edits, less
 * than a pass over its columns would take. */
#include "wildcard/motif_edits.h"

enum { FORWARDS = 1, BACKWARDS = -1, UNREACHED = -2 };

/* Diagonal d pairs the motif's base i with the text's base i + d, both counted from their ends if
 * it goes backwards. */
typedef struct {
    hr_motif motif;
    const uint8_t *text;
    int32_t widest; /* no diagonal is further from 0 */
    int32_t width;  /* nor, so far, further than this */
    int32_t *rows;  /* the furthest of each diagonal; in the middle of `room` */
    int32_t room[HR_MOST_SPANS + 2];
} table;

/* The first row from `row` on where the diagonal's bases differ, or the last. */
HR_INLINE int32_t follow(const table *self, int direction, int32_t diagonal, int32_t row)
{
    int32_t last = (int32_t)self->motif.length;
    for (; row < last; row += 8) {
        uint64_t differing =
            direction == FORWARDS
                ? hr_differing(self->text + diagonal + row, self->motif.masks + row)
                : __builtin_bswap64(hr_differing(self->text - diagonal - row - 8,
                                                 self->motif.masks + last - row - 8));
        if (differing) {
            row += __builtin_ctzll(differing) / 8;
            break;
        }
    }
    return HR_MIN(row, last);
}

/* Starts with no edit on the diagonals up to `width` from 0. */
HR_INLINE void begin(table *self, int direction, hr_motif motif, const uint8_t *text, int32_t width,
                     int32_t widest)
{
    self->motif = motif;
    self->text = text;
    self->width = width;
    self->widest = widest;
    self->rows = self->room + widest + 1;
    self->rows[-width - 1] = self->rows[width + 1] = UNREACHED;
    for (int32_t diagonal = -width; diagonal <= width; diagonal++)
        self->rows[diagonal] = follow(self, direction, diagonal, 0);
}

HR_INLINE void add_edit(table *self, int direction)
{
    int32_t *rows = self->rows;
    if (self->width < self->widest) {
        self->width++;
        rows[-self->width - 1] = rows[self->width + 1] = UNREACHED;
    }
    int32_t by_insertion = UNREACHED;
    for (int32_t diagonal = -self->width; diagonal <= self->width; diagonal++) {
        int32_t by_others = HR_MAX(rows[diagonal], rows[diagonal + 1]) + 1;
        int32_t row = HR_MAX(by_insertion, by_others);
        assert(row >= 0);
        by_insertion = rows[diagonal];
        rows[diagonal] = follow(self, direction, diagonal, row);
    }
}

HR_INLINE bool is_complete(const table *self, int32_t diagonal)
{
    return self->rows[diagonal] == (int32_t)self->motif.length;
}

/* Of the spans that go from `from` in that direction, the longest with the fewest edits. Its start
 * is NULL if none has at most `most`. */
HR_INLINE hr_span best_from(const hr_flanked_motif *motif, const uint8_t *from, int direction,
                            uint32_t most)
{
    table self;
    begin(&self, direction, motif->core, from, 0, (int32_t)most);
    for (uint32_t edits = 0;; edits++) {
        for (int32_t diagonal = self.width; diagonal >= -self.width; diagonal--) {
            if (!is_complete(&self, diagonal))
                continue;
            int32_t length = (int32_t)motif->core.length + diagonal;
            hr_span span = direction == FORWARDS ? (hr_span){from, from + length, edits}
                                                 : (hr_span){from - length, from, edits};
            if (hr_core_fits(motif, span.start, span.end))
                return span;
        }
        if (edits == most)
            return (hr_span){0};
        add_edit(&self, direction);
    }
}

/* A wrong base at the end of a site can often be read as an insertion too, if the base beyond it
 * happens to fit. Substitutions are far likelier, so they are reported where they do as well. */
static hr_span prefer_substitutions(const hr_flanked_motif *motif, hr_span span)
{
    uint32_t length = motif->core.length;
    for (const uint8_t *start = span.start; span.end - start >= (ptrdiff_t)length; start++)
        if (hr_count_mismatches(start, motif->core, span.edits) == span.edits &&
            hr_core_fits(motif, start, start + length))
            return (hr_span){start, start + length, span.edits};
    return span;
}

/* Refuses most places at a fraction of the table's cost. It lets each edit lead to any diagonal
 * nearby, so that one row, the furthest of all, is enough to keep; no alignment gets further. */
static bool is_hopeless(hr_motif core, const uint8_t *start, uint32_t most)
{
    uint32_t row = 0;
    for (uint32_t edits = 0; edits <= most; edits++, row++) {
        for (uint32_t longest = 8; longest == 8; row += longest) {
            if (row >= core.length)
                return false;
            uint64_t agreeing = 0; /* the bits below the first difference, of any diagonal */
            for (const uint8_t *text = start + row - most; text <= start + row + most; text++) {
                uint64_t differing = hr_differing(text, core.masks + row);
                agreeing |= ~differing & (differing - 1);
            }
            longest = ~agreeing ? (uint32_t)__builtin_ctzll(~agreeing) / 8 : 8;
        }
        if (row >= core.length)
            return false;
    }
    return true;
}

size_t hr_find_spans(const hr_flanked_motif *motif, const uint8_t *start, uint32_t most,
                     hr_span spans[HR_MOST_SPANS])
{
    if (is_hopeless(motif->core, start, most))
        return 0;

    /* From any start nearby: which ends can be reached at all? */
    table nearby;
    begin(&nearby, FORWARDS, motif->core, start, (int32_t)most, (int32_t)most);
    for (uint32_t edits = 0; edits < most; edits++)
        add_edit(&nearby, FORWARDS);

    size_t count = 0;
    for (int32_t diagonal = -nearby.width; diagonal <= nearby.width; diagonal++) {
        const uint8_t *end = start + motif->core.length + diagonal;
        if (!is_complete(&nearby, diagonal) || hr_count_mismatches(end, motif->after, 0) > 0)
            continue;
        hr_span span = best_from(motif, end, BACKWARDS, most);
        if (span.start && best_from(motif, span.start, FORWARDS, span.edits).end == end)
            spans[count++] = prefer_substitutions(motif, span);
    }
    return count;
}
