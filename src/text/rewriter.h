/* Copies the original text to a callback, with spans masked or replaced. Spans come in order of
 * start. Each function returns false once the callback has asked to stop. */
#ifndef HR_REWRITER_H
#define HR_REWRITER_H

#include "text/original.h"

/* Short pieces are gathered into one write: calls against copying. */
enum { HR_REWRITER_BUFFER = 4096 };

typedef struct {
    hayrake_on_bytes write;
    void *context;
    const char *mask;
    size_t mask_length;
    bool keep_case;
    uint64_t done;   /* the original is dealt with up to here */
    uint64_t masked; /* the end of the last character that has its mask */
    size_t buffered;
    uint8_t buffer[HR_REWRITER_BUFFER];
} hr_rewriter;

bool hr_copy_until(hr_rewriter *rewriter, const hr_original *text, uint64_t offset);

/* The span may overlap earlier ones. */
bool hr_mask_span(hr_rewriter *rewriter, const hr_original *text, uint64_t start, uint64_t end);

bool hr_replace_span(hr_rewriter *rewriter, const hr_original *text, uint64_t start, uint64_t end,
                     const char *replacement, size_t length);

bool hr_rewriter_flush(hr_rewriter *rewriter);

#endif
