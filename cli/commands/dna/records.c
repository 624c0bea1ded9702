#include "commands/dna/records.h"

#include "base/utf8.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* No real name comes near this, and a file without blanks or line ends must not fill the memory. */
enum { LONGEST_NAME = 1 << 20 };

cli_byte_name cli_name_byte(char byte)
{
    cli_byte_name name;
    if (byte >= ' ' && byte <= '~')
        (void)snprintf(name.text, sizeof name.text, "'%c'", byte);
    else
        (void)snprintf(name.text, sizeof name.text, "byte 0x%02x", (uint8_t)byte);
    return name;
}

static void fail_at(cli_records *records, uint64_t line, char *message)
{
    records->error = message;
    records->error_line = line;
}

static void fail(cli_records *records, char *message)
{
    fail_at(records, records->lines + 1, message);
}

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

static void end_record(cli_records *records)
{
    if (records->state != CLI_NO_RECORD)
        records->end(records->context);
    records->state = CLI_NO_RECORD;
}

/* ---- What a line is -------------------------------------------------------------------------- */

static void begin_header(cli_records *records, char marker)
{
    end_record(records);
    records->marker = marker;
    records->state = CLI_IN_SEQUENCE;
    records->line = CLI_LINE_NAME;
    records->record_line = records->lines + 1;
    records->length = records->qualities = 0;
    cli_clear(&records->name);
}

static void expect_header(cli_records *records, char first)
{
    end_record(records);
    if (records->marker)
        fail(records, cli_format("expected the '@' line of the next FASTQ record, not %s",
                                 cli_name_byte(first).text));
    else
        fail(records, cli_format("not FASTA or FASTQ: a record starts with '>' or '@', not %s",
                                 cli_name_byte(first).text));
}

/* `first` is the line's first byte that is not blank. */
static void classify_line(cli_records *records, char first)
{
    bool fastq = records->marker == '@';
    if (records->state == CLI_IN_QUALITIES) {
        records->line = CLI_LINE_QUALITIES;
    } else if (fastq && records->state == CLI_IN_SEQUENCE) {
        records->line = first == '+' ? CLI_LINE_IGNORED : CLI_LINE_SEQUENCE;
        if (first == '+')
            records->state = CLI_IN_QUALITIES;
        else if (first == '@')
            fail(records, cli_format("the FASTQ record of line %" PRIu64 " has no '+' line",
                                     records->record_line));
    } else if (records->marker ? first == records->marker : first == '>' || first == '@') {
        begin_header(records, first);
    } else if (!fastq && (first == ';' || first == '#')) {
        records->line = CLI_LINE_IGNORED;
    } else if (records->state == CLI_IN_SEQUENCE) {
        records->line = CLI_LINE_SEQUENCE;
    } else {
        expect_header(records, first);
    }
}

/* ---- Pieces of lines ------------------------------------------------------------------------- */

static void read_name(cli_records *records, const char *at, const char *end)
{
    while (cli_output_length(&records->name) == 0 && at < end && is_blank(*at))
        at++;
    const char *start = at;
    while (at < end && !is_blank(*at))
        at++;
    cli_put(&records->name, start, (size_t)(at - start));
    if (at < end)
        records->line = CLI_LINE_DESCRIPTION;
    if (cli_output_length(&records->name) > LONGEST_NAME)
        fail(records, cli_format("the record's name is longer than the limit of 1 MiB"));
}

/* Whether there is a word's worth of bytes and all of them, with the bits of `folding` set, lie in
 * the ASCII range [low, high]. */
static inline bool all_within(const char *at, const char *end, uint8_t folding, uint8_t low,
                              uint8_t high)
{
    const uint64_t ones = 0x0101010101010101;
    uint64_t word;
    uint64_t outside = 0; /* in the top bit of each byte */
    if (end - at < (ptrdiff_t)sizeof word)
        return false;
    for (ptrdiff_t left = end - at; left > 0; left -= 8) {
        memcpy(&word, end - (left < 8 ? 8 : left), sizeof word);
        word |= folding * ones;
        outside |= word | (word - low * ones) | (word + (0x7fU - high) * ones);
    }
    return (outside & 0x80 * ones) == 0;
}

static void pass_letters(cli_records *records, const char *start, const char *end)
{
    records->length += (uint64_t)(end - start);
    if (end > start)
        records->letters(records->context, (cli_chunk){start, (size_t)(end - start)});
}

static void read_sequence(cli_records *records, const char *start, const char *end)
{
    const char *at = all_within(start, end, 0x20, 'a', 'z') ? end : start;
    for (; at < end; at++) {
        if (cli_is_letter(*at) || *at == '-' || *at == '.' || *at == '*')
            continue;
        pass_letters(records, start, at);
        start = at + 1;
        if (!is_blank(*at)) {
            fail(records, cli_format("%s does not belong in a sequence", cli_name_byte(*at).text));
            return;
        }
    }
    pass_letters(records, start, end);
}

