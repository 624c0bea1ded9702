/* A scanner at work for Python: it is fed texts with the GIL released, and gathers the output.
 * One-shot searches, finditer, each chunk of a stream, and columns all run on it. */
#ifndef JOB_H
#define JOB_H

#include "buffer.h"
#include "gil.h"
#include "request.h"

/* The scanner points at it, so it does not move while open. */
typedef struct {
    matcher_object *matcher;
    request asked;
    string_kind kind;
    hayrake_scanner *scanner;
    hayrake_scanner_options options;
    hayrake_flow *flow; /* a stream's, or NULL for the scanner's own text */
    gil lock;
    buffer output;                       /* hayrake_match records, or the rewritten text */
    span inserted;                       /* the mask, or the current replacement */
    bool raised;                         /* by the function that gives replacements */
    bool minds_accents, separate_accent; /* see notices.h */
} job;

/* The scanner flags for a str that is not all ASCII, with and without the need for offsets. */
enum {
    STR_WITH_OFFSETS = HAYRAKE_CHAR_OFFSETS | HAYRAKE_SURROGATES,
    STR_WITHOUT_OFFSETS = HAYRAKE_SURROGATES
};

/* Borrows a scanner and begins what is asked. A job is to be closed even if this fails; closing
 * twice is harmless. */
bool job_open(job *self, matcher_object *matcher, const request *asked, string_kind kind,
              uint32_t flags);

/* The same for the arguments of a call. */
bool job_open_for(job *self, matcher_object *matcher, task doing, const arguments *read,
                  string_kind kind, uint32_t flags);

void job_close(job *self);
int job_traverse(const job *self, visitproc visit, void *arg);

/* Gives the scanner its job again, after other work. It needs no GIL and does not raise. */
hayrake_status job_resume(job *self);

/* Feeds up to `most` more of `text`; if that is all of it and `last` is set, the text is finished.
 * A failure drops the output, and leaves the text in the middle. */
bool job_feed(job *self, text_reader *text, size_t most, bool last);

/* For work that bypasses job_feed. The first needs no GIL; the second takes it, and gives the
 * warning or the exception that the work has earned. */
void job_note_text(job *self, const char *bytes, size_t length);
bool job_check(job *self, hayrake_status status);

PyObject *job_take_matches(job *self);

#endif
