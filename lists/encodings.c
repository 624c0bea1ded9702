#include "encodings.h"

#include "utf8.h"

/* The labels of https://encoding.spec.whatwg.org/#names-and-labels, without their punctuation, and
 * the numbers of the code pages. Left out are those of the "replacement" encoding, which browsers
 * refuse and iconv can read. Unless its name says otherwise, UTF-16 or UTF-32 is little-endian. */
static const struct {
    hl_encoding encoding;
    const char *labels;
} known[] = {
    {{"UTF-8", "UTF-8"}, "utf8 unicode11utf8 unicode20utf8 xunicode20utf8 utf8sig cp65001"},
    {{"UTF-16LE", "UTF-16LE"}, "utf16le utf16 unicode unicodefeff csunicode ucs2 iso10646ucs2"},
    {{"UTF-16BE", "UTF-16BE"}, "utf16be unicodefffe"},
    {{"UTF-32LE", "UTF-32LE"}, "utf32le utf32"},
    {{"UTF-32BE", "UTF-32BE"}, "utf32be"},
    {{"gb18030", "GB18030"},
     "gb18030 gbk xgbk gb2312 gb231280 csgb2312 csiso58gb231280 isoir58 chinese cp936 ms936 euccn"},
    {{"Big5", "CP950"}, "big5 cnbig5 csbig5 xxbig5 cp950"},
    {{"Big5", "BIG5-HKSCS"}, "big5hkscs"},
    {{"EUC-JP", "EUC-JP"}, "eucjp xeucjp cseucpkdfmtjapanese"},
    {{"ISO-2022-JP", "ISO-2022-JP"}, "iso2022jp csiso2022jp"},
    {{"Shift_JIS", "CP932"}, "shiftjis sjis xsjis csshiftjis mskanji ms932 windows31j cp932"},
    {{"EUC-KR", "CP949"},
     "euckr cseuckr korean ksc5601 ksc56011987 ksc56011989 csksc56011987 isoir149 windows949 "
     "cp949"},
    {{"IBM866", "CP866"}, "ibm866 866 cp866 csibm866"},
    {{"ISO-8859-2", "ISO-8859-2"}, "iso88592 iso885921987 isoir101 latin2 l2 csisolatin2"},
    {{"ISO-8859-3", "ISO-8859-3"}, "iso88593 iso885931988 isoir109 latin3 l3 csisolatin3"},
    {{"ISO-8859-4", "ISO-8859-4"}, "iso88594 iso885941988 isoir110 latin4 l4 csisolatin4"},
    {{"ISO-8859-5", "ISO-8859-5"}, "iso88595 iso885951988 isoir144 cyrillic csisolatincyrillic"},
    {{"ISO-8859-6", "ISO-8859-6"},
     "iso88596 iso885961987 iso88596e iso88596i csiso88596e csiso88596i isoir127 arabic asmo708 "
     "ecma114 csisolatinarabic"},
    {{"ISO-8859-7", "ISO-8859-7"},
     "iso88597 iso885971987 isoir126 greek greek8 ecma118 elot928 suneugreek csisolatingreek"},
    {{"ISO-8859-8", "ISO-8859-8"},
     "iso88598 iso885981988 iso88598e iso88598i csiso88598e csiso88598i isoir138 hebrew visual "
     "logical csisolatinhebrew"},
    {{"ISO-8859-10", "ISO-8859-10"}, "iso885910 isoir157 latin6 l6 csisolatin6"},
    {{"ISO-8859-13", "ISO-8859-13"}, "iso885913"},
    {{"ISO-8859-14", "ISO-8859-14"}, "iso885914"},
    {{"ISO-8859-15", "ISO-8859-15"}, "iso885915 l9 csisolatin9"},
    {{"ISO-8859-16", "ISO-8859-16"}, "iso885916"},
    {{"KOI8-R", "KOI8-R"}, "koi8r koi8 koi cskoi8r"},
    {{"KOI8-U", "KOI8-U"}, "koi8u koi8ru"},
    {{"macintosh", "MACINTOSH"}, "macintosh mac csmacintosh xmacroman"},
    {{"x-mac-cyrillic", "MACCYRILLIC"}, "xmaccyrillic xmacukrainian"},
    {{"windows-874", "CP874"}, "windows874 dos874 iso885911 tis620 cp874"},
    {{"windows-1250", "CP1250"}, "windows1250 cp1250 xcp1250"},
    {{"windows-1251", "CP1251"}, "windows1251 cp1251 xcp1251"},
    {{"windows-1252", "CP1252"},
     "windows1252 cp1252 xcp1252 iso88591 iso885911987 isoir100 latin1 l1 csisolatin1 cp819 ibm819 "
     "ascii usascii ansix341968"},
    {{"windows-1253", "CP1253"}, "windows1253 cp1253 xcp1253"},
    {{"windows-1254", "CP1254"},
     "windows1254 cp1254 xcp1254 iso88599 iso885991989 isoir148 latin5 l5 csisolatin5"},
    {{"windows-1255", "CP1255"}, "windows1255 cp1255 xcp1255"},
    {{"windows-1256", "CP1256"}, "windows1256 cp1256 xcp1256"},
    {{"windows-1257", "CP1257"}, "windows1257 cp1257 xcp1257"},
    {{"windows-1258", "CP1258"}, "windows1258 cp1258 xcp1258"},
};

static bool has_label(const char *name, hl_chunk label)
{
    size_t at = 0;
    for (; *name; name++)
        if ((hl_is_letter(*name) || hl_is_digit(*name)) &&
            (at == label.length || hl_lower(*name) != label.bytes[at++]))
            return false;
    return at == label.length;
}

bool hl_encoding_is(const char *name, const char *plain)
{
    return has_label(name, hl_chunk_of(plain));
}

hl_encoding hl_encoding_named(const char *name)
{
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        for (hl_chunk labels = hl_chunk_of(known[i].labels); labels.length > 0;)
            if (has_label(name, hl_take_until(&labels, " ")))
                return known[i].encoding;
    return (hl_encoding){name, name};
}
