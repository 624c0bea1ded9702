#include "commands/scan/targets.h"

#include "platform/bytes.h"

cli_target cli_target_of(cli_chunk head)
{
    static const struct {
        cli_chunk magic;
        cli_target target;
    } types[] = {
        {CLI_LITERAL("MZ"), CLI_TARGET_PE},
        {CLI_LITERAL("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), CLI_TARGET_OLE2},
        {CLI_LITERAL("GIF"), CLI_TARGET_GRAPHICS},
        {CLI_LITERAL("\x89PNG"), CLI_TARGET_GRAPHICS},
        {CLI_LITERAL("\xff\xd8\xff"), CLI_TARGET_GRAPHICS},
        {CLI_LITERAL("\0\0\0\x0cjP  \r\n\x87\n"), CLI_TARGET_GRAPHICS},
        {CLI_LITERAL("BM"), CLI_TARGET_GRAPHICS},
        {CLI_LITERAL("II*\0"), CLI_TARGET_GRAPHICS},
        {CLI_LITERAL("MM"), CLI_TARGET_GRAPHICS},
        {CLI_LITERAL("\177ELF"), CLI_TARGET_ELF},
        {CLI_LITERAL("\xce\xfa\xed\xfe"), CLI_TARGET_MACH_O},
        {CLI_LITERAL("\xcf\xfa\xed\xfe"), CLI_TARGET_MACH_O},
        {CLI_LITERAL("\xfe\xed\xfa\xce"), CLI_TARGET_MACH_O},
        {CLI_LITERAL("\xfe\xed\xfa\xcf"), CLI_TARGET_MACH_O},
        {CLI_LITERAL("FWS"), CLI_TARGET_FLASH},
        {CLI_LITERAL("CWS"), CLI_TARGET_FLASH},
        {CLI_LITERAL("ZWS"), CLI_TARGET_FLASH},
    };
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (cli_same(cli_first(head, types[i].magic.length), types[i].magic))
            return types[i].target;
    /* A count of architectures follows in a universal binary, and a version in a Java class. */
    if (head.length >= 8 && cli_starts_with(head, "\xca\xfe\xba\xbe"))
        return memcmp(head.bytes + 4, "\0\0\0\x20", 4) < 0 ? CLI_TARGET_MACH_O : CLI_TARGET_JAVA;
    /* PDF readers allow anything before the header. */
    return cli_memmem(head.bytes, head.length, "%PDF-", 5) ? CLI_TARGET_PDF : CLI_TARGET_ANY;
}
