#include "options/command.h"
#include "commands/count/print.h"
#include "input/encoding/decode.h"
#include "options/common.h"
#include "search/driver.h"

#include <stdlib.h>

static bool zeros, by_label, total, distinct;
static uint64_t top = CLI_NOT_GIVEN;

static const cli_option_group output_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.name = "zeros", .flag = &zeros, .help = "list the patterns that were not found too"},
        {.name = "top",
         .value = "N",
         .number = &top,
         .help = "list only the N most frequent, from the top down"},
        {.name = "by-label",
         .flag = &by_label,
         .help = "add up the patterns of each label; a pattern without one is its own label"},
        {.name = "total", .flag = &total, .help = "print only the number of matches"},
        {.name = "distinct",
         .flag = &distinct,
         .help = "print only how many patterns, or labels, were found"},
        {0},
    },
};

typedef struct {
    const hayrake_matcher *matcher;
    uint64_t *counts; /* one for each pattern; NULL until a worker finishes */
} count_job;

static void *start(void *context, unsigned threads)
{
    const count_job *job = context;
    hayrake_scanner *scanner = cli_scanner_new(job->matcher, 0, threads);
    cli_check(hayrake_begin_count(scanner, cli_mode(HAYRAKE_ALL)));
    return scanner;
}

static void search(void *scanner, cli_input *input, cli_output *out)
{
    (void)out;
    cli_scan_input(scanner, input);
}

static void finish(void *scanner, void *context)
{
    count_job *job = context;
    size_t patterns = hayrake_pattern_count(job->matcher);
    uint64_t *counts = cli_allocate(patterns, sizeof *counts);
    cli_check(hayrake_take_counts(scanner, counts, NULL));
    hayrake_scanner_free(scanner);
    for (size_t i = 0; job->counts && i < patterns; i++)
        counts[i] += job->counts[i];
    free(job->counts);
    job->counts = counts;
}

static void put_one_number(const char *key, uint64_t number)
{
    if (cli_json())
        cli_printf(cli_stdout, "{\"%s\":", key);
    cli_put_number(cli_stdout, number);
    cli_put_text(cli_stdout, cli_json() ? "}\n" : "\n");
}

static void print(count_tally *tally, uint64_t matches)
{
    if (total) {
        put_one_number("total", matches);
        return;
    }
    if (by_label)
        count_merge_labels(tally);
    if (distinct) {
        put_one_number("distinct", tally->length);
        return;
    }
    if (top != CLI_NOT_GIVEN)
        count_keep_top(tally, top);
    if (cli_for_people())
        count_print_bars(cli_stdout, tally, cli_color());
    else
        count_print_records(cli_stdout, tally, cli_json());
}

static int execute(cli_texts operands)
{
    if (total + distinct + (zeros || top != CLI_NOT_GIVEN) > 1) {
        cli_error("--%s prints one number, so it does not go with --%s",
                  total ? "total" : "distinct",
                  total && distinct ? "distinct"
                  : zeros           ? "zeros"
                                    : "top");
        return CLI_EXIT_ERROR;
    }
    cli_patterns *patterns = cli_patterns_load(0);
    count_job job = {.matcher = patterns->matcher};
    cli_search_inputs(&(cli_search){.context = &job,
                                    .input_flags = CLI_DECOMPRESS | CLI_DECODE | CLI_MAY_BE_OUTPUT,
                                    .splits = true,
                                    .start = start,
                                    .search = search,
                                    .finish = finish},
                      operands);

    count_tally tally = {.patterns = patterns};
    size_t capacity = 0, pattern_count = hayrake_pattern_count(job.matcher);
    uint64_t matches = 0;
    for (uint32_t pattern = 0; pattern < pattern_count; pattern++) {
        uint64_t count = job.counts ? job.counts[pattern] : 0;
        matches += count;
        if (count > 0 || (zeros && cli_pattern_lives(patterns, pattern))) {
            tally.rows = cli_grow(tally.rows, &capacity, tally.length + 1, sizeof *tally.rows);
            tally.rows[tally.length++] = (count_row){count, pattern};
        }
    }
    /* If no input could be opened, a count of zero would be a claim about nothing. */
    if (job.counts || !cli_failed())
        print(&tally, matches);
    free(tally.rows);
    free(job.counts);
    cli_patterns_free(patterns);
    return matches > 0 ? CLI_EXIT_OK : CLI_EXIT_NO_MATCH;
}

const cli_command cli_count_command = {
    .name = "count",
    .summary = "count the matches of each pattern",
    .operands = "[PATH...]",
    .description =
        "Prints COUNT, PATTERN and any LABEL for each pattern found, separated by TABs, in the "
        "order of the list. The counts are sums over all inputs, and the mode is all unless --mode "
        "says otherwise. On a terminal each count has a bar beside it.",
    .groups =
        (const cli_option_group *const[]){CLI_PATTERN_GROUPS, &cli_mode_options, &cli_input_options,
                                          &cli_decode_options, &output_options, &cli_json_options,
                                          &cli_color_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake count --top 10 -f words.txt story.txt", "the ten most frequent of a list"},
            {"hayrake count --by-label -f topics.tsv articles", "one sum for each label"},
            {"hayrake count --total -e ERROR app.log.gz", "one number, from a compressed file"},
            {0},
        },
    .execute = execute,
};
