/* Applies a folder to characters and to patterns. */
#include "text/folder.h"

static uint32_t escape(uint8_t byte, uint8_t *out)
{
    out[0] = (uint8_t)(0xC0 | (byte >> 6 & 1));
    out[1] = (uint8_t)(0x80 | (byte & 0x3F));
    return 2;
}

size_t hr_unescape(uint8_t *folded, size_t length)
{
    size_t kept = 0;
    for (size_t at = 0; at < length; at++) {
        uint8_t byte = folded[at];
        if ((byte & 0xFE) == 0xC0)
            byte = (uint8_t)(folded[++at] | (byte & 1) << 6);
        folded[kept++] = byte;
    }
    return kept;
}

/* A surrogate folds as its three stray bytes do, so one key serves scanners of both kinds. */
static uint32_t escape_surrogate(uint32_t code, uint8_t *out)
{
    uint8_t bytes[HR_UTF8_MAX];
    uint32_t count = hr_utf8_encode(code, bytes);
    uint32_t length = 0;
    for (uint32_t i = 0; i < count; i++)
        length += escape(bytes[i], out + length);
    return length;
}

static uint32_t write_in_folded_case(uint32_t flags, uint32_t code, uint8_t *out)
{
    if (code < 0x80 && (flags & (HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ASCII_CASE)))
        return hr_utf8_encode(hr_lower_ascii(code), out);
    if (!(flags & HAYRAKE_IGNORE_CASE))
        return hr_utf8_encode(code, out);
    uint32_t parts[HR_MAX_CASE_FOLDING];
    uint32_t count = hr_fold_case(code, parts);
    uint32_t length = 0;
    for (uint32_t i = 0; i < count; i++)
        length += hr_utf8_encode(parts[i], out + length);
    return length;
}

/* Appends a character that has been through the map. */
static void append_mapped(const hr_folder *folder, uint32_t code, const hr_rule *rule,
                          hr_folded *folded, uint8_t *out)
{
    uint32_t flags = folder->flags;
    if ((rule && rule->ignored) || ((flags & HAYRAKE_IGNORE_NOISE) && hr_has(code, HR_NOISE))) {
        folded->ignored = true;
        return;
    }
    uint32_t parts[HR_MAX_DECOMPOSITION];
    parts[0] = code;
    uint32_t count = flags & HAYRAKE_NORMALIZE ? hr_decompose(code, parts) : 1;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t part = parts[i];
        if ((flags & HAYRAKE_IGNORE_ACCENTS) && part >= HR_FIRST_ACCENT && part <= HR_LAST_ACCENT)
            continue;
        if (folded->length == 0)
            folded->starts_with_mark = hr_has(part, HR_MARK);
        folded->length += write_in_folded_case(flags, part, out + folded->length);
    }
}

hr_folded hr_fold_character(const hr_folder *folder, uint32_t code, uint8_t *out)
{
    if (code >= HR_STRAY_BYTE)
        return (hr_folded){.length = escape((uint8_t)code, out)};
    if (hr_is_surrogate(code))
        return (hr_folded){.length = escape_surrogate(code, out)};
    hr_folded folded = {0};
    const hr_rule *rule = hr_rule_for(folder, code);
    if (!rule || !rule->mapped) {
        append_mapped(folder, code, rule, &folded, out);
        return folded;
    }
    const uint8_t *replacement = folder->replacements.at + rule->offset;
    for (uint32_t at = 0; at < rule->length;) {
        hr_character part = hr_utf8_decode(replacement + at, rule->length - at, false);
        append_mapped(folder, part.code, hr_rule_for(folder, part.code), &folded, out);
        at += part.length;
    }
    folded.ignored = folded.length == 0 && (folded.ignored || rule->length == 0);
    return folded;
}

size_t hr_fold_pattern(const hr_folder *folder, const uint8_t **text, size_t *length, uint8_t *out,
                       size_t room)
{
    const uint8_t *at = *text;
    const uint8_t *end = at + *length;
    size_t written = 0;
    if (folder->folding != HR_FOLD_CHARACTERS) {
        bool lower = folder->folding == HR_FOLD_BYTES;
        for (; at < end && written < room; at++)
            out[written++] = lower ? (uint8_t)hr_lower_ascii(*at) : *at;
    }
    while (at < end && room - written >= HR_MAX_FOLDED_CHARACTER) {
        if (*at < 0x80 && folder->ascii[*at] < 0x80) {
            out[written++] = folder->ascii[*at++];
            continue;
        }
        hr_character character = hr_utf8_decode(at, (size_t)(end - at), false);
        written += hr_fold_character(folder, character.code, out + written).length;
        at += character.length;
    }
    *text = at;
    *length = (size_t)(end - at);
    return written;
}
