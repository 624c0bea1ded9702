/* FASTA and FASTQ: the records, their copy and the error are the same wherever the input is cut. */
#include "commands/dna/parser.h"
#include "support/require.h"

#include <inttypes.h>

static void log_record(cli_output *log, const dna_parser *parser)
{
    hl_chunk name = cli_collected(&parser->name);
    hl_chunk letters = cli_collected(parser->letters);
    REQUIRE(name.length > 0 && !hl_holds(name, ' ') && !hl_holds(letters, '\n'));
    cli_put(log, name.bytes, name.length);
    cli_put_char(log, ' ');
    cli_put(log, letters.bytes, letters.length);
    cli_printf(log, " %zu\n", cli_output_length(parser->copy));
    cli_clear(parser->letters);
}

static cli_output parse(hl_chunk input, size_t chunk_size)
{
    cli_output log = {0};
    cli_output letters = {0};
    cli_output copy = {0};
    dna_parser parser = {&letters, .copy = &copy};
    hl_chunk rest = input;
    for (dna_event event; (event = dna_parse(&parser)) <= DNA_RECORD_ENDED;) {
        if (event == DNA_RECORD_ENDED) {
            log_record(&log, &parser);
        } else {
            dna_give_chunk(&parser, hl_first(rest, chunk_size));
            rest = hl_after(rest, hl_first(rest, chunk_size).length);
        }
    }
    cli_printf(&log, "%" PRIu64 ": %s", parser.error_line, parser.error ? parser.error : "");
    if (!parser.error && input.length > 0 && input.bytes[0] == parser.marker)
        REQUIRE(hl_same(cli_collected(&copy), input));
    dna_parser_free(&parser);
    cli_output_free(&letters);
    cli_output_free(&copy);
    return log;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hl_chunk input = {(const char *)data, size};
    cli_output whole = parse(input, size);
    for (size_t chunk_size = 1; chunk_size < 64; chunk_size *= 7) {
        cli_output cut = parse(input, chunk_size);
        REQUIRE(hl_same(cli_collected(&cut), cli_collected(&whole)));
        cli_output_free(&cut);
    }
    cli_output_free(&whole);
    return 0;
}
