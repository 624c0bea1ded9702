#include "json_syntax.h"

#include "lines.h"
#include "options.h"
#include "utf8.h"

enum { DEEPEST = 200 }; /* arrays and objects in a value that is passed over; each takes stack */

bool hl_json_fail(hl_json *json, const char *cause)
{
    json->rest.length = 0;
    return hl_fail(json->file, HL_SYNTAX, json->line,
                   "not valid JSON (%s); look for a missing or extra comma, quote or bracket, or "
                   "pass {format:lines}",
                   cause);
}

static void advance(hl_json *json, size_t length)
{
    json->rest = hl_after(json->rest, length);
}

static bool is_line_end(char byte)
{
    return byte == '\n' || byte == '\r';
}

/* The length of the comment that is next, or 0. */
static size_t comment_length(hl_json *json)
{
    hl_chunk rest = json->rest;
    if (hl_starts_with(rest, "/*")) {
        size_t length = hl_find(hl_after(rest, 2), "*/") + 4;
        return length <= rest.length ? length : 0;
    }
    const char *prefix = hl_comment_prefix(json->options);
    bool told = prefix && hl_starts_with(rest, prefix);
    json->comments += told;
    size_t length = 0;
    if (told || hl_starts_with(rest, "//"))
        while (length < rest.length && !is_line_end(rest.bytes[length]))
            length++;
    return length;
}

/* Returns the next byte that matters, or NUL at the end. */
static char skip_blanks(hl_json *json)
{
    while (json->rest.length > 0 && hl_is_good(json->file)) {
        char byte = *json->rest.bytes;
        if (byte == '"' || byte == ',' || byte == ':' || byte == '{' || byte == '}')
            return byte;
        size_t length = byte == ' ' || (byte >= '\t' && byte <= '\r');
        if (hl_starts_with(json->rest, "\r\n"))
            length = 2;
        else if (hl_starts_with(json->rest, "\xef\xbb\xbf")) /* files were joined here */
            length = 3;
        else if (!length)
            length = comment_length(json);
        if (!length)
            return byte;
        if (length < json->rest.length) /* the end of the last line starts no other */
            json->line += hl_line_at(json->rest, length) - 1;
        advance(json, length);
    }
    return '\0';
}

hl_json_kind hl_json_peek(hl_json *json)
{
    switch (skip_blanks(json)) {
    case '\0':
        return HL_JSON_END;
    case '[':
        return HL_JSON_ARRAY;
    case '{':
        return HL_JSON_OBJECT;
    case 'n':
        return HL_JSON_NULL;
    case 't':
    case 'f':
        return HL_JSON_TRUTH;
    default:
        return HL_JSON_TEXT;
    }
}

/* Takes \uXXXX off `*text` and returns its value; or returns -1. */
static int32_t take_code_unit(hl_chunk *text)
{
    int32_t unit = hl_starts_with(*text, "\\u") ? hl_hex_value(hl_after(*text, 2), 4) : -1;
    if (unit >= 0)
        *text = hl_after(*text, 6);
    return unit;
}

/* Takes an escape off `*text` and returns its character; or fails and returns -1. */
static int32_t take_escape(hl_json *json, hl_chunk *text)
{
    static const char written[] = "\"\\/bfnrt", meant[] = "\"\\/\b\f\n\r\t";
    const char *simple = memchr(written, text->bytes[1], sizeof written - 1);
    if (simple) {
        *text = hl_after(*text, 2);
        return meant[simple - written];
    }
    int32_t unit = take_code_unit(text);
    if (unit < 0)
        hl_json_fail(json, "a backslash starts no escape");
    if (unit < 0xd800 || unit > 0xdfff)
        return unit;
    int32_t code = hl_join_surrogates(unit, take_code_unit(text));
    if (code < 0)
        hl_fail(json->file, HL_SYNTAX, json->line,
                "an escape is half of a surrogate pair; mend it");
    return code;
}

