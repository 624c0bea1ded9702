/* A scanner at work for Python: it is fed texts with the GIL released, and gathers the output.
 * One-shot searches, finditer, streams and columns all run on it. */
#ifndef JOB_H
#define JOB_H

#include "buffer.h"
#include "gil.h"
#include "matcher.h"

typedef enum { FINDING, MASKING, REPLACING } task;

/* The scanner points at it, so it does not move while open. */
typedef struct {
    matcher_object *matcher;
    hayrake_scanner *scanner;
    hayrake_scanner_options options;
    string_kind kind;
    task doing;
    hayrake_mode mode;
    gil lock;
    buffer output;      /* hayrake_match records, or the rewritten text */
    span inserted;      /* the mask, or the current replacement */
    PyObject *function; /* that gives replacements */
    bool raised;        /* by that function */
} job;

/* The scanner flags for a str that is not all ASCII, with and without the need for offsets. */
enum {
    STR_WITH_OFFSETS = HAYRAKE_CHAR_OFFSETS | HAYRAKE_SURROGATES,
    STR_WITHOUT_OFFSETS = HAYRAKE_SURROGATES
};

/* A job is to be closed even if opening it fails; closing twice is harmless. */
bool job_open(job *self, matcher_object *matcher, string_kind kind, uint32_t flags,
              uint32_t threads);
void job_close(job *self);
int job_traverse(const job *self, visitproc visit, void *arg);

/* `mask` and `replacement` may be NULL or None. */
bool job_begin_find(job *self, hayrake_mode mode);
bool job_begin_mask(job *self, PyObject *mask);
bool job_begin_replace(job *self, PyObject *replacement, hayrake_mode mode);

/* Gives the scanner the same job again, after other work. It needs no GIL and does not raise. */
hayrake_status job_resume(job *self);

/* Feeds up to `most` more of `text`; if that is all of it and `last` is set, the text is finished.
 * A failure resets the scanner and drops the output. */
bool job_feed(job *self, text_reader *text, size_t most, bool last);

/* The output so far. Of a str, the start of a character is kept until its end has come. */
PyObject *job_take_matches(job *self);
PyObject *job_take_text(job *self, bool last);

#endif
