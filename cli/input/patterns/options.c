#include "input/patterns/options.h"

#include "input/encoding/charset.h"
#include "lists/options.h"
#include "lists/utf8.h"
#include "options/common.h"

static cli_pattern_request request;
static hl_options list;
static bool verbatim, ignore_case, ascii_case, normalize, no_accents, ignore_noise, whole_words;
static bool loose_spaces, ignore_repeats, lookalikes;
static int format_choice = -1;
static uint64_t header = CLI_NOT_GIVEN, max_ignored = CLI_NOT_GIVEN;

static bool add_argument(const char *text, bool is_file)
{
    static size_t capacity;
    request.arguments = cli_grow(request.arguments, &capacity, request.argument_count + 1,
                                 sizeof *request.arguments);
    request.arguments[request.argument_count++] = (cli_pattern_argument){text, is_file};
    return true;
}

bool cli_add_pattern(const char *pattern)
{
    return add_argument(pattern, false);
}

bool cli_add_pattern_file(const char *path)
{
    return add_argument(path, true);
}

static bool set_encoding(const char *name)
{
    list.encoding = name;
    return cli_encoding_check("encoding", name);
}

const cli_option_group cli_pattern_options = {
    "Patterns",
    (const cli_option[]){
        {.letter = 'e',
         .name = "pattern",
         .value = "PATTERN",
         .call = cli_add_pattern,
         .help = "search for PATTERN, as typed; may be repeated"},
        {.letter = 'f',
         .name = "file",
         .value = "FILE",
         .call = cli_add_pattern_file,
         .help = "take patterns from a list or a compiled matcher; may be repeated"},
        {.name = "hex", .flag = &list.hex, .help = "read patterns as hexadecimal"},
        {.name = "verbatim",
         .flag = &verbatim,
         .help = "take each line of a list as it is: no label, trimming or merging"},
        {0},
    },
};

const cli_option_group cli_list_reading_options = {
    "Lists",
    (const cli_option[]){
        {.name = "comments", .flag = &list.comments, .help = "skip the lines that start with #"},
        {.name = "comment-prefix",
         .value = "TEXT",
         .text = &list.comment_prefix,
         .help = "skip the lines that start with TEXT instead"},
        {.name = "encoding",
         .value = "NAME",
         .call = set_encoding,
         .help = "the encoding of lists that are neither UTF-8 nor UTF-16"},
        {.name = "list-format",
         .value = "FORMAT",
         .choices = HL_FORMAT_NAMES,
         .choice = &format_choice,
         .help = "how to read lists, whatever their extension"},
        {.name = "column",
         .value = "COLUMN",
         .text = &list.column,
         .help = "the column of patterns, by name or by number from 1"},
        {.name = "label-column",
         .value = "COLUMN",
         .text = &list.label_column,
         .help = "the column of labels"},
        {.name = "header",
         .value = "LINE",
         .number = &header,
         .help = "the line that names the columns, or 0 if there is none"},
        {.name = "separator",
         .value = "CHAR",
         .text = &list.separator,
         .help = "what parts the columns: a sign, tab, or space for any run of blanks"},
        {.name = "sheet",
         .value = "SHEET",
         .text = &list.sheet,
         .help = "the sheet of a workbook, by name or by number from 1"},
        {.name = "split",
         .value = "CHAR",
         .text = &list.split,
         .help = "what parts several patterns in one field"},
        {.name = "split-label",
         .value = "CHAR",
         .text = &list.split_label,
         .help = "what parts several values of a label; the first counts"},
        {0},
    },
};

static bool heed_case(const char *unused)
{
    (void)unused;
    ignore_case = false;
    return true;
}

const cli_option_group cli_rule_options = {
    "Rules and labels",
    (const cli_option[]){
        {.name = "rule-column",
         .value = "COLUMN",
         .text = &list.rule_column,
         .help = "the column of rules: case, word, word-start, word-end, start, end"},
        {.name = "stars",
         .flag = &list.stars,
         .help = "cat is a whole word, cat* starts one, *cat ends one, *cat* is anywhere"},
        {.name = "only-label",
         .value = "LABEL",
         .texts = &request.only_labels,
         .help = "use only the patterns with this label; may be repeated"},
        {.name = "except-label",
         .value = "LABEL",
         .texts = &request.except_labels,
         .help = "leave out the patterns with this label; may be repeated"},
        {.name = "remove",
         .value = "FILE",
         .texts = &request.remove_paths,
         .help = "leave out the patterns that this list has"},
        {0},
    },
};

