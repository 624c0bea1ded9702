/* Legacy encodings, by the tables of Windows. */
#include "platform/character_codec.h"

#ifdef HR_WINDOWS
#include "../../../src/platform/windows/win32.h"

#include <stdlib.h>
#include <string.h>

enum { GBK = 936, EUC_JP = 20932, GB18030 = 54936 };

/* EUC-JP writes a character of JIS X 0212 as this byte and two more. Windows has those two alone,
 * with the high bit of the second cleared. */
enum { JIS_X_0212 = 0x8F };

static size_t sequence_length(unsigned page, const uint8_t *bytes, size_t known)
{
    if (page == GB18030 && bytes[0] > 0x80 && bytes[0] < 0xFF)
        return known > 1 && bytes[1] >= '0' && bytes[1] <= '9' ? 4 : 2;
    if (page == EUC_JP && bytes[0] == JIS_X_0212)
        return 3;
    return page != GB18030 && IsDBCSLeadByteEx(page, bytes[0]) ? 2 : 1;
}

static int decode(unsigned page, const uint8_t *bytes, size_t length, uint32_t *character)
{
    size_t needed = sequence_length(page, bytes, length);
    if (needed > length)
        return CLI_CUT_SHORT;
    if (page == EUC_JP && needed > 1 && (bytes[1] < 0xA1 || bytes[needed - 1] < 0xA1))
        return CLI_NO_CHARACTER;
    const uint8_t *sequence = needed == 3 ? (uint8_t[]){bytes[1], bytes[2] & 0x7F} : bytes;
    wchar_t units[2];
    int count = MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, (const char *)sequence,
                                    needed == 3 ? 2 : (int)needed, units, 2);
    if (count == 1)
        *character = units[0];
    else if (count == 2 && IS_HIGH_SURROGATE(units[0]))
        *character = 0x10000 + ((units[0] & 0x3FFU) << 10 | (units[1] & 0x3FFU));
    else
        return CLI_NO_CHARACTER;
    return (int)needed;
}

static int encode(unsigned page, uint32_t character, uint8_t bytes[CLI_MOST_CHARACTER_BYTES])
{
    wchar_t units[2] = {(wchar_t)character, (wchar_t)(0xDC00 | (character & 0x3FF))};
    if (character > 0xFFFF)
        units[0] = (wchar_t)(0xD800 | (character - 0x10000) >> 10);
    int length = WideCharToMultiByte(page, 0, units, character > 0xFFFF ? 2 : 1, (char *)bytes,
                                     CLI_MOST_CHARACTER_BYTES, NULL, NULL);
    if (page == EUC_JP && length == 2 && bytes[1] < 0x80) {
        memcpy(bytes, (uint8_t[]){JIS_X_0212, bytes[0], bytes[1] | 0x80}, 3);
        length = 3;
    }
    /* For what it lacks, Windows writes a similar character or a question mark. */
    uint32_t read_back;
    return length > 0 && decode(page, bytes, (size_t)length, &read_back) == length &&
                   read_back == character
               ? length
               : CLI_NO_CHARACTER;
}

static unsigned page_named(const char *name)
{
    static const struct {
        const char *name;
        unsigned page;
    } names[] = {{"GB18030", GB18030}, {"EUC-JP", EUC_JP},     {"KOI8-R", 20866}, {"KOI8-U", 21866},
                 {"MACINTOSH", 10000}, {"MACCYRILLIC", 10007}, {"JOHAB", 1361}};
    /* The page is the number that follows, plus `base`. */
    static const struct {
        const char *prefix;
        unsigned base;
    } families[] = {{"CP", 0}, {"IBM", 0}, {"ISO-8859-", 28590}};
    for (size_t i = 0; i < ARRAYSIZE(names); i++)
        if (_stricmp(name, names[i].name) == 0)
            return names[i].page;
    for (size_t i = 0; i < ARRAYSIZE(families); i++) {
        size_t length = strlen(families[i].prefix);
        if (_strnicmp(name, families[i].prefix, length) != 0)
            continue;
        char *end;
        unsigned long number = strtoul(name + length, &end, 10);
        return *end || number > UINT16_MAX ? 0 : families[i].base + (unsigned)number;
    }
    return 0;
}

bool cli_find_code_page(const char *name, cli_character_codec *codec)
{
    unsigned page = page_named(name);
    if (page == GB18030 && !IsValidCodePage(page)) /* Wine has only its two-byte part */
        page = GBK;
    CPINFO about;
    /* The lowest numbers stand for the user's own pages, and longer sequences mean shifts. */
    if (page <= CP_THREAD_ACP || !IsValidCodePage(page) || !GetCPInfo(page, &about) ||
        (about.MaxCharSize > 2 && page != GB18030))
        return false;
    *codec = (cli_character_codec){decode, encode, page};
    return true;
}
#endif
