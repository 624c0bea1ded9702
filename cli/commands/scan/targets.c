#include "commands/scan/targets.h"

enum { EXAMINED_BYTES = 1024 };

/* clamscan's test is a wide one, so that a stray byte cannot hide a script: a file is text unless,
 * read as UTF-16, it has a control character. */
static bool is_text(hl_chunk head)
{
    if (hl_starts_with(head, "\xff\xfe") || hl_starts_with(head, "\xfe\xff"))
        return true;
    for (size_t at = 2; at + 1 < head.length; at += 2) {
        uint8_t low = (uint8_t)head.bytes[at + 1];
        bool is_control = low < ' ' || low == 0x7f;
        if (head.bytes[at] == '\0' && is_control &&
            !hl_holds(hl_chunk_of("\a\b\t\n\f\r\033"), (char)low))
            return false;
    }
    return true;
}

scan_target scan_target_of(hl_chunk head)
{
    head = hl_first(head, EXAMINED_BYTES);
    static const struct {
        hl_chunk magic;
        scan_target target;
    } types[] = {
        {CLI_LITERAL("MZ"), SCAN_TARGET_PE},
        {CLI_LITERAL("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), SCAN_TARGET_OLE2},
        {CLI_LITERAL("GIF"), SCAN_TARGET_GRAPHICS},
        {CLI_LITERAL("\x89PNG"), SCAN_TARGET_GRAPHICS},
        {CLI_LITERAL("\xff\xd8\xff"), SCAN_TARGET_GRAPHICS},
        {CLI_LITERAL("\0\0\0\x0cjP  \r\n\x87\n"), SCAN_TARGET_GRAPHICS},
        {CLI_LITERAL("BM"), SCAN_TARGET_GRAPHICS},
        {CLI_LITERAL("II*\0"), SCAN_TARGET_GRAPHICS},
        {CLI_LITERAL("MM"), SCAN_TARGET_GRAPHICS},
        {CLI_LITERAL("\177ELF"), SCAN_TARGET_ELF},
        {CLI_LITERAL("\xce\xfa\xed\xfe"), SCAN_TARGET_MACH_O},
        {CLI_LITERAL("\xcf\xfa\xed\xfe"), SCAN_TARGET_MACH_O},
        {CLI_LITERAL("\xfe\xed\xfa\xce"), SCAN_TARGET_MACH_O},
        {CLI_LITERAL("\xfe\xed\xfa\xcf"), SCAN_TARGET_MACH_O},
        {CLI_LITERAL("FWS"), SCAN_TARGET_FLASH},
        {CLI_LITERAL("CWS"), SCAN_TARGET_FLASH},
        {CLI_LITERAL("ZWS"), SCAN_TARGET_FLASH},
    };
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (hl_same(hl_first(head, types[i].magic.length), types[i].magic))
            return types[i].target;
    /* A count of architectures follows in a universal binary, and a version in a Java class. */
    if (head.length >= 8 && hl_starts_with(head, "\xca\xfe\xba\xbe"))
        return memcmp(head.bytes + 4, "\0\0\0\x20", 4) < 0 ? SCAN_TARGET_MACH_O : SCAN_TARGET_JAVA;
    /* PDF readers allow anything before the header. */
    if (hl_mentions(head, "%PDF-"))
        return SCAN_TARGET_PDF;
    return is_text(head) ? SCAN_TARGET_TEXT : SCAN_TARGET_ANY;
}

/* Every byte is written, and kept or not by arithmetic: a branch would be mispredicted at each
 * word. */
size_t scan_normalise(hl_chunk chunk, char *out, bool *after_space)
{
    size_t length = 0;
    unsigned blank_before = *after_space;
    for (size_t at = 0; at < chunk.length; at++) {
        unsigned byte = (uint8_t)chunk.bytes[at];
        unsigned is_space = (byte == ' ') | (byte - '\t' <= '\r' - '\t');
        unsigned is_visible = byte - '!' <= 0x7f - '!';
        unsigned lower = byte | (unsigned)(byte - 'A' <= 'Z' - 'A') << 5;
        out[length] = (char)(lower > ' ' ? lower : ' ');
        length += is_visible | (is_space & ~blank_before);
        blank_before = is_space | (blank_before & ~is_visible);
    }
    *after_space = blank_before;
    return length;
}
