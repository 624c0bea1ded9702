#include "options/command.h"
#include "commands/dna/inputs.h"
#include "commands/dna/letters.h"
#include "commands/dna/motif_file.h"
#include "commands/dna/outputs.h"
#include "commands/dna/patterns.h"
#include "input/patterns/options.h"
#include "options/common.h"

#include <inttypes.h>
#include <stdlib.h>

static uint64_t mismatches, edits, kmer_length = CLI_NOT_GIVEN;
static int strands = DNA_BOTH;
static const char *pam, *starts;
static bool counting, keeping, dropping, paired, best, by_file, prints_bases;
static cli_texts out_paths;

/* ---- From the options to a job --------------------------------------------------------------- */

static void check_matching(void)
{
    if (!cli_patterns_given())
        cli_fatal("no motifs; give them with -e MOTIF or -f FILE");
    if (mismatches > 0 && edits > 0)
        cli_fatal("--edits counts substitutions too; pass only one of -m and --edits");
    if (mismatches > HAYRAKE_MAX_MISMATCHES)
        cli_fatal("-m %" PRIu64 ": the limit is %u mismatches", mismatches, HAYRAKE_MAX_MISMATCHES);
    if (edits > HAYRAKE_MAX_MISMATCHES)
        cli_fatal("--edits %" PRIu64 ": the limit is %u edits", edits, HAYRAKE_MAX_MISMATCHES);
    if (kmer_length != CLI_NOT_GIVEN &&
        (kmer_length <= mismatches + edits || kmer_length > HAYRAKE_MAX_PATTERN_BYTES))
        cli_fatal("--kmers %" PRIu64 ": give a length from %" PRIu64 " to %u, such as 31",
                  kmer_length, mismatches + edits + 1, HAYRAKE_MAX_PATTERN_BYTES);
    if (pam && !*pam)
        cli_fatal("--pam: give the bases that follow each motif, such as NGG");
    if (pam && dna_first_non_base(hl_chunk_of(pam)))
        cli_fatal("--pam %s: %s", pam, dna_fault_of(hl_chunk_of(pam)).text);
}

static void check_output(void)
{
    bool writes_records = keeping || dropping;
    if (counting + keeping + dropping > 1)
        cli_fatal("pass only one of --count, --keep and --drop");
    if (cli_json() && writes_records)
        cli_fatal("--keep and --drop write the records unchanged; leave out --json");
    if (prints_bases && (counting || writes_records))
        cli_fatal("--bases adds a column to the sites, which --%s does not print; leave out one",
                  counting  ? "count"
                  : keeping ? "keep"
                            : "drop");
    if (by_file && !counting)
        cli_fatal("--by-file makes a table of counts; pass it with --count, and without --keep or "
                  "--drop");
    if (out_paths.count > 0 && !writes_records)
        cli_fatal(
            "--out takes the records of --keep or --drop; pass one of them, or send sites and "
            "counts to a file with >");
    if (out_paths.count > 1 && !paired)
        cli_fatal("--out is given twice only for the two mates; pass --paired, or give it once");
    if (out_paths.count > 2)
        cli_fatal("--out is given %zu times; give it once for each mate", out_paths.count);
}

/* Takes a number of up to 18 digits off `*text`. */
static bool take_position(const char **text, uint64_t *position)
{
    size_t digits = strspn(*text, "0123456789");
    *position = strtoull(*text, NULL, 10);
    *text += digits;
    return digits > 0 && digits <= 18;
}

static void read_starts(dna_job *job)
{
    const char *rest = starts;
    bool good = take_position(&rest, &job->first_start);
    job->last_start = job->first_start;
    if (good && *rest == '-') {
        rest++;
        good = take_position(&rest, &job->last_start);
    }
    if (!good || *rest || job->last_start < job->first_start)
        cli_fatal("--at %s: give a position from 0, or a range such as 20-30 with the lower first",
                  starts);
}

static dna_job make_job(void)
{
    check_matching();
    check_output();
    dna_job job = {.strands = (dna_strands)strands,
                   .mismatches = (uint32_t)mismatches,
                   .edits = (uint32_t)edits,
                   .kmer_length = kmer_length == CLI_NOT_GIVEN ? 0 : (size_t)kmer_length,
                   .pam = pam,
                   .last_start = UINT64_MAX,
                   .result = counting   ? DNA_COUNTS
                             : keeping  ? DNA_RECORDS_WITH
                             : dropping ? DNA_RECORDS_WITHOUT
                                        : DNA_SITES,
                   .paired = paired,
                   .best = best,
                   .by_file = by_file,
                   .prints_bases = prints_bases,
                   .json = cli_json()};
    if (starts)
        read_starts(&job);
    return job;
}

/* ---- Doing it -------------------------------------------------------------------------------- */

