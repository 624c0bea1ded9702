/* FASTA and FASTQ: the records, their copy and the error are the same wherever the input is cut. */
#include "commands/dna/records.h"
#include "support/require.h"

#include <inttypes.h>

static void on_name(void *log, cli_chunk name)
{
    REQUIRE(name.length > 0 && !memchr(name.bytes, ' ', name.length));
    cli_put_char(log, '<');
    cli_put(log, name.bytes, name.length);
    cli_put_char(log, ' ');
}

static void on_letters(void *log, cli_chunk letters)
{
    REQUIRE(letters.length > 0 && !memchr(letters.bytes, '\n', letters.length));
    cli_put(log, letters.bytes, letters.length);
}

static void on_end(void *log)
{
    cli_put_char(log, '>');
}

static cli_output parse(const char *bytes, size_t length, size_t chunk_size)
{
    cli_output log = {0};
    cli_output copy = {0};
    cli_records records = {on_name, on_letters, on_end, &log, .copy = &copy};
    for (size_t at = 0; at < length; at += chunk_size) {
        size_t taken = length - at < chunk_size ? length - at : chunk_size;
        cli_records_feed(&records, (cli_chunk){bytes + at, taken});
    }
    bool good = cli_records_finish(&records);
    cli_printf(&log, "%" PRIu64 ": %s", records.error_line, good ? "" : records.error);
    if (good && length > 0 && bytes[0] == records.marker)
        REQUIRE(cli_output_length(&copy) == length && memcmp(copy.start, bytes, length) == 0);
    cli_records_free(&records);
    cli_output_free(&copy);
    return log;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    cli_output whole = parse((const char *)data, size, size);
    for (size_t chunk_size = 1; chunk_size < 64; chunk_size *= 7) {
        cli_output cut = parse((const char *)data, size, chunk_size);
        REQUIRE(cli_output_length(&cut) == cli_output_length(&whole));
        REQUIRE(memcmp(cut.start, whole.start, cli_output_length(&whole)) == 0);
        cli_output_free(&cut);
    }
    cli_output_free(&whole);
    return 0;
}
