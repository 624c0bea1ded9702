#include "commands/scan/scan.h"

#include "options/common.h"
#include "output/escape.h"
#include "platform/platform.h"
#include "search/driver.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    const scan_job *job;
    scan_unpacker *unpacker;
    scan_tally seen;
    const char *path; /* of the current input */
    cli_output *out;
} worker;

/* ---- Output ---------------------------------------------------------------------------------- */

static void begin_record(const worker *self, hl_chunk member, const char *status)
{
    cli_put_char(self->out, '{');
    cli_put_json_field(self->out, "path", self->path, strlen(self->path));
    if (member.length > 0)
        cli_put_field(self->out, "member", member.bytes, member.length, true);
    cli_printf(self->out, ",\"status\":\"%s\"", status);
}

static void begin_line(const worker *self, hl_chunk member)
{
    cli_put_visible(self->out, self->path, strlen(self->path));
    if (member.length > 0) {
        cli_put_char(self->out, SCAN_MEMBER_SEPARATOR);
        cli_put_visible(self->out, member.bytes, member.length);
    }
    cli_put_text(self->out, ": ");
}

static void print_hit(void *context, hl_chunk member, const scan_hit *hit)
{
    worker *self = context;
    self->seen.hits++;
    if (!cli_json()) {
        begin_line(self, member);
        cli_put_visible(self->out, hit->name.bytes, hit->name.length);
        cli_put_text(self->out, " FOUND\n");
        return;
    }
    begin_record(self, member, "FOUND");
    cli_put_field(self->out, "signature", hit->name.bytes, hit->name.length, true);
    if (hit->offset != SCAN_NO_OFFSET)
        cli_printf(self->out, ",\"offset\":%" PRIu64, hit->offset);
    cli_printf(self->out, "%s%s}\n", hit->decompressed ? ",\"decompressed\":true" : "",
               hit->normalised ? ",\"normalised\":true" : "");
}

static void print_ok(const worker *self)
{
    hl_chunk no_member = {0};
    if (cli_json())
        begin_record(self, no_member, "OK");
    else
        begin_line(self, no_member);
    cli_put_text(self->out, cli_json() ? "}\n" : "OK\n");
}

/* The driver prints the input's error in its turn. */
static void report_shortfall(const worker *self, cli_input *input, scan_shortfall shortfall)
{
    hl_chunk member = hl_chunk_of(shortfall.member);
    if (cli_json() && !self->job->only_hits) {
        begin_record(self, member, "INCOMPLETE");
        cli_put_field(self->out, "reason", shortfall.reason, strlen(shortfall.reason), true);
        cli_put_text(self->out, "}\n");
    }
    cli_input_forget_error(input);
    cli_input_fail(input, "not fully scanned: %s%s%s", shortfall.member,
                   member.length > 0 ? ": " : "", shortfall.reason);
}

/* ---- The driver's calls ---------------------------------------------------------------------- */

static void *start_worker(void *context, unsigned threads)
{
    worker *self = cli_allocate(1, sizeof *self);
    self->job = context;
    self->unpacker =
        scan_unpacker_new(&self->job->signatures, self->job->limits, threads, print_hit, self);
    return self;
}

static size_t pull_input(void *input, char *buffer, size_t capacity)
{
    return cli_input_read_into(input, buffer, capacity);
}

static void scan_input(void *context, cli_input *input, cli_output *out)
{
    worker *self = context;
    self->path = input->path;
    self->out = out;
    uint64_t earlier_hits = self->seen.hits;
    /* Standard input may start anywhere in its file. */
    bool seeks = !input->live && !input->standard;
    cli_use_utf8_locale(true);
    scan_shortfall shortfall =
        scan_unpack(self->unpacker,
                    (scan_supply){pull_input, input, seeks ? input->descriptor : -1, input->size});
    cli_use_utf8_locale(false);
    /* What went wrong after a failed read is only its consequence. */
    char *unreadable = input->error ? cli_format("%s", input->error) : NULL;
    if (unreadable)
        shortfall = (scan_shortfall){unreadable, ""};

    bool flagged = self->seen.hits > earlier_hits;
    if (shortfall.reason)
        report_shortfall(self, input, shortfall);
    else if (!flagged && !self->job->only_hits)
        print_ok(self);
    self->seen.files += flagged || !shortfall.reason;
    self->seen.flagged += flagged;
    self->seen.incomplete += shortfall.reason != NULL;
    free(unreadable);
}

static void finish_worker(void *finished, void *context)
{
    worker *self = finished;
    scan_tally *total = &((scan_job *)context)->total;
    total->files += self->seen.files;
    total->flagged += self->seen.flagged;
    total->hits += self->seen.hits;
    total->incomplete += self->seen.incomplete;
    scan_unpacker_free(self->unpacker);
    free(self);
}

void scan_search_inputs(scan_job *job, cli_texts operands)
{
    cli_search_inputs(&(cli_search){.context = job,
                                    .input_flags = CLI_MAY_BE_OUTPUT,
                                    .splits = true,
                                    .start = start_worker,
                                    .search = scan_input,
                                    .finish = finish_worker},
                      operands);
}
