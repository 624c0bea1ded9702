/* Guesses a legacy encoding, for the advice in a message; nothing is ever read by a guess.
 *
 * A sample is decoded in each encoding that people still meet. The right one gives the usual
 * characters of its languages, and a wrong one gives rare ones, or an error. So each character
 * beyond ASCII scores one if its bytes lie where the encoding keeps its everyday characters, and
 * two more if it is among the most frequent; the best mean wins. Statistics of pairs would be
 * surer on long prose, but most lists are too short for them. */
#include "encodings.h"
#include "utf8.h"

#include <stdlib.h>

enum {
    SAMPLE_BYTES = 4096, /* more is slower and hardly surer */
    FREQUENT_BONUS = 2,
    COMMON_CANDIDATES = 7, /* the first ones below */
    RARE_HANDICAP = 3      /* points that the others lose, which matters only for a few words */
};

typedef enum {
    LATIN,    /* a byte a character, and those beyond ASCII stand among ASCII letters */
    ALPHABET, /* a byte a character, and words have no ASCII letter */
    DOUBLE    /* two bytes a character */
} script_kind;

#define KANA                                                                                                                                     \
    "あいうえおかがきぎくぐけげこごさざしじすずせぜそぞただちっつてでとどなにのはばひびふぶへべほ" \
    "まみむめもゃやゅゆょよらりるれろわをんァアィイウェエォオカガキギクグケゲコゴサザシジスズセゼ" \
    "ソタダチッツテデトドナニネノハバパヒビピフブプヘベペホボポマミムメモャヤュユョヨラリルレロワ" \
    "ンー、。「」"
#define KANJI                                                                                                                                    \
    "日一人年大十二本中長出三時行見月分後前生五間上東四今金九入学高円子外八六下来気小七山話女北午" \
    "百書先名川千水半男西電校語土木食車何南万毎白天母火右読友左休父雨会国社者事自地方業新場員立開" \
    "手力問代明動京目通言理体田主題意不作用度強公持野以家世多正安院心界教文元重近考画海売知道集別" \
    "物使品計死特私始朝運終台広住無真有口少町料工建空急止送切転研足究楽起着店病質待試族銀早映親験" \
    "英医仕去味写字答夜音注県市区都府島崎岡阪神福井村原藤佐沢殺的定合部発対性内法設数表示"
#define SHARED_HANZI                                                                                                                             \
    "的一是不了在人有我他中大上到地也子道出而要于就下得可你年生自那能着事和作方多所去行家成如都同" \
    "然起小主心天面定看分好本其些前理只用想日文法手无公意力因三外高又明知二全情十工民西此正已回部" \
    "重名老相新身物加美利合表金月水山海北京南市安州江城河口肉花白水果子色女男性品政府党共社交信息" \
    "代目平度内通位化原元特立接解打常件入命字器程序料格式使置数机台港香深，。、"
#define SIMPLIFIED                                                                                                                               \
    "这个们来为国说时会对过发后里么学现当没动经还进样开从实军长与关点业将两间问头体应战产书门东广" \
    "电车网络计算据库统语言区县镇村鸡鱼汤药赌钱枪卖买号码设错误选项图务边华龙苏苹黄"
#define TRADITIONAL                                                                                                                              \
    "這個們來為國說時會對過發後裡麼學現當沒動經還進樣開從實軍長與關點業將兩間問頭體應戰產書門東廣" \
    "電車網路計算資庫統語言區縣鎮村雞魚湯藥賭錢槍賣買號碼設錯誤選項圖務邊華龍臺灣黃無數機檔案於"
#define HANGUL                                                                                                                                   \
    "이다의는에을하가고한지로기서사은도를리자대어시인수나정일아적들그있해것전부으상보제게주라장과" \
    "스구니국만소성동요면원화여우문내없공경관마위비신생할세학개무방연미조계모회중간했물말선치음러" \
    "실거되용안트습합입오유파드터산울민람랑교강감남영진분발행호명바씨새끼병년놈야저금김박포천광"
#define RUSSIAN "оеаинтсрвлкі"