static hl_chunk unescape(hl_json *json, hl_chunk text)
{
    char *start = hl_keep(json->file, text.length), *end = start;
    while (text.length > 0 && hl_is_good(json->file)) {
        if (*text.bytes != '\\') {
            *end++ = *text.bytes;
            text = hl_after(text, 1);
            continue;
        }
        int32_t code = take_escape(json, &text);
        if (code >= 0)
            end = hl_put_character(end, (uint32_t)code);
    }
    return start ? hl_between(start, end) : (hl_chunk){0};
}

static hl_chunk take_string(hl_json *json)
{
    hl_chunk rest = json->rest;
    bool escaped = false;
    size_t at = 1;
    for (; at < rest.length && rest.bytes[at] != '"' && (uint8_t)rest.bytes[at] >= ' '; at++) {
        escaped |= rest.bytes[at] == '\\';
        at += rest.bytes[at] == '\\';
    }
    if (at >= rest.length || rest.bytes[at] != '"') {
        hl_json_fail(json, at >= rest.length || is_line_end(rest.bytes[at])
                               ? "a string does not close"
                               : "a string holds a TAB or another control character");
        return (hl_chunk){0};
    }
    advance(json, at + 1);
    hl_chunk text = {rest.bytes + 1, at - 1};
    return escaped ? unescape(json, text) : text;
}

/* Takes the next byte if it is one of `bytes`. */
static bool take_one_of(hl_json *json, const char *bytes)
{
    bool found = json->rest.length > 0 && hl_holds(hl_chunk_of(bytes), *json->rest.bytes);
    advance(json, found);
    return found;
}

static bool take_digits(hl_json *json)
{
    size_t length = 0;
    while (length < json->rest.length && hl_is_digit(json->rest.bytes[length]))
        length++;
    advance(json, length);
    return length > 0;
}

static bool take_number(hl_json *json)
{
    take_one_of(json, "-");
    if (!take_one_of(json, "0") && !take_digits(json))
        return false;
    if (take_one_of(json, ".") && !take_digits(json))
        return false;
    if (!take_one_of(json, "eE"))
        return true;
    take_one_of(json, "+-");
    return take_digits(json);
}

static bool take_literal(hl_json *json, const char *literal)
{
    bool found = hl_starts_with(json->rest, literal);
    advance(json, found ? strlen(literal) : 0);
    return found;
}

static hl_chunk take_value(hl_json *json, size_t depth)
{
    hl_json_kind kind = hl_json_peek(json);
    const char *start = json->rest.bytes;
    if (kind == HL_JSON_END)
        hl_json_fail(json, "it ends too soon");
    else if (depth == DEEPEST)
        hl_fail(json->file, HL_LIMIT, json->line, "JSON is nested more than %d deep", DEEPEST);
    else if (kind >= HL_JSON_ARRAY)
        for (hl_json_items items = hl_json_enter(json); hl_json_next(json, &items);)
            take_value(json, depth + 1);
    else if (*start == '"')
        return take_string(json);
    else if (take_literal(json, "null"))
        return (hl_chunk){0};
    else if (take_literal(json, "true") || take_literal(json, "false") || take_number(json))
        return hl_between(start, json->rest.bytes);
    else
        hl_json_fail(json, "a value should be here");
    return (hl_chunk){0};
}

hl_chunk hl_json_take(hl_json *json)
{
    return take_value(json, 0);
}

hl_json_items hl_json_enter(hl_json *json)
{
    hl_json_items items = {.closer = skip_blanks(json) == '[' ? ']' : '}'};
    take_one_of(json, "[{");
    return items;
}

bool hl_json_next(hl_json *json, hl_json_items *items)
{
    char next = skip_blanks(json);
    if (!next)
        return hl_json_fail(json, "it ends too soon");
    if (next == items->closer) {
        advance(json, 1);
        return false;
    }
    if (items->count++ > 0 && !take_one_of(json, ","))
        return hl_json_fail(json, "a comma or a closing bracket should be here");
    if (items->closer == ']')
        return true;
    if (skip_blanks(json) != '"')
        return hl_json_fail(json, "a key in quotes should be here");
    items->key = take_string(json);
    skip_blanks(json);
    return (take_one_of(json, ":") || hl_json_fail(json, "a colon should be here")) &&
           hl_is_good(json->file);
}
