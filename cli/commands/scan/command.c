#include "commands/scan/scan.h"

#include "base/progress.h"
#include "commands/scan/databases.h"
#include "commands/scan/lines.h"
#include "input/patterns/options.h"
#include "options/command.h"
#include "options/common.h"

#include <inttypes.h>
#include <stdlib.h>

enum { EXIT_FOUND = 1 };

static scan_job job = {.limits = SCAN_DEFAULT_LIMITS};

static bool add_typed(const char *typed)
{
    const char *fault = scan_add_typed(&job.signatures, typed);
    if (fault)
        cli_error("-e %s: %s", typed, fault);
    return !fault;
}

static bool load_signatures(void)
{
    cli_pattern_request request = cli_given_patterns();
    if (request.argument_count == 0)
        cli_fatal("no signatures; give them with -e SIGNATURE or -f FILE");
    cli_progress_stage("reading signatures", 0);
    bool good = true;
    for (size_t i = 0; i < request.argument_count && good; i++) {
        const char *text = request.arguments[i].text;
        good = request.arguments[i].is_file ? scan_load(&job.signatures, text) : add_typed(text);
    }
    cli_progress_stage("building", 0);
    char *fault = good ? scan_signatures_compile(&job.signatures) : NULL;
    cli_progress_stage(NULL, 0);
    if (fault) {
        cli_error("%s", fault);
    } else if (good && job.signatures.fates[SCAN_USED] == 0) {
        scan_signatures_report_skipped(&job.signatures);
        cli_error("there is no usable signature, so nothing was scanned; give a body signature "
                  "(.ndb) or a logical one (.ldb) that is not skipped");
    }
    free(fault);
    return !cli_failed();
}

static void print_summary(void)
{
    size_t used = job.signatures.fates[SCAN_USED];
    scan_tally total = job.total;
    cli_flush(cli_stdout);
    scan_signatures_report_skipped(&job.signatures);
    char *trouble = total.incomplete > 0
                        ? cli_format("; %" PRIu64 " file%s not fully scanned", total.incomplete,
                                     cli_plural(total.incomplete))
                        : cli_format("%s", cli_failed() ? "; some input could not be read" : "");
    cli_note("%zu signature%s, %" PRIu64 " file%s scanned, %" PRIu64 " hit%s in %" PRIu64
             " file%s%s",
             used, cli_plural(used), total.files, cli_plural(total.files), total.hits,
             cli_plural(total.hits), total.flagged, cli_plural(total.flagged), trouble);
    free(trouble);
}

static int execute(cli_texts operands)
{
    if (job.limits.depth > SCAN_DEEPEST)
        cli_fatal("--max-depth can be at most %d", SCAN_DEEPEST);
    cli_ignore_time_zone();
    if (load_signatures()) {
        scan_search_inputs(&job, operands);
        print_summary();
    }
    scan_signatures_free(&job.signatures);
    return job.total.hits > 0 ? EXIT_FOUND : CLI_EXIT_OK;
}

static bool set_most_unpacked(const char *value)
{
    static const char UNITS[] = "kmgt";
    hl_chunk digits = {value, strspn(value, "0123456789")};
    const char *suffix = value + digits.length;
    const char *unit = *suffix && !suffix[1] ? strchr(UNITS, hl_lower(*suffix)) : NULL;
    unsigned shift = unit ? 10 * (unsigned)(unit - UNITS + 1) : 0;
    uint64_t number = 0;
    if (!scan_read_number(digits, &number) || (*suffix && !unit) || number > UINT64_MAX >> shift) {
        cli_error("--max-size needs a number of bytes, such as 1000000, 500M or 20G, not '%s'",
                  value);
        return false;
    }
    job.limits.bytes = number << shift;
    return true;
}

static const cli_option_group signature_options = {
    "Signatures",
    (const cli_option[]){
        {.letter = 'e',
         .name = "pattern",
         .value = "SIGNATURE",
         .call = cli_add_pattern,
         .help = "a signature: a line of an .ndb or .ldb file, NAME=HEX, or just HEX"},
        {.letter = 'f',
         .name = "file",
         .value = "FILE",
         .call = cli_add_pattern_file,
         .help = "ClamAV signatures: an .ndb, .ldb or .db file, or a folder of those"},
        {0},
    },
};

static const cli_option_group limit_options = {
    "Limits on the archives in one file",
    (const cli_option[]){
        {.name = "max-depth",
         .value = "N",
         .number = &job.limits.depth,
         .help = "archives and compressions inside each other (default: 20)"},
        {.name = "max-members",
         .value = "N",
         .number = &job.limits.members,
         .help = "members (default: 1000000)"},
        {.name = "max-size",
         .value = "SIZE",
         .call = set_most_unpacked,
         .help = "unpacked bytes, with K, M, G or T (default: 4G, or 200 times the file if that "
                 "is more; 1G for a file under 256K)"},
        {0},
    },
};

static const cli_option_group output_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.name = "infected", .flag = &job.only_hits, .help = "print only the hits"},
        {0},
    },
};

const cli_command cli_scan_command = {
    .name = "scan",
    .summary = "look for ClamAV signatures in files and archives",
    .operands = "[PATH...]",
    .description =
        "Prints PATH: SIGNATURE FOUND once for each signature in a file, PATH!MEMBER for one in an "
        "archive, or PATH: OK, and a summary on standard error. A file that is encrypted, damaged "
        "or past a limit is reported as not fully scanned. The exit status is 1 for a hit, 0 for "
        "none and 2 for such a file or an error.\n"
        "This is a signature scanner, not an antivirus: it does not parse mail, documents or "
        "packed programs, and it skips the signatures that need that.",
    .groups =
        (const cli_option_group *const[]){&signature_options, &cli_input_options, &limit_options,
                                          &output_options, &cli_json_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake scan --infected -f rules/ uploads/", "list the hits in a folder"},
            {"hayrake scan --json -e 'Zip=504b0304{2}0?00' disk.img", "find where one occurs"},
            {0},
        },
    .execute = execute,
};
