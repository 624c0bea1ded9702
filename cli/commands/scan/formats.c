#include "commands/scan/formats.h"

#include "commands/scan/numbers.h"

/* A short magic number occurs by chance, and such a file must not be called a damaged archive. So
 * these look at more of the header. */

static bool is_tar_by_checksum(hl_chunk head)
{
    enum { HEADER = 512, CHECKSUM = 148, CHECKSUM_WIDTH = 8 };
    if (head.length < HEADER)
        return false;
    uint32_t stated = 0;
    const char *at = head.bytes + CHECKSUM;
    for (const char *end = at + CHECKSUM_WIDTH; at < end && *at != '\0'; at++) {
        if (*at >= '0' && *at <= '7')
            stated = stated * 8 + (uint32_t)(*at - '0');
        else if (*at != ' ')
            return false;
    }
    uint32_t sum = 0;
    for (size_t i = 0; i < HEADER && stated > 0; i++)
        sum += i >= CHECKSUM && i < CHECKSUM + CHECKSUM_WIDTH ? ' ' : (uint8_t)head.bytes[i];
    return stated > 0 && sum == stated;
}

static bool is_text_cpio(hl_chunk head)
{
    enum { SHORTEST_HEADER = 76 };
    if (head.length < SHORTEST_HEADER || !memchr(head.bytes, '\0', head.length))
        return false;
    for (size_t i = 0; i < SHORTEST_HEADER; i++)
        if (!hl_holds(hl_chunk_of("0123456789abcdef"), hl_lower(head.bytes[i])))
            return false;
    return true;
}

static bool is_binary_cpio(hl_chunk head)
{
    enum { NAME_SIZE = 20, NAME = 26 };
    if (head.length <= NAME)
        return false;
    uint64_t size = scan_number_at(head.bytes + NAME_SIZE, 2, head.bytes[0] == '\x71');
    const char *end = memchr(head.bytes + NAME, '\0', head.length - NAME);
    return size > 1 && end && (uint64_t)(end + 1 - (head.bytes + NAME)) == size;
}

static bool is_lha(hl_chunk head)
{
    enum { METHOD_END = 6, LEVEL = 20 };
    return head.length > LEVEL && head.bytes[METHOD_END] == '-' && (uint8_t)head.bytes[LEVEL] <= 3;
}

/* The size of the dictionary is followed by that of the data, which is unknown or below 1 TiB. */
static bool is_lzma(hl_chunk head)
{
    enum { DICTIONARY = 1, SIZE = 5, DATA = 13 };
    if (head.length <= DATA || head.bytes[DATA] != '\0')
        return false;
    uint64_t dictionary = scan_little_endian(head.bytes + DICTIONARY, 4);
    uint64_t size = scan_little_endian(head.bytes + SIZE, 8);
    return dictionary > 0 && (dictionary & (dictionary - 1)) == 0 &&
           (size == UINT64_MAX || (size > 0 && size >> 40 == 0));
}

