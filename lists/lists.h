/* The reader of pattern lists, as people and programs save them: bytes in, rows and coded notices
 * out. The command, Python and JavaScript share it. It needs only the C library and hayrake.h,
 * keeps no global state, and never prints or exits. This header is all that a front end needs:
 *
 *     hl_list list;
 *     if (hl_read(&list, "words.csv", bytes, &options, &front_end) &&
 *         hl_compile(&list, &matcher_options, &matcher))
 *         show(list.file.warnings, list.file.warning_count);
 *     else
 *         raise(&list.file.error);
 *     hl_free(&list);
 *
 * A function that returns false has left the reason in the file's `error`. */
#ifndef HL_LISTS_H
#define HL_LISTS_H

#include "chunk.h"

#include <hayrake.h>

/* Twice the limit on patterns, for hexadecimal; it also keeps line numbers in 32 bits. */
#define HL_MAX_FILE_BYTES (UINT32_MAX - 1)

/* ---- Notices --------------------------------------------------------------------------------- */

typedef enum {
    HL_NONE,
    HL_MEMORY,   /* it ran out */
    HL_LIMIT,    /* the list, or a pattern, is too large */
    HL_OPTION,   /* an option has a bad value */
    HL_FOREIGN,  /* another kind of file */
    HL_ENCODING, /* not UTF-8, or not what the option says */
    HL_SYNTAX,   /* malformed CSV, JSON or hexadecimal, or a damaged workbook */
    HL_FORMAT,   /* it looks like another format than it is read as */
    HL_COMMENTS, /* lines that look like comments are read as patterns */
    HL_HEADER,   /* doubt about where the data starts */
    HL_COLUMN,   /* a column, key or sheet is missing, or in doubt */
    HL_VALUES,   /* a field seems to hold several values */
    HL_RULE,     /* an unknown rule, or rules that are not read as such */
    HL_PATTERN,  /* a row is skipped, or will not match what it seems to */
    HL_EMPTY     /* there are no patterns */
} hl_code;

/* "memory", "limit" and so on. */
const char *hl_code_name(hl_code code);

typedef struct {
    hl_code code;
    uint32_t line; /* from 1; 0 if it concerns the whole file */
    /* The cause and the way out, without the file and the line. It may quote bytes of the list
     * that are control characters or not UTF-8. */
    char message[504];
} hl_notice;

/* ---- What a front end supplies --------------------------------------------------------------- */

/* Bytes from malloc. All zero is empty. */
typedef struct {
    char *bytes;
    size_t length, capacity;
} hl_buffer;

/* Returns room for `length` more bytes, which the caller then adds to the buffer's length; or NULL
 * if there is no memory. */
char *hl_reserve(hl_buffer *buffer, size_t length);
bool hl_append(hl_buffer *buffer, hl_chunk bytes);

/* One encoding under two names. One that the WHATWG Encoding Standard lacks, such as "UTF-32LE"
 * or "cp437", has the same name twice. */
typedef struct {
    const char *standard; /* as that standard and TextDecoder call it: "Shift_JIS" */
    const char *codec;    /* as iconv and Python call the closest that they have: "CP932" */
} hl_encoding;

typedef enum { HL_DONE, HL_INVALID, HL_UNSUPPORTED, HL_NO_MEMORY } hl_outcome;

typedef struct {
    /* How notices spell an option. They call it by its field in hl_options, or "verbatim" or
     * "normalize", unless `names` has another: pairs of that name and the front end's, then NULL.
     *
     *                   a name           assign   quote   on         gives
     *     the command   "--list-format"  " "      ""      ""         --list-format csv
     *     Python                         "="      "\""    "=True"    format="csv", comments=True
     *     JavaScript    "labelColumn"    ": "     "\""    ": true"   labelColumn: 2
     *
     * `also` stands between two options that go together: " " or ", ". */
    const char *const *names;
    const char *assign, *quote, *on, *also;

    /* Appends the UTF-8 form of `source`, in which U+FEFF is an ordinary character. If the result
     * is HL_INVALID, it should have appended what precedes the fault: that gives the line. */
    hl_outcome (*decode)(void *context, hl_encoding encoding, hl_chunk source, hl_buffer *utf8);

    /* Unpacks raw deflate data, which must give exactly `length` bytes; for workbooks. */
    hl_outcome (*inflate)(void *context, hl_chunk source, char *bytes, size_t length);

    void *context;
} hl_front_end;

/* ---- Options --------------------------------------------------------------------------------- */

typedef enum {
    HL_TIDY,     /* labels, trimming and merging; the text must be Unicode */
    HL_VERBATIM, /* each non-empty line as it is */
    HL_GREP      /* verbatim, apart from a byte-order mark and CRLF */
} hl_style;

typedef enum { HL_AUTO, HL_LINES, HL_CSV, HL_JSON, HL_TSV, HL_JSONL, HL_XLSX } hl_format;

/* The names of the formats after HL_AUTO, in their order. */
#define HL_FORMAT_NAMES "lines|csv|json|tsv|jsonl|xlsx"

const char *hl_format_name(hl_format format);
hl_format hl_format_named(hl_chunk name); /* HL_AUTO if there is none such */

/* The format that the extension of `path` stands for, as in words.csv or words.csv.gz. */
hl_format hl_format_of(const char *path);