static void read_qualities(cli_records *records, const char *at, const char *end)
{
    if (all_within(at, end, 0, '!', '~')) {
        records->qualities += (uint64_t)(end - at);
        return;
    }
    for (; at < end && !records->error; at++) {
        if (*at >= '!' && *at <= '~')
            records->qualities++;
        else if (!is_blank(*at))
            fail(records, cli_format("%s is not a quality", cli_name_byte(*at).text));
    }
}

static void read_piece(cli_records *records, const char *at, const char *end)
{
    if (records->line == CLI_LINE_UNKNOWN) {
        while (at < end && is_blank(*at))
            at++;
        if (at == end)
            return;
        classify_line(records, *at);
        at += records->line == CLI_LINE_NAME;
    }
    if (records->error)
        return;
    if (records->line == CLI_LINE_SEQUENCE)
        read_sequence(records, at, end);
    else if (records->line == CLI_LINE_QUALITIES)
        read_qualities(records, at, end);
    else if (records->line == CLI_LINE_NAME)
        read_name(records, at, end);
}

static bool in_header(const cli_records *records)
{
    return records->line == CLI_LINE_NAME || records->line == CLI_LINE_DESCRIPTION;
}

static void fail_qualities(cli_records *records, uint64_t line, const char *fault)
{
    fail_at(records, line,
            cli_format("the FASTQ record of line %" PRIu64 " %s: it has %" PRIu64
                       " bases and %" PRIu64 " qualities",
                       records->record_line, fault, records->length, records->qualities));
}

static void end_line(cli_records *records)
{
    if (in_header(records)) {
        cli_chunk name = {records->name.start, cli_output_length(&records->name)};
        if (name.length == 0)
            fail(records, cli_format("the record has no name after its '%c'", records->marker));
        else
            records->begin(records->context, name);
    } else if (records->state == CLI_IN_QUALITIES && records->qualities > records->length) {
        fail_qualities(records, records->lines + 1, "is malformed");
    } else if (records->state == CLI_IN_QUALITIES && records->qualities == records->length) {
        records->state = CLI_RECORD_READ;
    }
    records->line = CLI_LINE_UNKNOWN;
    records->lines++;
}

/* ---- Lines ----------------------------------------------------------------------------------- */

static const char *find(const char *at, const char *end, char byte)
{
    const char *found = memchr(at, byte, (size_t)(end - at));
    return found ? found : end;
}

static void copy(cli_records *records, const char *start, const char *end)
{
    if (records->copy && records->state != CLI_NO_RECORD)
        cli_put(records->copy, start, (size_t)(end - start));
}

static const char *skip_mark(cli_records *records, const char *at, const char *end)
{
    static const char MARK[] = "\xef\xbb\xbf";
    for (; at < end && records->marked < strlen(MARK); at++, records->marked++) {
        if (*at != MARK[records->marked]) {
            records->marked = strlen(MARK);
            break;
        }
    }
    return at;
}

bool cli_records_feed(cli_records *records, cli_chunk chunk)
{
    if (chunk.length == 0)
        return !records->error;
    const char *end = chunk.bytes + chunk.length;
    const char *at = skip_mark(records, chunk.bytes, end);
    /* Each is searched for again only once it is passed: most files have just one of them. */
    const char *feed = find(at, end, '\n');
    const char *carriage = find(at, end, '\r');
    while (at < end && !records->error) {
        if (records->after_return && *at == '\n') {
            copy(records, at, at + 1);
            at++;
        }
        feed = feed < at ? find(at, end, '\n') : feed;
        carriage = carriage < at ? find(at, end, '\r') : carriage;
        const char *stop = feed < carriage ? feed : carriage;
        bool ends = stop < end;
        read_piece(records, at, stop);
        copy(records, at, stop + ends);
        if (ends && !records->error)
            end_line(records);
        records->after_return = ends && stop == carriage;
        at = stop + ends;
    }
    return !records->error;
}

bool cli_records_finish(cli_records *records)
{
    if (records->error)
        return false;
    if (in_header(records))
        fail(records, cli_format("the record is cut off in its header"));
    else if (records->line != CLI_LINE_UNKNOWN)
        end_line(records);
    if (records->error)
        return false;
    if (records->state == CLI_IN_QUALITIES ||
        (records->state == CLI_IN_SEQUENCE && records->marker == '@'))
        fail_qualities(records, records->lines, "is cut off");
    else
        end_record(records);
    return !records->error;
}

void cli_records_free(cli_records *records)
{
    cli_output_free(&records->name);
    free(records->error);
}
