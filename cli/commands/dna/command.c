#include "commands/dna/dna.h"

#include "base/progress.h"
#include "input/paths.h"
#include "input/patterns/options.h"
#include "options/command.h"
#include "options/common.h"
#include "output/escape.h"

#include <inttypes.h>
#include <stdlib.h>

static uint64_t mismatches;
static int strands = DNA_BOTH;
static bool counting, keeping, dropping;

static void print_counts(const dna_job *job)
{
    for (size_t i = 0; i < job->motifs.count; i++) {
        cli_chunk name = cli_motif_name(&job->motifs, i);
        cli_put_text(cli_stdout, cli_json() ? "{\"count\":" : "");
        cli_put_number(cli_stdout, job->counts ? job->counts[i] : 0);
        cli_put_field(cli_stdout, "motif", name.bytes, name.length, cli_json());
        cli_put_text(cli_stdout, cli_json() ? "}\n" : "\n");
    }
}

static void check_options(void)
{
    if (!cli_patterns_given())
        cli_fatal("no motifs; give them with -e MOTIF or -f FILE");
    if (counting + keeping + dropping > 1)
        cli_fatal("pass only one of --count, --keep and --drop");
    if (cli_json() && (keeping || dropping))
        cli_fatal("--keep and --drop write the records unchanged; leave out --json");
    if (mismatches > HAYRAKE_MAX_MISMATCHES)
        cli_fatal("-m %" PRIu64 ": the limit is %u mismatches", mismatches, HAYRAKE_MAX_MISMATCHES);
}

static bool read_motifs(cli_motifs *motifs)
{
    cli_pattern_request request = cli_given_patterns();
    for (size_t i = 0; i < request.argument_count; i++) {
        const char *text = request.arguments[i].text;
        if (request.arguments[i].is_file ? !cli_motifs_read(motifs, text, cli_given_list_options())
                                         : !cli_motifs_add(motifs, text))
            return false;
    }
    cli_motifs_merge(motifs);
    if (motifs->count == 0)
        cli_warn("there is no motif, so nothing can be found");
    return true;
}

static void report_failure(const dna_job *job, const hayrake_error *error)
{
    if (error->pattern == HAYRAKE_NO_PATTERN)
        cli_fail_with(error);
    size_t index = dna_motif_of(job, error->pattern);
    const cli_motif *motif = &job->motifs.items[index];
    cli_chunk name = cli_motif_name(&job->motifs, index);
    if (motif->path)
        cli_error("%s:%" PRIu64 ": %s", motif->path, motif->line, error->message);
    else
        cli_error("-e %.*s: %s", (int)name.length, name.bytes, error->message);
}

static bool compile_motifs(dna_job *job)
{
    size_t count = job->motifs.count * (job->strands == DNA_BOTH ? 2 : 1);
    const char **patterns = cli_allocate(count, sizeof *patterns);
    size_t *lengths = cli_allocate(count, sizeof *lengths);
    for (uint32_t i = 0; i < count; i++) {
        cli_chunk bases =
            cli_motif_bases(&job->motifs, dna_motif_of(job, i), dna_is_reverse(job, i));
        patterns[i] = bases.bytes;
        lengths[i] = bases.length;
    }
    hayrake_wildcard_options options = {
        .size = sizeof options, .syntax = HAYRAKE_MOTIFS, .mismatches = (uint32_t)mismatches};
    hayrake_error error;
    cli_progress_stage("building", 0);
    if (hayrake_wildcards_compile(patterns, lengths, count, &options, &job->wildcards, &error))
        report_failure(job, &error);
    cli_progress_stage(NULL, 0);
    free(patterns);
    free(lengths);
    return job->wildcards != NULL;
}

static int execute(cli_texts operands)
{
    check_options();
    dna_job job = {.strands = (dna_strands)strands,
                   .output = counting   ? DNA_NOTHING
                             : keeping  ? DNA_RECORDS_WITH
                             : dropping ? DNA_RECORDS_WITHOUT
                                        : DNA_SITES,
                   .several_inputs = cli_several_inputs(operands)};
    if (read_motifs(&job.motifs) && compile_motifs(&job))
        dna_search_inputs(&job, operands);
    /* If no input could be opened, a count of zero would be a claim about nothing. */
    if (counting && (job.counts || !cli_failed()))
        print_counts(&job);
    bool found = false;
    for (size_t i = 0; job.counts && i < job.motifs.count; i++)
        found |= job.counts[i] > 0;
    free(job.counts);
    hayrake_wildcards_free(job.wildcards);
    cli_motifs_free(&job.motifs);
    return found ? CLI_EXIT_OK : CLI_EXIT_NO_MATCH;
}

static const cli_option_group motif_options = {
    "Motifs",
    (const cli_option[]){
        {.letter = 'e',
         .name = "pattern",
         .value = "MOTIF",
         .call = cli_add_pattern,
         .help = "a motif, in IUPAC codes"},
        {.letter = 'f',
         .name = "file",
         .value = "FILE",
         .call = cli_add_pattern_file,
         .help = "motifs in FASTA, or a list of SEQUENCE [TAB NAME] or NAME TAB SEQUENCE"},
        {.letter = 'm',
         .name = "mismatches",
         .value = "K",
         .number = &mismatches,
         .help = "allow up to K substitutions"},
        {.name = "strand",
         .value = "STRAND",
         .choices = "+|-|both",
         .choice = &strands,
         .help = "search one strand instead of both"},
        {0},
    },
};

static const cli_option_group output_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.letter = 'c',
         .name = "count",
         .flag = &counting,
         .help = "print the number of sites of each motif"},
        {.name = "keep", .flag = &keeping, .help = "write the records that have a site, unchanged"},
        {.name = "drop",
         .flag = &dropping,
         .help = "write the records that have no site, unchanged"},
        {0},
    },
};

const cli_command cli_dna_command = {
    .name = "dna",
    .summary = "find DNA motifs in FASTA and FASTQ",
    .operands = "[PATH...]",
    .description =
        "Prints each site as BED6: record, start, end, motif, mismatches and strand, zero-based "
        "and in forward coordinates. Both strands are searched, so a palindrome is reported "
        "twice.\n"
        "Case is ignored and U is T. An N in a sequence matches nothing, not even an N in a motif.",
    .groups = (const cli_option_group *const[]){&motif_options, &cli_list_reading_options,
                                                &cli_input_options, &output_options,
                                                &cli_json_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake dna -e GANTC genome.fa", "list the sites of a restriction enzyme"},
            {"hayrake dna -m 2 -f primers.fa genome.fa.gz", "find where primers could bind"},
            {"hayrake dna --drop -f adapters.fa reads.fq > clean.fq", "drop reads with an adapter"},
            {0},
        },
    .execute = execute,
};