/* All zero is the usual reading. The reader checks the values. */
typedef struct {
    hl_style style;
    hl_format format; /* automatic: by the file's extension; a workbook is told by its content */
    bool hex;
    bool comments;     /* skip the lines that start with # */
    bool stars;        /* cat is a whole word, cat* starts one, *cat ends one, *cat* is anywhere */
    bool keep_repeats; /* in the tidy style; the others always do */
    bool replacing;    /* the labels are replacements, so one with several values gets a warning */
    bool header_given; /* whether `header` settles where a table starts */
    uint64_t header;   /* the line with the names of the columns; 0 for none */
    const char *encoding;
    const char *comment_prefix; /* in place of #; it implies `comments` */

    /* Each is a name, or a number from 1. A `column` such as "2-" takes the later ones too. */
    const char *column, *label_column, *rule_column, *sheet;

    /* Each is one character, a few signs such as "=>", or "tab", "space" or "newline". The last two
     * options may be "none", which only silences the warning about such fields. */
    const char *separator;   /* between the fields of a row */
    const char *split;       /* between several patterns in one field */
    const char *split_label; /* between several values of a label, of which the first counts */

    /* For a caller that chooses the columns by itself: a table (see table.h) is moved here, header
     * and all, and gives no rows. */
    struct hl_table *cells;
} hl_options;

/* Whether an option says how to read rows, which the styles other than tidy then do too. */
bool hl_asks_for_rows(const hl_options *options);

/* ---- Reading --------------------------------------------------------------------------------- */

/* A whole file in memory, and the notices about it. */
typedef struct {
    const char *path; /* not copied */
    char *bytes;      /* from malloc: the file, or its UTF-8 form once decoded */
    size_t length;
    const hl_front_end *front_end;
    char encoding[32]; /* what it was converted from; empty if it was not */
    bool marked;       /* a byte-order mark was removed */
    bool decoded;
    hl_notice error; /* the first; its code is HL_NONE if there is none */
    hl_notice *warnings;
    size_t warning_count;
    struct hl_block *kept; /* bytes of rows that the file does not hold as they are */
} hl_file;

/* Byte strings, laid out as hayrake_compile takes them. */
typedef struct {
    const char **items;
    size_t *lengths;
} hl_column;

/* What reading changed, in rows. */
typedef struct {
    size_t blank, comments, headings, trimmed, commas, merged, folded;
} hl_changes;

typedef struct {
    size_t count;
    hl_column patterns;
    hl_column labels;    /* NULL arrays if no row has one; a NULL item for a row without */
    hl_column spellings; /* with `hex`, the patterns as written; otherwise NULL arrays */
    uint32_t *rules;     /* as in hayrake_options; NULL if no row has any */
    uint32_t *lines;     /* from 1; in a workbook, the sheet's rows */
    hl_changes changes;
    hl_format format; /* as it was read */
    bool tidy;        /* the patterns are text that was read in that style */
    hl_file file;     /* holds the bytes of the rows */
    size_t capacity;
    uint64_t total_bytes; /* of all the rows ever added */
} hl_list;

/* Reads a copy of `bytes`, which the caller has decompressed. `path` gives the format; it may be
 * "". It and `front_end` must outlive the list, which must be freed whatever the result. */
bool hl_read(hl_list *list, const char *path, hl_chunk bytes, const hl_options *options,
             const hl_front_end *front_end);

/* The same for a list that serves the lists of patterns, as allowed phrases and patterns to remove
 * do, given the options of those. It need not have their format or columns: it is read by these
 * only where it fits them. */
bool hl_read_side_list(hl_list *list, const char *path, hl_chunk bytes, const hl_options *options,
                       const hl_front_end *front_end);

/* As hl_read without a copy, for a list that is zero but for the first four fields of its file. */
bool hl_parse(hl_list *list, const hl_options *options);

/* The warning that `replacing` would have given, for a front end that learns of it later. */
void hl_warn_of_several_labels(hl_list *list, bool replacing);

/* Frees the rows, their bytes and the warnings. What describes the list stays. */
void hl_free(hl_list *list);

/* ---- Rules, for a front end's own patterns too ----------------------------------------------- */

/* Adds to `*rules` those that `names` has, parted by blanks or commas. Returns the first name that
 * is no rule, or an empty chunk. */
hl_chunk hl_parse_rules(hl_chunk names, uint32_t *rules);

/* Takes the first rule off `*rules` and returns its name; NULL if there is none. */
const char *hl_take_rule_name(uint32_t *rules);

/* Takes the stars off the ends of a pattern, and returns the rules that they stand for. */
uint32_t hl_take_stars(hl_chunk *pattern);

/* ---- From rows to a matcher ------------------------------------------------------------------ */

/* Builds the matcher of the rows, with their labels and rules, under `options`. Rows that those
 * reduce to nothing are first dropped from the list with a warning, so ids are rows afterwards. */
bool hl_compile(hl_list *list, const hayrake_options *options, hayrake_matcher **matcher);

/* Its three steps, for a front end that joins lists or builds by itself: the warnings about rows
 * that will not match what they seem to, the dropping, and the build alone. */
void hl_warn_of_surprises(hl_list *list, const hayrake_options *options);
bool hl_drop_folded(hl_list *list, const hayrake_options *options);
hayrake_status hl_compile_rows(const hl_list *list, hayrake_options options,
                               hayrake_matcher **matcher, hayrake_error *error);

#endif
