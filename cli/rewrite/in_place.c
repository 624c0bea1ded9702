/* Rewrites a file over itself: all at once, or not at all. */
#include "output/atomic_file.h"
#include "rewrite/rewrite.h"
#include "search/driver.h"

static int note_match(const hayrake_match *matches, size_t count, void *found)
{
    (void)matches;
    return *(bool *)found = count > 0;
}

/* A file without a match is left alone, with its times and links. */
static bool has_match(hayrake_scanner *scanner, const char *path)
{
    bool found = false;
    cli_input *input = cli_input_open(path, CLI_DECOMPRESS | CLI_DECODE);
    cli_check(hayrake_begin_find(scanner, HAYRAKE_EARLIEST, note_match, &found));
    cli_scan_input(scanner, input);
    return cli_input_close(input) && found;
}

static bool is_unchanged(const char *path, const hr_file_facts *before)
{
    hr_file_facts now;
    return hr_path_describe(path, &now) == 0 && hr_same_file(&now, before) &&
           now.length == before->length && now.modified == before->modified;
}

static void replace_file(const rewrite_job *job, hayrake_scanner *scanner, cli_input *input,
                         const hr_file_facts *before)
{
    cli_atomic_file file;
    int error = cli_atomic_file_open(&file, input->path);
    if (!error) {
        rewrite_text(job, scanner, input, &file.out);
        if (!is_unchanged(input->path, before))
            cli_input_fail(input,
                           "something else wrote to it meanwhile, so it is left as that made it");
        if (!input->error)
            error = cli_atomic_file_commit(&file);
    }
    if (error)
        cli_input_fail(input, "cannot write the new file beside it, so it is unchanged: %s",
                       cli_errno_text(error));
    cli_atomic_file_close(&file);
}

void rewrite_in_place(const rewrite_job *job, hayrake_scanner *scanner, cli_input *input,
                      cli_output *out)
{
    hr_file_facts before;
    if (hr_file_describe(input->descriptor, &before) != 0 || before.kind != HR_REGULAR_FILE) {
        cli_input_fail(input, "not a regular file, so --in-place cannot rewrite it");
        return;
    }
    if (!has_match(scanner, input->path))
        return;
    if (input->compressed) {
        cli_input_fail(input, "compressed, so --in-place cannot rewrite it; decompress it first");
        return;
    }
    replace_file(job, scanner, input, &before);
    if (!input->error && before.links > 1) {
        cli_await_turn(out);
        cli_warn("%s: its other hard links still have the old text", input->path);
    }
}
