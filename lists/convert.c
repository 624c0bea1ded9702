#include "convert.h"

#include "encodings.h"
#include "lines.h"
#include "utf8.h"

#include <stdio.h>
#include <stdlib.h>

/* Legacy text forms this many valid UTF-8 characters, and nothing invalid, by no real chance. */
enum { CONVINCING_CHARACTERS = 8 };

bool hl_is_workbook(hl_chunk bytes)
{
    return hl_starts_with(bytes, "PK\3\4") && hl_mentions(bytes, "xl/workbook") &&
           !hl_mentions(bytes, "xl/workbook.bin");
}

/* What the bytes are, and the way out, if they are a known kind of file that is no list. */
static const char *foreign_kind(hl_chunk text)
{
#define SAVE_SHEET "; save the sheet as CSV"
#define SAVE_TEXT "; save it as plain text"
    if (hl_is_workbook(text))
        return "a spreadsheet workbook, where text is needed" SAVE_TEXT;
    if (hl_starts_with(text, "PK\3\4")) {
        if (hl_mentions(text, "xl/") || hl_mentions(text, "opendocument.spreadsheet"))
            return "a spreadsheet workbook, but not .xlsx" SAVE_SHEET;
        if (hl_mentions(text, "word/") || hl_mentions(text, "opendocument.text"))
            return "a word processor's document, not a list" SAVE_TEXT;
        return "a ZIP archive or a spreadsheet workbook, not a list; unpack it, or save the sheet "
               "as CSV";
    }
    if (hl_starts_with(text, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"))
        return "an .xls workbook, one with a password, or another Office file" SAVE_SHEET;
    hl_chunk head = hl_first(text, 4096);
    if (hl_starts_with(text, "<?xml") &&
        (hl_mentions(head, "office:spreadsheet") || hl_mentions(head, "opendocument.spreadsheet")))
        return "a spreadsheet workbook, but not .xlsx" SAVE_SHEET;
    if (hl_starts_with(text, "{\\rtf1\\"))
        return "a rich text document, not a list" SAVE_TEXT;
    if (hl_starts_with(text, "%PDF-") && hl_mentions(text, "endobj"))
        return "a PDF document, not a list" SAVE_TEXT;
    if (hl_starts_with(text, HAYRAKE_MAGIC))
        return "a compiled matcher, not a list; give the list that it was made from";
    return NULL;
}

/* Converts the bytes after the first `skip`. Invalid ones are not yet an error: the result is then
 * their line, and otherwise 0. */
static uint32_t convert(hl_file *file, const char *name, size_t skip)
{
    const hl_front_end *front_end = file->front_end;
    hl_encoding encoding = hl_encoding_named(name);
    hl_buffer text = {0};
    hl_outcome outcome =
        hl_reserve(&text, file->length)
            ? front_end->decode(front_end->context, encoding, hl_after(hl_text(file), skip), &text)
            : HL_NO_MEMORY;
    uint32_t bad_line = 0;
    if (outcome == HL_INVALID) {
        bad_line = hl_line_at((hl_chunk){text.bytes, text.length}, text.length);
    } else if (outcome == HL_UNSUPPORTED) {
        hl_fail(file, HL_OPTION, 0,
                "there is no decoder for \"%.60s\"; check {encoding}, or save the file as UTF-8",
                name);
    } else if (outcome == HL_NO_MEMORY) {
        hl_out_of_memory(file);
    } else {
        char *source = file->bytes;
        file->bytes = text.bytes;
        file->length = text.length;
        text.bytes = source;
        (void)snprintf(file->encoding, sizeof file->encoding, "%s", encoding.codec);
    }
    free(text.bytes);
    return bad_line;
}

static void convert_by_mark(hl_file *file, hl_mark mark)
{
    file->marked = true;
    if (hl_encoding_is(mark.encoding, "utf8")) {
        file->length -= mark.length;
        memmove(file->bytes, file->bytes + mark.length, file->length);
        return;
    }
    uint32_t line = convert(file, mark.encoding, mark.length);
    if (line)
        hl_fail(file, HL_ENCODING, line, "not valid %s: the file is damaged or cut short",
                mark.encoding);
}

static void refuse_as_told(hl_file *file, const char *encoding, uint32_t line)
{
    hl_guess guess = hl_guess_encoding(hl_text(file), file->front_end);
    if (!guess.name)
        hl_out_of_memory(file);
    else if (strcmp(hl_encoding_named(guess.argument).codec, hl_encoding_named(encoding).codec) ==
             0)
        hl_fail(file, HL_ENCODING, line, "not valid %.60s; mend the line", encoding);
    else
        hl_fail(file, HL_ENCODING, line, "not valid %.60s; mend the line, or try {encoding:%s}",
                encoding, guess.argument);
}

/* One option serves all the files of a command, and some of them may be UTF-8. */
static void convert_as_told(hl_file *file, const char *encoding)
{
    hl_chunk text = hl_text(file);
    hl_utf8_census census = hl_utf8_census_of(text);
    bool also_utf8 = census.characters > 0 && census.invalid == 0 && !hl_holds(text, '\0');
    if (also_utf8 && census.characters >= CONVINCING_CHARACTERS)
        return;
    uint32_t first_foreign = hl_line_at(text, hl_ascii_length(text));
    uint32_t line = convert(file, encoding, 0);
    if (!line && also_utf8)
        hl_warn(file, HL_ENCODING, first_foreign,
                "read as %.60s, but it is valid UTF-8 too; if it is that, leave out {encoding}",
                encoding);
    else if (line && !also_utf8)
        refuse_as_told(file, encoding, line);
}

bool hl_convert(hl_file *file, const char *encoding)
{
    if (file->decoded)
        return hl_is_good(file);
    file->decoded = true;
    const char *kind = foreign_kind(hl_text(file));
    hl_mark mark = hl_mark_of(hl_text(file));
    if (kind)
        hl_fail(file, HL_FOREIGN, 0, "this is %s", kind);
    else if (mark.encoding)
        convert_by_mark(file, mark);
    else if (encoding && !hl_encoding_is(hl_encoding_named(encoding).standard, "utf8"))
        convert_as_told(file, encoding);
    return hl_is_good(file);
}

static bool is_settled(const hl_file *file)
{
    return file->marked || *file->encoding;
}

/* Deals with a file that has a NUL. */
static bool convert_wide(hl_file *file)
{
    hl_guess utf16 = is_settled(file) ? (hl_guess){0} : hl_unmarked_utf16(hl_text(file));
    if (utf16.name && !hl_could_be_utf8(hl_text(file)))
        convert(file, utf16.name, 0);
    const char *nul = memchr(file->bytes, '\0', file->length);
    if (nul)
        hl_fail(file, HL_ENCODING, hl_line_at(hl_text(file), (size_t)(nul - file->bytes)),
                "a NUL byte: pass {encoding:%s} if the file is that, or {verbatim!} for binary "
                "patterns",
                utf16.name ? utf16.argument : "utf-16le");
    return hl_is_good(file);
}

static bool refuse_legacy(hl_file *file, size_t offset, hl_guess guess)
{
    if (!guess.name)
        return hl_out_of_memory(file);
    return hl_fail(file, HL_ENCODING, hl_line_at(hl_text(file), offset),
                   "not UTF-8 (it looks like %s); pass {encoding:%s}", guess.name, guess.argument);
}

static bool refuse_invalid(hl_file *file, size_t offset)
{
    hl_utf8_census census = hl_utf8_census_of(hl_text(file));
    if (!is_settled(file) && census.characters < census.invalid)
        return refuse_legacy(file, offset, hl_guess_encoding(hl_text(file), file->front_end));
    return hl_fail(file, HL_ENCODING, hl_line_at(hl_text(file), offset),
                   "not UTF-8, though other parts of the file are; retype the line, or pass the "
                   "{encoding} that the whole is in");
}

bool hl_decode(hl_file *file, const char *encoding)
{
    if (!hl_convert(file, encoding) || (hl_holds(hl_text(file), '\0') && !convert_wide(file)))
        return false;
    size_t valid = hl_utf8_length(hl_text(file));
    if (valid < file->length)
        return refuse_invalid(file, valid);

    /* The one legacy encoding in use whose bytes are all ASCII. */
    size_t shift = encoding ? file->length : hl_find(hl_text(file), "\033$B");
    return shift == file->length ||
           refuse_legacy(file, shift, (hl_guess){"ISO-2022-JP", "iso-2022-jp"});
}
