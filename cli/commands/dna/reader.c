#include "commands/dna/reader.h"

#include <inttypes.h>
#include <stdlib.h>

/* With its names and lines: larger compresses a little better, smaller stays in the cache. */
enum { BATCH_BYTES = 1 << 20 };

size_t dna_batch_bytes(const dna_batch *batch)
{
    return batch->count * sizeof(dna_record) + cli_output_length(&batch->names) +
           cli_output_length(&batch->letters) + cli_output_length(&batch->lines);
}

void dna_batch_free(dna_batch *batch)
{
    free(batch->records);
    cli_output_free(&batch->names);
    cli_output_free(&batch->letters);
    cli_output_free(&batch->lines);
    *batch = (dna_batch){0};
}

/* ---- Records --------------------------------------------------------------------------------- */

static void add_record(dna_batch *batch, dna_record record, const dna_parser *parser)
{
    record.name = cli_output_length(&batch->names);
    record.name_length = cli_output_length(&parser->name);
    record.lines_end = cli_output_length(&batch->lines);
    cli_put(&batch->names, parser->name.start, record.name_length);
    if (batch->count == batch->capacity)
        batch->records =
            cli_grow(batch->records, &batch->capacity, batch->count + 1, sizeof record);
    batch->records[batch->count++] = record;
}

/* A part must be far longer than its overlap, or the same letters would be searched many times. */
static bool should_cut(const dna_reading *how, const dna_record *record)
{
    return !how->keeps_whole && record->letters + record->length >= how->batch_letters &&
           record->length > 4 * (how->behind + how->ahead);
}

static void cut_record(dna_reader *reader, const dna_batch *batch, dna_record *record)
{
    size_t overlap = reader->how.behind + reader->how.ahead;
    uint64_t end = record->offset + record->length;
    record->to = end - reader->how.ahead;
    reader->next_part = (dna_record){.offset = end - overlap, .from = record->to};
    cli_put(&reader->overlap, batch->letters.cursor - overlap, overlap);
}

/* Adds the next record of an input, or a part of it, which gives DNA_NEEDS_CHUNK. */
static dna_event read_record(dna_reader *reader, size_t index, dna_batch *batch)
{
    dna_parser *parser = &reader->parsers[index];
    parser->letters = &batch->letters;
    parser->copy = reader->how.keeps_lines ? &batch->lines : NULL;
    dna_record record = reader->next_part;
    record.letters = cli_output_length(&batch->letters);
    record.to = UINT64_MAX;
    if (record.from > 0) {
        cli_put(&batch->letters, reader->overlap.start, cli_output_length(&reader->overlap));
        cli_clear(&reader->overlap);
        reader->next_part = (dna_record){0};
    }
    dna_event event;
    for (hl_chunk chunk;; dna_give_chunk(parser, chunk)) {
        event = dna_parse(parser);
        record.length = cli_output_length(&batch->letters) - record.letters;
        if (event != DNA_NEEDS_CHUNK || should_cut(&reader->how, &record))
            break;
        if (!cli_input_read(reader->inputs[index], &chunk) && reader->inputs[index]->error) {
            event = DNA_MALFORMED;
            break;
        }
    }
    if (event == DNA_NEEDS_CHUNK)
        cut_record(reader, batch, &record);
    bool is_given = event == DNA_MALFORMED
                        ? record.length > 0 && !reader->how.keeps_whole && !parser->protein
                        : event != DNA_INPUT_ENDED;
    if (is_given)
        add_record(batch, record, parser);
    return event;
}

/* ---- Pairs ----------------------------------------------------------------------------------- */

