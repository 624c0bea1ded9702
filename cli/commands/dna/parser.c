#include "commands/dna/parser.h"

#include "base/lines.h"
#include "commands/dna/letters.h"
#include "lists/utf8.h"

#include <inttypes.h>
#include <stdlib.h>

/* No real name comes near this, and a file without blanks or line ends must not fill the memory. */
enum { LONGEST_NAME = 1 << 20 };

static void fail_at(dna_parser *parser, uint64_t line, char *message)
{
    if (parser->error) {
        free(message);
        return;
    }
    parser->error = message;
    parser->error_line = line;
}

static void fail(dna_parser *parser, char *message)
{
    fail_at(parser, parser->lines + 1, message);
}

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

/* ---- What a line is -------------------------------------------------------------------------- */

static void begin_header(dna_parser *parser, char marker)
{
    /* Proteins hardly come as FASTQ, and the test would slow the reading of short reads. */
    parser->probing = marker == '>' || !parser->marker;
    parser->marker = marker;
    parser->state = DNA_IN_SEQUENCE;
    parser->line = DNA_LINE_NAME;
    parser->record_line = parser->lines + 1;
    parser->length = parser->qualities = 0;
    cli_clear(&parser->name);
}

static void expect_header(dna_parser *parser, char first)
{
    if (parser->marker)
        fail(parser, cli_format("expected the '@' line of the next FASTQ record, not %s",
                                dna_name_byte(first).text));
    else
        fail(parser, cli_format("not FASTA or FASTQ: a record starts with '>' or '@', not %s",
                                dna_name_byte(first).text));
}

/* Here and below, `first` is the line's first byte that is not blank. */
static bool ends_record(const dna_parser *parser, char first)
{
    return parser->state == DNA_RECORD_READ ||
           (parser->state == DNA_IN_SEQUENCE && parser->marker == '>' && first == '>');
}

static void classify_line(dna_parser *parser, char first)
{
    bool fastq = parser->marker == '@';
    if (parser->state == DNA_IN_QUALITIES) {
        parser->line = DNA_LINE_QUALITIES;
    } else if (fastq && parser->state == DNA_IN_SEQUENCE) {
        parser->line = first == '+' ? DNA_LINE_IGNORED : DNA_LINE_SEQUENCE;
        if (first == '+')
            parser->state = DNA_IN_QUALITIES;
        else if (first == '@')
            fail(parser, cli_format("the FASTQ record of line %" PRIu64 " has no '+' line",
                                    parser->record_line));
    } else if (parser->marker ? first == parser->marker : first == '>' || first == '@') {
        begin_header(parser, first);
    } else if (!fastq && (first == ';' || first == '#')) {
        parser->line = DNA_LINE_IGNORED;
    } else if (parser->state == DNA_IN_SEQUENCE) {
        parser->line = DNA_LINE_SEQUENCE;
    } else {
        expect_header(parser, first);
    }
}

/* ---- Parts of lines -------------------------------------------------------------------------- */

static void read_name(dna_parser *parser, const char *at, const char *end)
{
    while (cli_output_length(&parser->name) == 0 && at < end && is_blank(*at))
        at++;
    const char *start = at;
    while (at < end && !is_blank(*at))
        at++;
    cli_put(&parser->name, start, (size_t)(at - start));
    if (at < end)
        parser->line = DNA_LINE_DESCRIPTION;
    if (cli_output_length(&parser->name) > LONGEST_NAME)
        fail(parser, cli_format("the record's name is longer than the limit of 1 MiB"));
}

/* Whether there are at least eight bytes and all of them, with the bits of `folding` set, lie in
 * the ASCII range [low, high]. */
