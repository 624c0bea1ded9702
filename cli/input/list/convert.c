/* Brings a list to UTF-8, or says what it is instead. */
#include "input/encoding/charset.h"
#include "input/encoding/detect.h"
#include "input/list/file.h"

#include <hayrake.h>

/* Legacy text forms this many valid UTF-8 characters, and nothing invalid, by no real chance. */
enum { CONVINCING_CHARACTERS = 8 };

static bool mentions(cli_chunk text, const char *phrase)
{
    return text.length > 0 && memmem(text.bytes, text.length, phrase, strlen(phrase)) != NULL;
}

/* What the bytes are, and the way out, if they are a known kind of file that is no list. */
static const char *foreign_kind(cli_chunk text)
{
#define SAVE_SHEET "; save the sheet as CSV"
#define SAVE_TEXT "; save it as plain text"
    if (cli_starts_with(text, "PK\3\4")) {
        if (mentions(text, "xl/") || mentions(text, "opendocument.spreadsheet"))
            return "a spreadsheet workbook, not a list" SAVE_SHEET;
        if (mentions(text, "word/") || mentions(text, "opendocument.text"))
            return "a word processor's document, not a list" SAVE_TEXT;
        return "a ZIP archive or a spreadsheet workbook, not a list; unpack it, or save the sheet "
               "as CSV";
    }
    if (cli_starts_with(text, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"))
        return "a spreadsheet workbook or another Office file, not a list" SAVE_SHEET;
    cli_chunk head = cli_first(text, 4096);
    if (cli_starts_with(text, "<?xml") &&
        (mentions(head, "office:spreadsheet") || mentions(head, "opendocument.spreadsheet")))
        return "a spreadsheet workbook, not a list" SAVE_SHEET;
    if (cli_starts_with(text, "{\\rtf1\\"))
        return "a rich text document, not a list" SAVE_TEXT;
    if (cli_starts_with(text, "%PDF-") && mentions(text, "endobj"))
        return "a PDF document, not a list" SAVE_TEXT;
    if (cli_starts_with(text, HAYRAKE_MAGIC))
        return "a compiled matcher, not a list; give the list that it was made from";
    return NULL;
}

/* Converts the bytes after the first `skip`. Returns 0, or the line of the first invalid one. */
static uint32_t convert(cli_list_file *file, const char *encoding, size_t skip)
{
    cli_charset *charset = cli_charset_new(encoding);
    if (!charset)
        cli_fatal("%s: this system's iconv cannot read %s", file->path, encoding);
    cli_chunk source = cli_after(cli_list_text(file), skip);
    cli_output text = {0};
    uint32_t bad_line = 0;
    if (cli_charset_decode(charset, source, true, true, &text) == source.length) {
        cli_list_file_take(file, &text);
        file->encoding = cli_format("%s", charset->name);
    } else {
        cli_list_file good_part = {.bytes = text.start, .length = cli_output_length(&text)};
        bad_line = cli_line_at(&good_part, good_part.length);
        cli_output_free(&text);
    }
    cli_charset_free(charset);
    return bad_line;
}

static bool convert_by_mark(cli_list_file *file, cli_mark mark)
{
    file->marked = true;
    if (cli_encoding_is(mark.encoding, "utf8")) {
        file->length -= mark.length;
        memmove(file->bytes, file->bytes + mark.length, file->length);
        return true;
    }
    uint32_t line = convert(file, mark.encoding, mark.length);
    return !line || cli_list_fail(file, line, "not valid %s: the file is damaged or cut short",
                                  mark.encoding);
}

/* One --encoding serves all the files of a command, and some of them may be UTF-8. */
static bool convert_as_told(cli_list_file *file, const char *encoding)
{
    cli_chunk text = cli_list_text(file);
    cli_utf8_census census = cli_utf8_census_of(text);
    bool also_utf8 = census.characters > 0 && census.invalid == 0 && !cli_holds(text, '\0');
    if (also_utf8 && census.characters >= CONVINCING_CHARACTERS)
        return true;
    uint32_t first_foreign = cli_line_at(file, cli_ascii_length(text));
    uint32_t line = convert(file, encoding, 0);
    if (!line && also_utf8)
        cli_list_warn(file, first_foreign,
                      "read as %s, but it is valid UTF-8 too; if it is that, leave out --encoding",
                      encoding);
    if (!line || also_utf8)
        return true;
    cli_guess guess = cli_guess_encoding(text);
    return cli_list_fail(file, line, "not valid %s; mend the line, or try --encoding %s", encoding,
                         guess.argument);
}

bool cli_list_file_convert(cli_list_file *file, const char *encoding)
{
    if (file->decoded)
        return !file->error;
    file->decoded = true;
    const char *kind = foreign_kind(cli_list_text(file));
    if (kind)
        return cli_list_fail(file, 0, "this is %s", kind);
    cli_mark mark = cli_mark_of(cli_list_text(file));
    if (mark.encoding)
        return convert_by_mark(file, mark);
    return !encoding || cli_encoding_is(encoding, "utf8") || convert_as_told(file, encoding);
}

/* Deals with a file that has a NUL at `offset`. */
static bool convert_wide(cli_list_file *file, size_t offset)
{
    cli_chunk text = cli_list_text(file);
    const char *utf16 = file->encoding || file->marked ? NULL : cli_unmarked_utf16(text);
    if (utf16 && !cli_could_be_utf8(text) && convert(file, utf16, 0) == 0) {
        const char *nul = memchr(file->bytes, '\0', file->length);
        if (!nul)
            return true;
        offset = (size_t)(nul - file->bytes);
    }
    return cli_list_fail(file, cli_line_at(file, offset),
                         "a NUL byte: pass --encoding %s if the file is that, or --verbatim for "
                         "binary patterns",
                         cli_guess_of(utf16 ? utf16 : "UTF-16LE").argument);
}

static bool refuse_legacy(cli_list_file *file, size_t offset)
{
    cli_chunk text = cli_list_text(file);
    uint32_t line = cli_line_at(file, offset);
    cli_utf8_census census = cli_utf8_census_of(text);
    if (file->marked || file->encoding || census.characters >= census.invalid)
        return cli_list_fail(file, line,
                             "not UTF-8, though other parts of the file are; retype the line, or "
                             "pass the --encoding that the whole is in");
    cli_guess guess = cli_guess_encoding(text);
    return cli_list_fail(file, line, "not UTF-8 (it looks like %s); pass --encoding %s", guess.name,
                         guess.argument);
}

bool cli_list_file_decode(cli_list_file *file, const char *encoding)
{
    if (!cli_list_file_convert(file, encoding))
        return false;
    const char *nul = memchr(file->bytes, '\0', file->length);
    if (nul && !convert_wide(file, (size_t)(nul - file->bytes)))
        return false;
    size_t valid = cli_utf8_length(cli_list_text(file));
    if (valid < file->length)
        return refuse_legacy(file, valid);

    /* The one legacy encoding in use whose bytes are all ASCII. */
    const char *escape = encoding ? NULL : memchr(file->bytes, '\033', file->length);
    if (escape && mentions(cli_list_text(file), "\033$B"))
        return cli_list_fail(file, cli_line_at(file, (size_t)(escape - file->bytes)),
                             "not UTF-8 (it looks like ISO-2022-JP); pass --encoding iso-2022-jp");
    return true;
}