/* Their names are equal but for an ending such as /1 and /2, .1 and .2, or _R1 and _R2. */
static bool are_mates(hl_chunk a, hl_chunk b)
{
    if (hl_same(a, b))
        return true;
    hl_chunk stem = hl_first(a, a.length - 1);
    if (a.length != b.length || !hl_same(stem, hl_first(b, stem.length)))
        return false;
    /* After a slash there may be a 3 or a 4, where the reads of the indexes are numbered too. */
    char highest = hl_ends_with(stem, "/") ? '4' : '2';
    stem.length -= hl_ends_with(stem, "R");
    char first = a.bytes[a.length - 1];
    char second = b.bytes[b.length - 1];
    return stem.length > 0 && strchr("/._-:", stem.bytes[stem.length - 1]) && first >= '1' &&
           first <= highest && second >= '1' && second <= highest;
}

static char *describe_lone_record(const dna_reader *reader, size_t index, hl_chunk name)
{
    const char *path = reader->inputs[index]->path;
    uint64_t line = reader->parsers[index].record_line;
    if (!reader->inputs[1])
        return cli_format("%s:%" PRIu64 ": the last record, %.*s, has no mate; --paired with one "
                          "file needs each first mate followed by its second",
                          path, line, HL_EXCERPT(name));
    return cli_format("%s:%" PRIu64 ": the files are out of step: %.*s has no mate, since %s has "
                      "ended; check that both are whole",
                      path, line, HL_EXCERPT(name), reader->inputs[1 - index]->path);
}

static char *describe_strangers(const dna_reader *reader, uint64_t first_line, hl_chunk first,
                                hl_chunk second)
{
    size_t other = reader->inputs[1] != NULL;
    return cli_format("%s:%" PRIu64 ": the names are out of step: %.*s is not the mate of %.*s at "
                      "%s:%" PRIu64 "; %s",
                      reader->inputs[other]->path, reader->parsers[other].record_line,
                      HL_EXCERPT(second), HL_EXCERPT(first), reader->inputs[0]->path, first_line,
                      other ? "put the files in step first, as `seqkit pair` does"
                            : "give --paired two files of mates, or one that interleaves them");
}

/* Adds both mates or neither. False at the end, and after an error. */
static bool read_pair(dna_reader *reader, dna_batch *batch)
{
    size_t other = reader->inputs[1] != NULL;
    size_t before = batch->count;
    dna_event first = read_record(reader, 0, batch);
    uint64_t first_line = reader->parsers[0].record_line;
    dna_event second = first == DNA_MALFORMED ? first : read_record(reader, other, batch);
    if (second != DNA_MALFORMED && batch->count > before) {
        hl_chunk name = dna_record_name(batch, &batch->records[before]);
        hl_chunk last = dna_record_name(batch, &batch->records[batch->count - 1]);
        if (first != second)
            reader->error = describe_lone_record(reader, first == DNA_INPUT_ENDED, name);
        else if (!are_mates(name, last))
            reader->error = describe_strangers(reader, first_line, name, last);
        else
            return true;
    }
    batch->count = before;
    return false;
}

/* ---- Batches --------------------------------------------------------------------------------- */

bool dna_read_batch(dna_reader *reader, dna_batch *batch)
{
    batch->count = 0;
    cli_clear(&batch->names);
    cli_clear(&batch->letters);
    cli_clear(&batch->lines);
    while (!reader->ended && cli_output_length(&batch->letters) < reader->how.batch_letters &&
           dna_batch_bytes(batch) < BATCH_BYTES) {
        if (reader->how.paired) {
            reader->ended = !read_pair(reader, batch);
        } else {
            dna_event event = read_record(reader, 0, batch);
            reader->ended = event == DNA_INPUT_ENDED || event == DNA_MALFORMED;
        }
    }
    return batch->count > 0;
}

bool dna_reader_failed(const dna_reader *reader)
{
    return reader->error || reader->parsers[0].error || reader->parsers[1].error;
}

void dna_reader_close(dna_reader *reader)
{
    for (size_t i = 0; i < 2; i++) {
        dna_parser *parser = &reader->parsers[i];
        if (parser->error)
            cli_error("%s:%" PRIu64 ": %s", reader->inputs[i]->path, parser->error_line,
                      parser->error);
        dna_parser_free(parser);
    }
    if (reader->error)
        cli_error("%s", reader->error);
    free(reader->error);
    cli_output_free(&reader->overlap);
}
