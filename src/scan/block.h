/* This folder owns the one primitive of every search: for each start in a block of text, which is
 * the longest key that begins there? Three methods can answer, and all give the same hits. */
#ifndef HR_BLOCK_H
#define HR_BLOCK_H

#include "scan/finder.h"

/* hr_scan_block with the block in registers: a copy on the stack stalls the load of it. */
size_t hr_scan_starts(hr_finder *finder, const uint8_t *text, size_t starts, size_t readable,
                      uint64_t offset);

/* Sets finder->hits for the first of the block's starts, and returns for how many: at least one.
 * It loads nothing beyond `readable`. Over ascending blocks the time is linear in the text. */
HR_INLINE size_t hr_scan_block(hr_finder *finder, hr_block block)
{
    return hr_scan_starts(finder, block.text, block.starts, block.readable, block.offset);
}

/* For a whole text that is followed by HR_BLOCK_MARGIN bytes, and so needs no copy. False if one
 * block has not answered for all of it. */
bool hr_scan_padded(hr_finder *finder, const uint8_t *text, size_t length);

#endif