/* Of equal scores the first wins. */
static const struct candidate {
    hl_guess guess;
    script_kind kind;
    uint8_t first, last; /* the first bytes of the everyday characters */
    const char *frequent;
} candidates[] = {
    {{"Windows-1252", "windows-1252"}, LATIN, 0xc0, 0xff, "éèàüöäßñçáíóúêãåøæâôîòìùÉÜÖÄÅØ’“”–"},
    {{"GB18030", "gb18030"}, DOUBLE, 0xb0, 0xd7, SHARED_HANZI SIMPLIFIED},
    {{"Shift_JIS", "cp932"}, DOUBLE, 0x81, 0x97, KANA KANJI},
    {{"Big5", "big5"}, DOUBLE, 0xa4, 0xc6, SHARED_HANZI TRADITIONAL},
    {{"EUC-KR", "euc-kr"}, DOUBLE, 0xb0, 0xc8, HANGUL},
    {{"EUC-JP", "euc-jp"}, DOUBLE, 0xa4, 0xcf, KANA KANJI},
    {{"Windows-1251", "windows-1251"}, ALPHABET, 0xe0, 0xff, RUSSIAN},
    {{"Windows-1250", "windows-1250"}, LATIN, 0xc0, 0xff, "ąęłśżźćńčřěšžůýőűľťăáéíóúöüŁŚŻČŠŽ"},
    {{"ISO-8859-2", "iso-8859-2"}, LATIN, 0xc0, 0xff, "ąęłśżźćńčřěšžůýőűľťăáéíóúöüŁŚŻČŠŽ"},
    {{"Windows-1254", "windows-1254"}, LATIN, 0xc0, 0xff, "ışğçöüİŞÇÖÜ"},
    {{"Windows-1257", "windows-1257"}, LATIN, 0xc0, 0xff, "āēīūšžčėįųąņļ"},
    {{"Windows-1258", "windows-1258"},
     LATIN,
     0xc0,
     0xff,
     "\u0300\u0301\u0303\u0309\u0323ươđăâêôàá"},
    {{"KOI8-R", "koi8-r"}, ALPHABET, 0xc0, 0xdf, RUSSIAN},
    {{"IBM866", "cp866"}, ALPHABET, 0xa0, 0xef, RUSSIAN},
    {{"Windows-1253", "windows-1253"}, ALPHABET, 0xdc, 0xfe, "αοιετσνηρςάίόέ"},
    {{"Windows-1255", "windows-1255"}, ALPHABET, 0xe0, 0xfa, "יוהלארתבמשם"},
    {{"Windows-1256", "windows-1256"}, ALPHABET, 0xc1, 0xed, "اليمونرتبةد"},
    {{"Windows-874", "windows-874"}, ALPHABET, 0xa1, 0xec, "านรอกเงมยลวด\u0e48\u0e49\u0e31\u0e35"},
};

/* Whether an ASCII letter is next to a character, or to the few others beyond ASCII around it. */
static bool is_beside_letter(hl_chunk text, size_t start, size_t end)
{
    enum { REACH = 8 };
    for (int step = 0; step < REACH; step++) {
        start -= start > 0 && (uint8_t)text.bytes[start - 1] >= 0x80;
        end += end < text.length && (uint8_t)text.bytes[end] >= 0x80;
    }
    return (start > 0 && hl_is_letter(text.bytes[start - 1])) ||
           (end < text.length && hl_is_letter(text.bytes[end]));
}

static bool suits(script_kind kind, hl_chunk text, size_t start, size_t end)
{
    return kind == DOUBLE || is_beside_letter(text, start, end) == (kind == LATIN);
}

static size_t count_everyday(const struct candidate *candidate, hl_chunk sample)
{
    size_t count = 0;
    for (size_t at = 0; at < sample.length; at++) {
        uint8_t byte = (uint8_t)sample.bytes[at];
        count += byte >= candidate->first && byte <= candidate->last &&
                 suits(candidate->kind, sample, at, at + 1);
        at += byte >= 0x80 && candidate->kind == DOUBLE;
    }
    return count;
}

static double mean_score(const struct candidate *candidate, hl_chunk sample, hl_chunk decoded)
{
    size_t characters = 0, score = count_everyday(candidate, sample);
    for (size_t at = 0, length; at < decoded.length; at += length) {
        length = hl_first_character(hl_after(decoded, at)).length;
        if (length == 1)
            continue;
        char character[5] = "";
        memcpy(character, decoded.bytes + at, length);
        characters++;
        if (suits(candidate->kind, decoded, at, at + length) &&
            strstr(candidate->frequent, character))
            score += FREQUENT_BONUS;
    }
    int handicap = candidate - candidates < COMMON_CANDIDATES ? 0 : RARE_HANDICAP;
    return characters ? ((double)score - handicap) / (double)characters : 0;
}

/* Decodes the sample, less the start of a character at its end. */
static hl_outcome decode_sample(const hl_front_end *front_end, const struct candidate *candidate,
                                hl_chunk sample, hl_buffer *decoded)
{
    hl_encoding encoding = hl_encoding_named(candidate->guess.argument);
    decoded->length = 0;
    hl_outcome outcome = front_end->decode(front_end->context, encoding, sample, decoded);
    for (size_t cut = 1; outcome == HL_INVALID && cut <= 3 && cut < sample.length; cut++) {
        if ((uint8_t)sample.bytes[sample.length - cut] < '0')
            break;
        decoded->length = 0;
        outcome = front_end->decode(front_end->context, encoding,
                                    hl_first(sample, sample.length - cut), decoded);
    }
    return outcome;
}

hl_guess hl_guess_encoding(hl_chunk text, const hl_front_end *front_end)
{
    /* The sample starts just before the first byte that tells anything. */
    size_t ascii = hl_ascii_length(text);
    hl_chunk sample = hl_first(hl_after(text, ascii - (ascii > 0)), SAMPLE_BYTES);

    hl_guess best = candidates[0].guess;
    double best_score = -1;
    hl_buffer decoded = {0};
    for (size_t i = 0; best.name && i < sizeof candidates / sizeof *candidates; i++) {
        hl_outcome outcome = decode_sample(front_end, &candidates[i], sample, &decoded);
        if (outcome == HL_NO_MEMORY)
            best = (hl_guess){0};
        if (outcome != HL_DONE)
            continue;
        double score =
            mean_score(&candidates[i], sample, (hl_chunk){decoded.bytes, decoded.length});
        if (score > best_score) {
            best = candidates[i].guess;
            best_score = score;
        }
    }
    free(decoded.bytes);
    return best;
}
