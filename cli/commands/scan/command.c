#include "commands/scan/scan.h"

#include "base/progress.h"
#include "input/patterns/options.h"
#include "options/command.h"
#include "options/common.h"

#include <inttypes.h>
#include <stdlib.h>

enum { EXIT_FOUND = 1 };

static bool load_signatures(scan_job *job)
{
    cli_pattern_request request = cli_given_patterns();
    if (request.argument_count == 0)
        cli_fatal("no signatures; give them with -e SIGNATURE or -f FILE");
    for (size_t i = 0; i < request.argument_count; i++) {
        const char *text = request.arguments[i].text;
        if (request.arguments[i].is_file ? !cli_signatures_read(&job->signatures, text)
                                         : !cli_signatures_add(&job->signatures, text))
            return false;
    }
    char *message = NULL;
    cli_progress_stage("building", 0);
    job->wildcards = cli_signatures_compile(&job->signatures, &message);
    cli_progress_stage(NULL, 0);
    if (!job->wildcards)
        cli_error("%s", message);
    free(message);
    return job->wildcards != NULL;
}

static void print_summary(const scan_job *job)
{
    size_t used = job->signatures.used.count;
    scan_tally total = job->total;
    cli_flush(cli_stdout);
    cli_signatures_report_skipped(&job->signatures);
    if (used == 0)
        cli_warn("there is no usable signature, so nothing could be found");
    cli_note("%zu signature%s, %" PRIu64 " file%s scanned, %" PRIu64 " hit%s in %" PRIu64
             " file%s%s",
             used, cli_plural(used), total.files, cli_plural(total.files), total.hits,
             cli_plural(total.hits), total.flagged, cli_plural(total.flagged),
             cli_failed() ? "; some input could not be read" : "");
}

static int execute(cli_texts operands)
{
    scan_job job = {0};
    if (load_signatures(&job)) {
        scan_search_inputs(&job, operands);
        print_summary(&job);
    }
    hayrake_wildcards_free(job.wildcards);
    cli_signatures_free(&job.signatures);
    return job.total.hits > 0 ? EXIT_FOUND : CLI_EXIT_OK;
}

static const cli_option_group signature_options = {
    "Signatures",
    (const cli_option[]){
        {.letter = 'e',
         .name = "pattern",
         .value = "SIGNATURE",
         .call = cli_add_pattern,
         .help = "a signature: a line of an .ndb file, NAME=HEX, or just HEX"},
        {.letter = 'f',
         .name = "file",
         .value = "FILE",
         .call = cli_add_pattern_file,
         .help = "ClamAV body signatures, as in an .ndb or .db file"},
        {0},
    },
};

const cli_command cli_scan_command = {
    .name = "scan",
    .summary = "look for ClamAV body signatures in files",
    .operands = "[PATH...]",
    .description =
        "Prints PATH: SIGNATURE FOUND once for each signature in a file, or PATH: OK, and a "
        "summary on standard error. The exit status is 1 for a hit, 0 for none and 2 for an "
        "error.\n"
        "This is a signature scanner, not an antivirus: it does not look inside archives, "
        "documents or packed programs, and it skips the signatures that need that.",
    .groups = (const cli_option_group *const[]){&signature_options, &cli_input_options,
                                                &cli_json_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake scan -f rules.ndb uploads/", "scan every file in a folder"},
            {"hayrake scan --json -e 'Zip=504b0304{2}0?00' disk.img", "find where one occurs"},
            {0},
        },
    .execute = execute,
};