const cli_option_group cli_grep_synonyms = {
    CLI_TITLE_MATCHING,
    (const cli_option[]){
        {.name = "regexp",
         .value = "PATTERN",
         .call = cli_add_pattern,
         .help = "GNU grep's name for -e"},
        {.name = "word-regexp", .flag = &whole_words, .help = "GNU grep's name for -w"},
        {.name = "no-ignore-case", .call = heed_case, .help = "undo an earlier -i"},
        {0},
    },
};

const cli_option_group cli_text_options = {
    CLI_TITLE_MATCHING,
    (const cli_option[]){
        {.letter = 'i',
         .name = "ignore-case",
         .flag = &ignore_case,
         .help = "fold case, by Unicode's full rules"},
        {.name = "ascii-case", .flag = &ascii_case, .help = "fold A-Z alone; suits binary data"},
        {.name = "normalize",
         .flag = &normalize,
         .help = "treat compatible forms alike: full-width letters, ligatures, composed accents"},
        {.name = "no-accents", .flag = &no_accents, .help = "normalize, and disregard accents"},
        {.name = "map",
         .value = "FILE",
         .texts = &request.map_paths,
         .help = "read characters as others, by the rows FROM TAB TO of FILE"},
        {.name = "ignore",
         .value = "CHARS",
         .texts = &request.ignore,
         .help = "skip these characters inside a match"},
        {.name = "ignore-noise",
         .flag = &ignore_noise,
         .help = "skip punctuation, symbols and spaces inside a match"},
        {.name = "max-ignored",
         .value = "N",
         .number = &max_ignored,
         .help = "skip at most N characters in a row (default: 32)"},
        {.name = "spaces",
         .flag = &loose_spaces,
         .help = "treat any amount of white space, line ends included, as one space"},
        {.name = "repeats",
         .flag = &ignore_repeats,
         .help = "let a letter repeat more often than in the pattern: bad finds baaad"},
        {.name = "lookalikes",
         .flag = &lookalikes,
         .help = "read characters that look like an ASCII letter, digit, ' or - as that"},
        {.letter = 'w', .name = "words", .flag = &whole_words, .help = "match whole words only"},
        {.name = "word-chars",
         .value = "CHARS",
         .texts = &request.word_characters,
         .help = "count these characters as parts of words too"},
        {.name = "allow",
         .value = "FILE",
         .texts = &request.allow_paths,
         .help = "drop the matches that lie inside a phrase of this list"},
        {0},
    },
};

bool cli_patterns_given(void)
{
    return request.argument_count > 0;
}

hl_options cli_given_list_options(void)
{
    hl_options options = list;
    options.style = verbatim ? HL_VERBATIM : HL_TIDY;
    options.format = (hl_format)(format_choice + HL_LINES);
    options.header_given = header != CLI_NOT_GIVEN;
    options.header = options.header_given ? header : 0;
    hl_file none = cli_list_file_new("");
    if (!hl_check_options(&none, &options))
        cli_fatal("%s", none.error.message);
    return options;
}

static void require_utf8(const char *option, cli_texts values)
{
    for (size_t i = 0; i < values.count; i++) {
        hl_chunk characters = hl_chunk_of(values.items[i]);
        if (hl_utf8_length(characters) < characters.length)
            cli_fatal("%s takes UTF-8 characters, not \"%s\"", option, characters.bytes);
    }
}

cli_pattern_request cli_given_patterns(void)
{
    if (max_ignored != CLI_NOT_GIVEN && (max_ignored == 0 || max_ignored > UINT32_MAX))
        cli_fatal("--max-ignored takes a number from 1 to %u; to skip nothing, leave out --ignore "
                  "and --ignore-noise",
                  UINT32_MAX);
    require_utf8("--ignore", request.ignore);
    require_utf8("--word-chars", request.word_characters);
    request.max_ignored = max_ignored == CLI_NOT_GIVEN ? 0 : (uint32_t)max_ignored;
    request.flags =
        (ignore_case ? HAYRAKE_IGNORE_CASE : 0u) | (ascii_case ? HAYRAKE_IGNORE_ASCII_CASE : 0u) |
        (normalize ? HAYRAKE_NORMALIZE : 0u) | (no_accents ? HAYRAKE_IGNORE_ACCENTS : 0u) |
        (ignore_noise ? HAYRAKE_IGNORE_NOISE : 0u) | (whole_words ? HAYRAKE_WHOLE_WORDS : 0u) |
        (loose_spaces ? HAYRAKE_LOOSE_SPACES : 0u) |
        (ignore_repeats ? HAYRAKE_IGNORE_REPEATS : 0u) | (lookalikes ? HAYRAKE_LOOKALIKES : 0u);
    return request;
}