static bool read_motifs(dna_job *job)
{
    cli_pattern_request request = cli_given_patterns();
    for (size_t i = 0; i < request.argument_count; i++) {
        const char *text = request.arguments[i].text;
        if (request.arguments[i].is_file)
            dna_refuse_as_output(out_paths, text);
        if (request.arguments[i].is_file
                ? !dna_read_motifs(&job->motifs, text, cli_given_list_options(),
                                   !dna_writes_records(job))
                : !dna_add_typed_motif(&job->motifs, text))
            return false;
    }
    dna_merge_motifs(&job->motifs);
    if (job->motifs.count == 0)
        cli_warn("there is no motif, so nothing can be found");
    return true;
}

static void print_results(const dna_job *job, dna_counts *counts)
{
    /* If no input could be opened, a count of zero would be a claim about nothing. */
    if (counting && !by_file && counts->column_count == 0 && !cli_failed())
        dna_add_column(counts, "", cli_allocate(job->motifs.count, sizeof(uint64_t)));
    if (counting && (counts->column_count > 0 || !cli_failed()))
        dna_print_counts(counts, job);
    if (counts->ties == 0)
        return;
    cli_flush(cli_stdout);
    cli_note("--best: %" PRIu64 " record%s a tie between different motifs, which counts for none; "
             "%" PRIu64 " had one closest site",
             counts->ties, counts->ties == 1 ? " had" : "s had", counts->sites);
}

static int execute(cli_texts operands)
{
    dna_job job = make_job();
    dna_counts counts = {.lock = HR_MUTEX_INITIALIZER};
    if (read_motifs(&job) && dna_compile(&job))
        dna_search_inputs(&job, operands, out_paths, &counts);
    print_results(&job, &counts);
    bool found = counts.sites > 0;
    dna_counts_free(&counts);
    hayrake_wildcards_free(job.wildcards);
    free(job.kmer_motifs);
    dna_motifs_free(&job.motifs);
    return found ? CLI_EXIT_OK : CLI_EXIT_NO_MATCH;
}

/* ---- The options ----------------------------------------------------------------------------- */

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
         .help = "motifs in FASTA, or in a list or table with or without names"},
        {.name = "kmers",
         .value = "K",
         .number = &kmer_length,
         .help = "search for every K-mer of the motifs, under their names"},
        {.name = "pam",
         .value = "BASES",
         .text = &pam,
         .help = "these must follow each motif, with no difference"},
        {0},
    },
};

static const cli_option_group matching_options = {
    CLI_TITLE_MATCHING,
    (const cli_option[]){
        {.letter = 'm',
         .name = "mismatches",
         .value = "K",
         .number = &mismatches,
         .help = "allow up to K substitutions"},
        {.name = "edits",
         .value = "K",
         .number = &edits,
         .help = "allow up to K substitutions, insertions and deletions"},
        {.name = "strand",
         .value = "STRAND",
         .choices = "+|-|both",
         .choice = &strands,
         .help = "search one strand instead of both"},
        {.name = "at",
         .value = "N[-M]",
         .text = &starts,
         .help = "a site must start at these positions, counted from 0"},
        {.name = "best",
         .flag = &best,
         .help = "take only each record's closest site, and none for a tie"},
        {0},
    },
};

static const cli_option_group input_options = {
    CLI_TITLE_INPUT,
    (const cli_option[]){
        {.name = "paired",
         .flag = &paired,
         .help = "the inputs are two files of mates, or one interleaved file"},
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
        {.name = "by-file",
         .flag = &by_file,
         .help = "with --count, a table with a column for each input"},
        {.name = "bases",
         .flag = &prints_bases,
         .help = "add each site's bases, as read on its strand"},
        {.name = "keep", .flag = &keeping, .help = "write the records that have a site, unchanged"},
        {.name = "drop",
         .flag = &dropping,
         .help = "write the records that have no site, unchanged"},
        {.name = "out",
         .value = "FILE",
         .texts = &out_paths,
         .help = "write the records here, compressed by the suffix; twice for mates"},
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
    .groups =
        (const cli_option_group *const[]){&motif_options, &cli_list_reading_options,
                                          &matching_options, &input_options, &cli_input_options,
                                          &output_options, &cli_json_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake dna -e GANTC genome.fa", "list the sites of a restriction enzyme"},
            {"hayrake dna -m 2 -f primers.fa genome.fa.gz", "find where primers could bind"},
            {"hayrake dna --drop -f adapters.fa reads.fq > clean.fq", "drop reads with an adapter"},
            {"hayrake dna --drop --paired --kmers 31 -f phix.fa r1.fq r2.fq",
             "remove contaminated pairs"},
            {"hayrake dna -c --by-file --best -m 1 -f guides.csv *.fq.gz",
             "count guides in each sample"},
            {"hayrake dna -m 3 --pam NGG --bases -f guides.txt genome.fa", "look for off-targets"},
            {0},
        },
    .execute = execute,
};