static inline bool all_within(const char *at, const char *end, uint8_t folding, uint8_t low,
                              uint8_t high)
{
    const uint64_t ones = 0x0101010101010101;
    uint64_t eight;
    uint64_t outside = 0; /* in the top bit of each byte */
    if (end - at < (ptrdiff_t)sizeof eight)
        return false;
    for (ptrdiff_t left = end - at; left > 0; left -= 8) {
        memcpy(&eight, end - (left < 8 ? 8 : left), sizeof eight);
        eight |= folding * ones;
        outside |= eight | (eight - low * ones) | (eight + (0x7fU - high) * ones);
    }
    return (outside & 0x80 * ones) == 0;
}

static void end_probe(dna_parser *parser, size_t length)
{
    parser->probing = false;
    parser->protein = dna_looks_like_protein((hl_chunk){parser->probe, length});
    if (parser->protein)
        fail_at(parser, parser->record_line,
                cli_format("%.*s looks like a protein, and `dna` searches only DNA and RNA; use "
                           "`hayrake find` on proteins with unwrapped lines",
                           HL_EXCERPT(cli_collected(&parser->name))));
}

static void pass_letters(dna_parser *parser, const char *start, const char *end)
{
    hl_chunk letters = {start, (size_t)(end - start)};
    if (parser->probing) {
        size_t held = (size_t)parser->length;
        size_t taken = hl_first(letters, DNA_PROBED_LETTERS - held).length;
        memcpy(parser->probe + held, start, taken);
        if (held + taken == DNA_PROBED_LETTERS)
            end_probe(parser, DNA_PROBED_LETTERS);
    }
    parser->length += letters.length;
    cli_put(parser->letters, start, letters.length);
}

static void read_sequence(dna_parser *parser, const char *start, const char *end)
{
    const char *at = all_within(start, end, 0x20, 'a', 'z') ? end : start;
    for (; at < end; at++) {
        if (hl_is_letter(*at) || *at == '-' || *at == '.' || *at == '*')
            continue;
        pass_letters(parser, start, at);
        start = at + 1;
        if (!is_blank(*at)) {
            fail(parser, cli_format("%s does not belong in a sequence", dna_name_byte(*at).text));
            return;
        }
    }
    pass_letters(parser, start, end);
}

static void read_qualities(dna_parser *parser, const char *at, const char *end)
{
    if (all_within(at, end, 0, '!', '~')) {
        parser->qualities += (uint64_t)(end - at);
        return;
    }
    for (; at < end && !parser->error; at++) {
        if (*at >= '!' && *at <= '~')
            parser->qualities++;
        else if (!is_blank(*at))
            fail(parser, cli_format("%s is not a quality", dna_name_byte(*at).text));
    }
}

/* Reads a line, or what the chunk has of it. False if it must wait, because it ends the record. */
static bool read_part(dna_parser *parser, const char *at, const char *end)
{
    if (parser->line == DNA_LINE_UNKNOWN) {
        while (at < end && is_blank(*at))
            at++;
        if (at == end)
            return true;
        if (ends_record(parser, *at))
            return false;
        classify_line(parser, *at);
        at += parser->line == DNA_LINE_NAME;
    }
    if (parser->line == DNA_LINE_SEQUENCE)
        read_sequence(parser, at, end);
    else if (parser->line == DNA_LINE_QUALITIES)
        read_qualities(parser, at, end);
    else if (parser->line == DNA_LINE_NAME)
        read_name(parser, at, end);
    return true;
}

static bool in_header(const dna_parser *parser)
{
    return parser->line == DNA_LINE_NAME || parser->line == DNA_LINE_DESCRIPTION;
}

static void fail_qualities(dna_parser *parser, uint64_t line, const char *fault)
{
    fail_at(parser, line,
            cli_format("the FASTQ record of line %" PRIu64 " %s: it has %" PRIu64
                       " bases and %" PRIu64 " qualities",
                       parser->record_line, fault, parser->length, parser->qualities));
}

