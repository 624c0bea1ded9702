/* Cuts a motif into segments, and takes the pieces of the best window of each.
 *
 * For k differences, the segments' allowances, each plus one, add up to k + 1: a site then stays
 * within the allowance of some segment (the pigeonhole principle, as in Navarro and Baeza-Yates, "A
 * hybrid indexing method for approximate string matching", 2000). With three mismatches, 20 bases
 * may be four exact pieces of 5, which are found at every 256th base, or two segments of 10 with
 * one mismatch each, which are 82 pieces but are found at every 17,000th. */
#ifndef HR_WILDCARD_MOTIF_PIECES_H
#define HR_WILDCARD_MOTIF_PIECES_H

#include "wildcard/pieces.h"

/* Adds to `*checks` those that the pieces cause for each base of random text. False if memory runs
 * out. */
bool hr_add_motif_pieces(hr_piece_builder *builder, uint32_t motif, double *checks);

#endif
