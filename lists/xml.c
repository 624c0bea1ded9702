#include "xml.h"

#include "utf8.h"

static bool is_space(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

static hl_chunk without_prefix(hl_chunk name)
{
    size_t colon = hl_find(name, ":");
    return colon < name.length ? hl_after(name, colon + 1) : name;
}

/* The character that `reference`, without its & and ;, stands for; or -1. */
static int32_t referred_character(hl_chunk reference)
{
    static const char *const names[] = {"&amp", "<lt", ">gt", "\"quot", "'apos"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (hl_is(reference, names[i] + 1))
            return *names[i];
    if (!hl_starts_with(reference, "#"))
        return -1;
    bool hex = hl_starts_with(reference, "#x");
    int32_t code = 0;
    for (size_t at = 1 + hex; at < reference.length; at++) {
        int32_t digit = hl_hex_value(hl_after(reference, at), 1);
        if (digit < 0 || (!hex && digit > 9) || code > 0x10ffff)
            return -1;
        code = code * (hex ? 16 : 10) + digit;
    }
    return code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? code : -1;
}

/* No reference is shorter than its character, so `to` may be where the text is. */
static char *put_unescaped(char *to, hl_chunk text)
{
    enum { LONGEST_REFERENCE = 12 };
    while (text.length > 0) {
        int32_t code = -1;
        size_t end = 0;
        if (*text.bytes == '&') {
            hl_chunk head = hl_first(text, LONGEST_REFERENCE);
            end = hl_find(head, ";");
            code = end < head.length ? referred_character(hl_after(hl_first(head, end), 1)) : -1;
        }
        if (code >= 0)
            to = hl_put_character(to, (uint32_t)code);
        else if (*text.bytes != '\r' || !hl_starts_with(text, "\r\n"))
            *to++ = *text.bytes;
        text = hl_after(text, code >= 0 ? end + 1 : 1);
    }
    return to;
}

hl_chunk hl_xml_unescape(hl_chunk text)
{
    return text.bytes ? hl_between(text.bytes, put_unescaped((char *)text.bytes, text)) : text;
}

/* `rest` starts after the <. False if the tag does not end. */
static bool take_tag(hl_xml *xml, hl_chunk *rest)
{
    size_t end = 0;
    for (char quote = 0; end < rest->length && (quote || rest->bytes[end] != '>'); end++) {
        char byte = rest->bytes[end];
        if (quote ? byte == quote : byte == '"' || byte == '\'')
            quote = (char)(quote ? 0 : byte);
    }
    if (end == rest->length)
        return false;
    hl_chunk tag = hl_first(*rest, end);
    *rest = hl_after(*rest, end + 1);
    xml->opens = !hl_starts_with(tag, "/");
    xml->closes = !xml->opens || hl_ends_with(tag, "/");
    tag = hl_after(tag, !xml->opens);
    size_t length = 0;
    while (length < tag.length && !is_space(tag.bytes[length]) && tag.bytes[length] != '/')
        length++;
    xml->name = without_prefix(hl_first(tag, length));
    xml->attributes = hl_after(tag, length);
    return true;
}

bool hl_xml_take_text(hl_xml *xml, char **to)
{
    hl_chunk rest = hl_between(xml->at, xml->end);
    bool found = false;
    while (!found && rest.length > 0) {
        hl_chunk text = hl_take_until(&rest, "<");
        if (to)
            *to = put_unescaped(*to, text);
        if (hl_starts_with(rest, "![CDATA[")) {
            text = hl_after(hl_take_until(&rest, "]]>"), strlen("![CDATA["));
            if (to)
                *to = (char *)memmove(*to, text.bytes, text.length) + text.length;
        } else if (hl_starts_with(rest, "!") || hl_starts_with(rest, "?")) {
            hl_take_until(&rest, hl_starts_with(rest, "!--") ? "-->" : ">");
        } else if (!(found = take_tag(xml, &rest))) {
            rest.length = 0;
        }
    }
    if (xml->at)
        xml->at = xml->end - rest.length;
    return found;
}

bool hl_xml_next(hl_xml *xml)
{
    return hl_xml_take_text(xml, NULL);
}

bool hl_xml_find(hl_xml *xml, const char *name, const char *parent)
{
    while (!(xml->closes && hl_is(xml->name, parent)) && hl_xml_next(xml))
        if (xml->opens && hl_is(xml->name, name))
            return true;
    return false;
}

hl_chunk hl_xml_attribute(const hl_xml *xml, const char *name)
{
    for (hl_chunk rest = xml->attributes; rest.length > 0;) {
        hl_chunk key = hl_trim(hl_take_until(&rest, "="));
        while (rest.length > 0 && is_space(*rest.bytes))
            rest = hl_after(rest, 1);
        if (rest.length == 0)
            break;
        const char *quote = *rest.bytes == '"' ? "\"" : "'";
        rest = hl_after(rest, 1);
        hl_chunk value = hl_take_until(&rest, quote);
        if (hl_is(without_prefix(key), name))
            return value;
    }
    return (hl_chunk){0};
}
