#include "commands/dna/outputs.h"

#include "output/atomic_file.h"
#include "platform/files.h"

#include <stdlib.h>

typedef struct {
    const char *path;
    cli_output *out;
    cli_compressor compressor;
    bool replaces;  /* it is a regular file, and `file` is open */
    bool is_stream; /* it is a pipe or a device, and `file.out` writes to it */
    cli_atomic_file file;
} output;

/* Static, so that they can be discarded when an error elsewhere ends the process. */
static output opened[2];

static bool describe(const char *path, int standard, hr_file_facts *facts)
{
    bool is_standard = strcmp(path, "-") == 0;
    return (is_standard ? hr_file_describe(standard, facts) : hr_path_describe(path, facts)) == 0;
}

void dna_refuse_as_output(cli_texts paths, const char *input)
{
    hr_file_facts read;
    hr_file_facts written;
    for (size_t i = 0; i < paths.count; i++)
        if (describe(paths.items[i], CLI_STDOUT, &written) && written.kind == HR_REGULAR_FILE &&
            describe(input, CLI_STDIN, &read) && hr_same_file(&read, &written))
            cli_fatal("--out %s: that is also an input (%s); write to another file", paths.items[i],
                      strcmp(input, "-") == 0 ? "standard input" : input);
}

/* The one spelling of a path whose file need not exist. Free it. */
static char *full_path(const char *path)
{
    const char *name = cli_last_name(path);
    char *folder = cli_format("%.*s.", (int)(name - path), path);
    char *real = cli_real_path(folder);
    char *full = cli_format("%s/%s", real ? real : folder, name);
    free(real);
    free(folder);
    return full;
}

static bool are_one_file(const output *a, const output *b)
{
    if (!a->replaces || !b->replaces)
        return a->out == b->out;
    char *first = full_path(a->file.replacement.target);
    char *second = full_path(b->file.replacement.target);
    bool same = strcmp(first, second) == 0;
    free(first);
    free(second);
    return same;
}

/* Such as /dev/stdout, where the shell has opened a file: that must be written, and not replaced.
 */
static bool is_standard_output(const char *path)
{
    hr_file_facts named;
    hr_file_facts standard;
    return strcmp(path, "-") == 0 ||
           (hr_path_describe(path, &named) == 0 && named.kind == HR_REGULAR_FILE &&
            hr_file_describe(CLI_STDOUT, &standard) == 0 && hr_same_file(&named, &standard));
}

static void open_output(output *self, const char *path)
{
    const char *refusal;
    *self = (output){path, cli_stdout, .compressor = cli_compression_of(path, &refusal)};
    if (refusal)
        cli_fatal("--out %s: %s; choose another suffix", path, refusal);
    if (is_standard_output(path))
        return;
    self->out = &self->file.out;
    hr_file_facts facts;
    hr_errno failure;
    if (hr_path_describe(path, &facts) == 0 && facts.kind == HR_PIPE_OR_DEVICE) {
        int descriptor;
        failure = hr_file_open(path, HR_WRITE, &descriptor);
        self->file.out = cli_output_to_file(descriptor);
        self->is_stream = true;
    } else {
        failure = cli_atomic_file_open(&self->file, path);
        self->replaces = true;
    }
    if (failure)
        cli_fatal("--out %s: %s", path, cli_errno_text(failure));
}

static void discard_replacements(void)
{
    for (size_t i = 0; i < 2; i++)
        if (opened[i].replaces)
            hr_atomic_file_close(&opened[i].file.replacement);
}

void dna_open_outputs(cli_texts paths, cli_output *outputs[2], cli_compressor compressor[2])
{
    (void)atexit(discard_replacements);
    for (size_t i = 0; i < paths.count; i++) {
        open_output(&opened[i], paths.items[i]);
        outputs[i] = opened[i].out;
        compressor[i] = opened[i].compressor;
    }
    if (paths.count == 2 && are_one_file(&opened[0], &opened[1]))
        cli_fatal("--out %s and --out %s are the same file; name two, or give --out once to "
                  "interleave the mates",
                  paths.items[0], paths.items[1]);
}

static void finish_content(output *self)
{
    /* An empty part at the end makes a compressed file valid even if it got no record. */
    if (self->compressor && !cli_failed()) {
        cli_output empty = {0};
        cli_compress(self->compressor, hl_chunk_of(""), &empty);
        cli_put(self->out, empty.start, cli_output_length(&empty));
        cli_output_free(&empty);
    }
    cli_flush(self->out);
    if (self->is_stream) {
        hr_errno failure = hr_file_close(self->out->descriptor);
        self->out->error = self->out->error ? self->out->error : failure;
        cli_output_free(self->out);
    }
    if (self->out->error)
        cli_error("--out %s: %s", self->path, cli_errno_text(self->out->error));
}

void dna_close_outputs(void)
{
    /* Both are written in full before either replaces anything, so that mates stay in step. */
    for (size_t i = 0; i < 2 && opened[i].path; i++)
        finish_content(&opened[i]);
    for (size_t i = 0; i < 2; i++) {
        output *self = &opened[i];
        if (!self->replaces)
            continue;
        hr_errno failure = cli_failed() ? 0 : cli_atomic_file_commit(&self->file);
        if (failure)
            cli_error("--out %s: %s", self->path, cli_errno_text(failure));
        else if (cli_failed())
            cli_note("%s was not written", self->path);
        cli_atomic_file_close(&self->file);
        self->replaces = false;
    }
}