static void end_line(dna_parser *parser)
{
    if (in_header(parser)) {
        if (cli_output_length(&parser->name) == 0)
            fail(parser, cli_format("the record has no name after its '%c'", parser->marker));
    } else if (parser->state == DNA_IN_QUALITIES && parser->qualities > parser->length) {
        fail_qualities(parser, parser->lines + 1, "is malformed");
    } else if (parser->state == DNA_IN_QUALITIES && parser->qualities == parser->length) {
        parser->state = DNA_RECORD_READ;
    }
    parser->line = DNA_LINE_UNKNOWN;
    parser->lines++;
}

/* ---- Lines ----------------------------------------------------------------------------------- */

static void copy(dna_parser *parser, const char *start, const char *end)
{
    if (!parser->copy)
        return;
    if (parser->state != DNA_NO_RECORD) {
        if (cli_output_length(&parser->indent) > 0)
            cli_put(parser->copy, parser->indent.start, cli_output_length(&parser->indent));
        cli_put(parser->copy, start, (size_t)(end - start));
    }
    cli_clear(&parser->indent);
}

static const char *skip_mark(dna_parser *parser, const char *at, const char *end)
{
    static const char MARK[] = "\xef\xbb\xbf";
    for (; at < end && parser->marked < strlen(MARK); at++, parser->marked++) {
        if (*at != MARK[parser->marked]) {
            parser->marked = strlen(MARK);
            break;
        }
    }
    return at;
}

void dna_give_chunk(dna_parser *parser, hl_chunk chunk)
{
    parser->last = chunk.length == 0;
    if (parser->last)
        return;
    parser->end = chunk.bytes + chunk.length;
    parser->at = skip_mark(parser, chunk.bytes, parser->end);
    parser->feed = cli_line_end('\n', parser->at, parser->end);
    parser->carriage = cli_line_end('\r', parser->at, parser->end);
}

static dna_event end_record(dna_parser *parser)
{
    if (parser->probing)
        end_probe(parser, (size_t)parser->length);
    parser->state = DNA_NO_RECORD;
    return parser->error ? DNA_MALFORMED : DNA_RECORD_ENDED;
}

static dna_event end_input(dna_parser *parser)
{
    copy(parser, parser->end, parser->end);
    if (in_header(parser))
        fail(parser, cli_format("the record is cut off in its header"));
    else if (parser->line != DNA_LINE_UNKNOWN)
        end_line(parser);
    if (parser->state == DNA_IN_QUALITIES ||
        (parser->state == DNA_IN_SEQUENCE && parser->marker == '@'))
        fail_qualities(parser, parser->lines, "is cut off");
    if (parser->error)
        return DNA_MALFORMED;
    return parser->state == DNA_NO_RECORD ? DNA_INPUT_ENDED : end_record(parser);
}

dna_event dna_parse(dna_parser *parser)
{
    const char *end = parser->end;
    while (parser->at != end && !parser->error) {
        const char *at = parser->at;
        if (parser->after_return && *at == '\n') {
            copy(parser, at, at + 1);
            parser->at = ++at;
        }
        parser->after_return = false;
        /* Each is searched for again only once it is passed: most files have just one of them. */
        if (parser->feed < at)
            parser->feed = cli_line_end('\n', at, end);
        if (parser->carriage < at)
            parser->carriage = cli_line_end('\r', at, end);
        const char *stop = parser->feed < parser->carriage ? parser->feed : parser->carriage;
        bool ends = stop < end;
        if (!read_part(parser, at, stop))
            return end_record(parser);
        if (ends || parser->line != DNA_LINE_UNKNOWN)
            copy(parser, at, stop + ends);
        else if (parser->copy)
            cli_put(&parser->indent, at, (size_t)(end - at));
        if (ends && !parser->error)
            end_line(parser);
        parser->after_return = ends && stop == parser->carriage;
        parser->at = stop + ends;
    }
    if (parser->error)
        return DNA_MALFORMED;
    return parser->last ? end_input(parser) : DNA_NEEDS_CHUNK;
}

void dna_parser_free(dna_parser *parser)
{
    cli_output_free(&parser->name);
    cli_output_free(&parser->indent);
    free(parser->error);
}
