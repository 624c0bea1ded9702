/* Decides which motifs are found by their pieces and which by an index, and builds both.
 *
 * An index costs a few look-ups at every base however many motifs it holds; pieces cost next to
 * nothing until they are many or short. Motifs are ranked by the length of their windows, and the
 * ranks are divided so as to minimise a model of the time: of 50,000 guides of 19 to 21 bases and
 * one adapter of 12, the guides share an index of 19 bases and the adapter gets pieces. The plan
 * changes the speed and never the sites.
 */
#ifndef HR_WILDCARD_MOTIF_PLAN_H
#define HR_WILDCARD_MOTIF_PLAN_H

#include "wildcard/wildcard.h"

hayrake_status hr_plan_motifs(hayrake_wildcards *wildcards, hayrake_error *error);

#endif
