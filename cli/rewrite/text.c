/* Rewrites one input. The library does all the work unless the input must be decoded. */
#include "rewrite/rewrite.h"
#include "search/scanner.h"

typedef struct {
    const rewrite_job *job;
    cli_output *out;
} rewriter;

static int choose(const hayrake_match *match, const char **bytes, size_t *length, void *context)
{
    hl_chunk replacement = rewrite_replacement(((rewriter *)context)->job, match->pattern);
    *bytes = replacement.bytes;
    *length = replacement.length;
    return 0;
}

static int write_out(const void *bytes, size_t length, void *context)
{
    return cli_write_bytes(bytes, length, ((rewriter *)context)->out);
}

static void rewrite_bytes(const rewrite_job *job, hayrake_scanner *scanner, cli_input *input,
                          hl_chunk chunk, cli_output *out)
{
    rewriter self = {job, out};
    cli_check(job->masks
                  ? hayrake_begin_mask(scanner, job->with.bytes, job->with.length, write_out, &self)
                  : hayrake_begin_replace(scanner, job->mode, choose, write_out, &self));
    do
        cli_check(hayrake_feed(scanner, chunk.bytes, chunk.length));
    while (!out->error && cli_input_read(input, &chunk));
    cli_check(hayrake_finish(scanner, NULL, 0));
}

void rewrite_text(const rewrite_job *job, hayrake_scanner *scanner, cli_input *input,
                  cli_output *out)
{
    hl_chunk head;
    if (!cli_input_read(input, &head))
        return;
    if (input->decoder)
        rewrite_encoded(job, scanner, input, head, out);
    else
        rewrite_bytes(job, scanner, input, head, out);
}
