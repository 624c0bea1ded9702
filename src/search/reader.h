/* Reads a text into the stream. It folds the text a piece at a time, and keeps as much of the
 * original as the tests of candidates and the output may still need. */
#ifndef HR_READER_H
#define HR_READER_H

#include "search/position.h"

/* Takes the next chunk. The position may already hold original text that has not been folded. It
 * allocates only if the original outgrows what hr_reserve_original has made room for. After the
 * last chunk, or a status other than HAYRAKE_OK, the position must be reset. */
hayrake_status hr_read(hr_position *at, const uint8_t *chunk, size_t length, bool last);

/* Does a job that writes nothing with a whole text that no cut divides. Returns false, having done
 * nothing, if it does not fold into one piece. */
bool hr_read_in_one_piece(hr_position *at, const uint8_t *text, size_t length,
                          hayrake_status *status);

#endif
