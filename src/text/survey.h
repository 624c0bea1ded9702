/* Finds the few characters of a batch of text that folding must do something about. */
#ifndef HR_SURVEY_H
#define HR_SURVEY_H

#include "text/folder.h"

/* Bytes in a batch: calls against the first cache. */
enum { HR_FOLD_BATCH = 4096 };

/* A bit for each byte, and 128 to spare. ASCII case is no change here. */
typedef struct {
    uint64_t ignored[HR_FOLD_BATCH / 64 + 2]; /* every byte of most ignored characters */
    /* The first byte of each other character that may change. The continuation bytes that follow it
     * have bits or not, whether they are its own or strays. */
    uint64_t changed[HR_FOLD_BATCH / 64];
    bool any_ignored, any_changed;
    bool any_mark; /* among the characters that stay as they are */
} hr_survey;

/* `text` holds whole characters, and a margin of HR_OVERREAD after them. */
void hr_survey_batch(hr_survey *survey, const hr_folder *folder, const hr_kernels *kernels,
                     const uint8_t *text, size_t length);

#endif
