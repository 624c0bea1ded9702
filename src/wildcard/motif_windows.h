/* The window by which an index holds a motif: the longest row of its bases that has few spellings,
 * and that tells it from the others.
 *
 * Oligos are often listed with their flanks, as GGAAAGGACGAAACACCG, a guide, and GTTTTAGAGCTAGAA. A
 * key from a flank would put the whole set into one bucket, which every read would then meet. Rows
 * of eight bases that are common in a sample of the set are therefore kept out of the windows. */
#ifndef HR_WILDCARD_MOTIF_WINDOWS_H
#define HR_WILDCARD_MOTIF_WINDOWS_H

#include "wildcard/motif_index.h"

typedef struct {
    uint32_t start; /* less than 256 */
    uint32_t length, spellings;
    bool avoids_common; /* the motif has bases in common with many others, which this leaves out */
} hr_motif_window;

/* Sets `common`, by eight packed bases, to whether they are; it stays empty if none are. False if
 * memory runs out. */
bool hr_find_common_bases(const hr_motifs *motifs, size_t count, hr_bytes *common,
                          const hayrake_allocator *allocator);

hr_motif_window hr_choose_window(hr_motif motif, const hr_bytes *common);

/* Writes an entry for each spelling of `window`, and gives their end. */
hr_entry *hr_spell_window(hr_entry *entries, uint32_t id, hr_motif window);

#endif