static const struct {
    scan_format format;
    hl_chunk magic;
    size_t offset;
    bool (*confirms)(hl_chunk head);
} FORMATS[] = {
    {{"zip", SCAN_ZIP, .seeks = true}, .magic = CLI_LITERAL("PK\3\4")},
    /* A member's name comes first in a tar, and may look like any magic number. */
    {{"tar", .reader = SCAN_TAR}, CLI_LITERAL(""), .confirms = is_tar_by_checksum},
    {{"tar", .reader = SCAN_TAR}, CLI_LITERAL("ustar\00000"), .offset = 257},
    {{"tar", .reader = SCAN_TAR}, CLI_LITERAL("ustar  \0"), .offset = 257},
    {{"zip", SCAN_ZIP, .seeks = true}, .magic = CLI_LITERAL("PK\7\10PK\3\4")},
    {{"zip", SCAN_ZIP, .seeks = true}, .magic = CLI_LITERAL("PK00PK\3\4")},
    {{"7z", SCAN_7Z, .seeks = true}, .magic = CLI_LITERAL("7z\xbc\xaf\x27\x1c")},
    {{"cpio", .reader = SCAN_CPIO}, CLI_LITERAL("07070"), .confirms = is_text_cpio},
    {{"cpio", .reader = SCAN_CPIO}, CLI_LITERAL("\xc7\x71"), .confirms = is_binary_cpio},
    {{"cpio", .reader = SCAN_CPIO}, CLI_LITERAL("\x71\xc7"), .confirms = is_binary_cpio},
    {{"ar", .reader = SCAN_AR}, .magic = CLI_LITERAL("!<arch>\n")},
    {{"RAR", .reader = SCAN_RAR}, .magic = CLI_LITERAL("Rar!\x1a\x07\0")},
    {{"RAR", .reader = SCAN_RAR5}, .magic = CLI_LITERAL("Rar!\x1a\x07\1\0")},
    {{"CAB", .reader = SCAN_CAB}, .magic = CLI_LITERAL("MSCF\0\0\0\0")},
    {{"LHA", .reader = SCAN_LHA}, CLI_LITERAL("-lh"), .offset = 2, .confirms = is_lha},
    {{"xar", .reader = SCAN_XAR}, .magic = CLI_LITERAL("xar!\0")},
    {{"ISO 9660", .reader = SCAN_ISO}, CLI_LITERAL("CD001\1"), .offset = 32769},
    {{"RPM", SCAN_RPM, .is_compression = true}, .magic = CLI_LITERAL("\xed\xab\xee\xdb")},
    {{"lz4", SCAN_LZ4, .is_compression = true}, .magic = CLI_LITERAL("\x04\x22\x4d\x18")},
    {{"lz4", SCAN_LZ4, .is_compression = true}, .magic = CLI_LITERAL("\x02\x21\x4c\x18")},
    {{"lzip", SCAN_LZIP, .is_compression = true}, .magic = CLI_LITERAL("LZIP\1")},
    {{"lzma", SCAN_LZMA, .is_compression = true}, CLI_LITERAL("\x5d\0\0"), .confirms = is_lzma},
    {{"compress", SCAN_COMPRESS, .is_compression = true}, .magic = CLI_LITERAL("\x1f\x9d\x90")},
    {{"ACE", .reader = SCAN_NO_READER}, CLI_LITERAL("**ACE**"), .offset = 7},
    {{"lzop", .reader = SCAN_NO_READER}, .magic = CLI_LITERAL("\x89LZO\0\r\n")},
    {{"SquashFS", .reader = SCAN_NO_READER}, .magic = CLI_LITERAL("hsqs")},
    {{"WIM", .reader = SCAN_NO_READER}, .magic = CLI_LITERAL("MSWIM\0\0\0")},
};

const scan_format *const scan_zip_format = &FORMATS[0].format;

const scan_format *scan_format_of(hl_chunk head)
{
    for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS; i++) {
        hl_chunk magic = FORMATS[i].magic;
        if (head.length >= FORMATS[i].offset &&
            hl_same(hl_first(hl_after(head, FORMATS[i].offset), magic.length), magic) &&
            (!FORMATS[i].confirms || FORMATS[i].confirms(head)))
            return &FORMATS[i].format;
    }
    return NULL;
}

/* The fields are those of PKWARE's APPNOTE.TXT, 4.3.15 and 4.3.16. */
scan_zip_end scan_find_zip_end(hl_chunk tail, uint64_t size)
{
    enum { ENTRIES = 10, DIRECTORY_SIZE = 12, DIRECTORY_START = 16, COMMENT = 20, RECORD = 22 };
    enum { ZIP64_LOCATOR = 20 };
    for (size_t back = RECORD; back <= tail.length; back++) {
        const char *record = tail.bytes + tail.length - back;
        if (memcmp(record, "PK\5\6", 4) != 0 || scan_little_endian(record + ENTRIES, 2) == 0)
            continue;
        bool zip64 = record - tail.bytes >= ZIP64_LOCATOR &&
                     memcmp(record - ZIP64_LOCATOR, "PK\6\7", 4) == 0;
        uint64_t directory_end = scan_little_endian(record + DIRECTORY_START, 4) +
                                 scan_little_endian(record + DIRECTORY_SIZE, 4);
        return (scan_zip_end){.is_last = scan_little_endian(record + COMMENT, 2) == back - RECORD,
                              .has_prefix = !zip64 && directory_end < size - back,
                              .members = (uint32_t)scan_little_endian(record + ENTRIES, 2)};
    }
    return (scan_zip_end){0};
}
