/* Reads records in *batches*, each of which one thread then searches. The two mates of a pair
 * follow each other in one batch, whether they come from two files or from one.
 *
 * A long record is cut into *parts* that overlap, where the job allows that. If a site depends on 3
 * letters before its start and 20 after, a part that holds [0, 1000) answers for the starts [0,
 * 980), and the next holds the letters from 977 on. */
#ifndef DNA_READER_H
#define DNA_READER_H

#include "commands/dna/parser.h"
#include "input/input.h"

/* A record, or a part of one. */
typedef struct {
    size_t name, name_length; /* in the batch's `names` */
    size_t letters, length;   /* in its `letters` */
    size_t lines_end;         /* in its `lines` */
    uint64_t offset;          /* of those letters in the record */
    uint64_t from, to;        /* the starts in the record that it answers for */
} dna_record;

/* Starts as {0}. */
typedef struct {
    dna_record *records;
    size_t count, capacity;
    cli_output names, letters, lines;
} dna_batch;

typedef struct {
    bool paired;
    bool keeps_lines;
    bool keeps_whole;     /* no record is cut into parts, and none that is malformed is given */
    size_t behind, ahead; /* the letters that a site depends on, either side of its start */
    size_t batch_letters; /* a batch ends soon after this many */
} dna_reading;

typedef struct {
    /* The caller sets these two, and leaves the rest zero. */
    dna_reading how;
    cli_input *inputs[2]; /* the second is NULL unless it holds the second mates */

    dna_parser parsers[2];
    char *error; /* of the pairing */
    bool ended;
    dna_record next_part; /* if its `from` is not 0 */
    cli_output overlap;   /* the letters that it begins with */
} dna_reader;

/* Fills the batch anew. False if there was nothing left, or an error had ended the reading. */
bool dna_read_batch(dna_reader *reader, dna_batch *batch);

bool dna_reader_failed(const dna_reader *reader);

/* Reports a fault of the records; those of the inputs are left to cli_input_close. */
void dna_reader_close(dna_reader *reader);

static inline hl_chunk dna_record_name(const dna_batch *batch, const dna_record *record)
{
    return (hl_chunk){batch->names.start + record->name, record->name_length};
}

size_t dna_batch_bytes(const dna_batch *batch);

/* Leaves it as {0}. */
void dna_batch_free(dna_batch *batch);

#endif
