/* Parses FASTA and FASTQ from chunks that may be cut anywhere. It holds only a record's name. */
#ifndef CLI_RECORDS_H
#define CLI_RECORDS_H

#include "output/output.h"

typedef struct {
    /* The caller sets these, and leaves the rest zero. */
    void (*begin)(void *context, cli_chunk name);
    void (*letters)(void *context, cli_chunk letters); /* the next piece of the sequence */
    void (*end)(void *context);                        /* only for a record that is whole */
    void *context;
    cli_output *copy; /* if set, has had all of a record's lines, as they are, by its `end` */

    uint64_t lines;       /* that have ended: the current one is lines + 1 */
    uint64_t record_line; /* where the current record starts */
    char *error;          /* what is wrong with line `error_line`, or NULL */
    uint64_t error_line;

    char marker; /* '>' or '@', from the first record */
    enum { CLI_NO_RECORD, CLI_IN_SEQUENCE, CLI_IN_QUALITIES, CLI_RECORD_READ } state;
    enum {
        CLI_LINE_UNKNOWN,
        CLI_LINE_NAME,
        CLI_LINE_DESCRIPTION, /* the rest of a header */
        CLI_LINE_SEQUENCE,
        CLI_LINE_QUALITIES,
        CLI_LINE_IGNORED
    } line;
    size_t marked;     /* how much of a byte-order mark has been looked for */
    bool after_return; /* a line feed now would belong to the last line's end */
    uint64_t length, qualities;
    cli_output name;
} cli_records;

/* Both are false after an error. */
bool cli_records_feed(cli_records *records, cli_chunk chunk);
bool cli_records_finish(cli_records *records);

void cli_records_free(cli_records *records);

/* How a message shows one byte of a file. */
typedef struct {
    char text[12];
} cli_byte_name;
cli_byte_name cli_name_byte(char byte);

#endif
