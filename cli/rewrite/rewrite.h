/* This folder owns what mask and replace share: copying inputs with their matches changed. */
#ifndef CLI_REWRITE_H
#define CLI_REWRITE_H

#include "input/encoding/decode.h"
#include "input/input.h"
#include "input/patterns/patterns.h"

typedef struct {
    const hayrake_matcher *matcher;
    bool masks;        /* each character of every candidate, and not each match of `mode` */
    hayrake_mode mode; /* for replacing; perhaps with HAYRAKE_KEEP_CASE */
    hl_chunk with;     /* NULL bytes: the label */
} rewrite_job;

extern const cli_option_group rewrite_options; /* --in-place */

/* Ends the process if the operands cannot be rewritten as the options ask. */
void rewrite_check_operands(cli_texts operands);

/* Writes every input to standard output, or over itself. */
void rewrite_inputs(rewrite_job *job, cli_texts operands);

/* Each writes one input, which was opened with CLI_PICK_DECODER, to `out`. It gives the scanner a
 * job of its own. The second is for an input in another encoding, whose first chunk is `head`. */
void rewrite_text(const rewrite_job *job, hayrake_scanner *scanner, cli_input *input,
                  cli_output *out);
void rewrite_encoded(const rewrite_job *job, hayrake_scanner *scanner, cli_input *input,
                     hl_chunk head, cli_output *out);

/* Rewrites the file of `input` over itself. `out` only orders its messages. */
void rewrite_in_place(const rewrite_job *job, hayrake_scanner *scanner, cli_input *input,
                      cli_output *out);

/* What a match is replaced with. */
static inline hl_chunk rewrite_replacement(const rewrite_job *job, uint32_t pattern)
{
    hl_chunk replacement = job->with;
    if (!replacement.bytes)
        replacement.bytes = hayrake_label(job->matcher, pattern, &replacement.length);
    return replacement;
}

#endif
