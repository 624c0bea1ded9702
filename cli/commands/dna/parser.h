/* Parses FASTA and FASTQ, a record at a time, from chunks that may be cut anywhere. */
#ifndef DNA_PARSER_H
#define DNA_PARSER_H

#include "output/output.h"

enum { DNA_PROBED_LETTERS = 48 }; /* of a record: enough to tell a protein */

typedef struct {
    /* The caller sets these, which it may change at any time, and leaves the rest zero. */
    cli_output *letters; /* gets the sequences */
    cli_output *copy;    /* if set, gets the records' lines as they are */

    cli_output name;      /* of the current record; whole once that has a letter or has ended */
    uint64_t record_line; /* where that starts */
    char *error;          /* what is wrong with line `error_line`, or NULL */
    uint64_t error_line;
    bool protein; /* that is the error */
    char marker;  /* '>' or '@', from the first record */

    const char *at, *end;        /* what is left of the chunk */
    const char *feed, *carriage; /* the next of each in it, or `end` */
    bool last;                   /* there is no further chunk */
    uint64_t lines;              /* that have ended: the current one is lines + 1 */
    enum { DNA_NO_RECORD, DNA_IN_SEQUENCE, DNA_IN_QUALITIES, DNA_RECORD_READ } state;
    enum {
        DNA_LINE_UNKNOWN,
        DNA_LINE_NAME,
        DNA_LINE_DESCRIPTION, /* the rest of a header */
        DNA_LINE_SEQUENCE,
        DNA_LINE_QUALITIES,
        DNA_LINE_IGNORED
    } line;
    size_t marked;     /* how much of a byte-order mark has been looked for */
    bool after_return; /* a line feed now would belong to the last line's end */
    uint64_t length, qualities;
    cli_output indent; /* blanks for the copy, until it is known which record their line is in */
    bool probing;      /* `probe` is collecting the record's first letters */
    char probe[DNA_PROBED_LETTERS];
} dna_parser;

typedef enum { DNA_NEEDS_CHUNK, DNA_RECORD_ENDED, DNA_INPUT_ENDED, DNA_MALFORMED } dna_event;

/* Goes on until one of those happens. */
dna_event dna_parse(dna_parser *parser);

/* The answer to DNA_NEEDS_CHUNK. An empty one ends the input. It must last until the next. */
void dna_give_chunk(dna_parser *parser, hl_chunk chunk);

void dna_parser_free(dna_parser *parser);

#endif
