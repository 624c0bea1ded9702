#include "properties.h"

#include "support/require.h"

#include <string.h>
#include <unicode/uchar.h>
#include <unicode/unorm2.h>
#include <unicode/uscript.h>
#include <unicode/uspoof.h>
#include <unicode/ustring.h>
#include <unicode/utf16.h>

enum { MAX_UNITS = 2 * ICU_MAX_CODES };

int32_t icu_transform(icu_transformation how, const int32_t *codes, int32_t count, int32_t *result)
{
    UErrorCode error = U_ZERO_ERROR;
    UChar before[MAX_UNITS];
    UChar after[MAX_UNITS];
    int32_t length;
    u_strFromUTF32(before, MAX_UNITS, &length, codes, count, &error);
    if (how == ICU_FOLD_CASE)
        length = u_strFoldCase(after, MAX_UNITS, before, length, U_FOLD_CASE_DEFAULT, &error);
    else if (how == ICU_UPPER)
        length = u_strToUpper(after, MAX_UNITS, before, length, "", &error);
    else if (how == ICU_TITLE)
        length = u_strToTitle(after, MAX_UNITS, before, length, NULL, "", &error);
    else
        length = unorm2_normalize(
            (how == ICU_NFKD ? unorm2_getNFKDInstance : unorm2_getNFKCInstance)(&error), before,
            length, after, MAX_UNITS, &error);
    u_strToUTF32(result, ICU_MAX_CODES, &length, after, length, &error);
    REQUIRE(U_SUCCESS(error));
    return length;
}

static bool in_categories(int32_t code, uint32_t categories)
{
    return code >= 0 && (U_GET_GC_MASK(code) & categories);
}

bool icu_is_invisible(int32_t code)
{
    return code >= 0 && u_hasBinaryProperty(code, UCHAR_DEFAULT_IGNORABLE_CODE_POINT);
}

bool icu_is_noise(int32_t code)
{
    return code == '\t' || icu_is_invisible(code) ||
           in_categories(code, U_GC_P_MASK | U_GC_S_MASK | U_GC_ZS_MASK | U_GC_CF_MASK);
}

bool icu_is_letter(int32_t code)
{
    return in_categories(code, U_GC_L_MASK);
}

bool icu_is_white_space(int32_t code)
{
    return code >= 0 && u_isUWhiteSpace(code);
}

bool icu_is_mark(int32_t code)
{
    return in_categories(code, U_GC_M_MASK);
}

bool icu_is_word(int32_t code)
{
    return code == '_' || in_categories(code, U_GC_L_MASK | U_GC_M_MASK | U_GC_ND_MASK);
}

static bool script_is_unspaced(UScriptCode script)
{
    return script == USCRIPT_HAN || script == USCRIPT_HIRAGANA || script == USCRIPT_KATAKANA ||
           script == USCRIPT_THAI || script == USCRIPT_LAO || script == USCRIPT_KHMER ||
           script == USCRIPT_MYANMAR;
}

bool icu_is_unspaced(int32_t code)
{
    UErrorCode error = U_ZERO_ERROR;
    if (code >= 0 && script_is_unspaced(uscript_getScript(code, &error)))
        return true;
    if (!in_categories(code, U_GC_L_MASK | U_GC_M_MASK))
        return false;
    UScriptCode scripts[MAX_UNITS];
    int32_t count = uscript_getScriptExtensions(code, scripts, MAX_UNITS, &error);
    REQUIRE(U_SUCCESS(error));
    for (int32_t i = 0; i < count; i++)
        if (!script_is_unspaced(scripts[i]))
            return false;
    return true;
}

bool icu_is_accent(int32_t code)
{
    if ((code >= 0x300 && code <= 0x36F) || code == 0x640)
        return true;
    UErrorCode error = U_ZERO_ERROR;
    return in_categories(code, U_GC_MN_MASK) &&
           (uscript_hasScript(code, USCRIPT_ARABIC) ||
            uscript_getScript(code, &error) == USCRIPT_HEBREW) &&
           ublock_getCode(code) != UBLOCK_COPTIC_EPACT_NUMBERS;
}

bool icu_is_one_letter_symbol(int32_t code)
{
    if (!in_categories(code, U_GC_S_MASK))
        return false;
    int32_t parts[ICU_MAX_CODES];
    int letters = 0;
    for (int32_t left = icu_transform(ICU_NFKC, &code, 1, parts); left-- > 0;)
        letters += in_categories(parts[left], U_GC_L_MASK | U_GC_ND_MASK);
    return letters == 1;
}

static bool has_non_starter(int32_t code, bool last)
{
    if (code < 0x80 || U_IS_SURROGATE((uint32_t)code))
        return false;
    int32_t parts[ICU_MAX_CODES];
    int32_t count = icu_transform(ICU_NFKD, &code, 1, parts);
    return u_getCombiningClass(parts[last ? count - 1 : 0]) != 0;
}

bool icu_starts_with_non_starter(int32_t code)
{
    return has_non_starter(code, false);
}

bool icu_ends_with_non_starter(int32_t code)
{
    return has_non_starter(code, true);
}

bool icu_continues_syllable(int32_t code, int32_t next)
{
    if (code < 0 || next < 0)
        return false;
    int32_t before = u_getIntPropertyValue(code, UCHAR_HANGUL_SYLLABLE_TYPE);
    switch (u_getIntPropertyValue(next, UCHAR_HANGUL_SYLLABLE_TYPE)) {
    case U_HST_VOWEL_JAMO:
        return before == U_HST_LEADING_JAMO || before == U_HST_VOWEL_JAMO ||
               before == U_HST_LV_SYLLABLE;
    case U_HST_TRAILING_JAMO:
        return before != U_HST_NOT_APPLICABLE && before != U_HST_LEADING_JAMO;
    default:
        return false;
    }
}

/* ---- Lookalikes ---- */

enum { ALIKE_END = 0x20000, MAX_SKELETON = 32 }; /* no later character looks like ASCII */

static void get_skeleton(const USpoofChecker *checker, int32_t code, UChar *skeleton)
{
    UErrorCode error = U_ZERO_ERROR;
    UChar units[U16_MAX_LENGTH];
    int32_t length = 0;
    U16_APPEND_UNSAFE(units, length, code);
    memset(skeleton, 0, MAX_SKELETON * sizeof *skeleton);
    uspoof_getSkeleton(checker, 0, units, length, skeleton, MAX_SKELETON, &error);
    REQUIRE(U_SUCCESS(error));
}

/* Where several ASCII look alike, the higher this is, the better one suits a character. */
static int suitability(int32_t code, int32_t ascii)
{
    int32_t form[ICU_MAX_CODES];
    if (icu_transform(ICU_NFKC, &code, 1, form) == 1 && form[0] == ascii)
        return 5;
    if (u_charType(code) == u_charType(ascii))
        return 4;
    if (!u_isalnum(ascii))
        return in_categories(code, U_GC_P_MASK | U_GC_S_MASK | U_GC_LM_MASK);
    return u_islower(ascii) ? 3 : u_isupper(ascii) ? 2 : 1;
}

static void find_readings(char *readings)
{
    UErrorCode error = U_ZERO_ERROR;
    USpoofChecker *checker = uspoof_open(&error);
    static UChar of_ascii[0x80][MAX_SKELETON];
    for (int32_t ascii = 0; ascii < 0x80; ascii++)
        if (u_isalnum(ascii) || ascii == '\'' || ascii == '-')
            get_skeleton(checker, ascii, of_ascii[ascii]);
    for (int32_t code = 0x80; code < ALIKE_END; code++) {
        if (in_categories(code, U_GC_C_MASK | U_GC_Z_MASK))
            continue;
        UChar skeleton[MAX_SKELETON];
        get_skeleton(checker, code, skeleton);
        for (int32_t ascii = 0, best = 0; ascii < 0x80 && skeleton[0] < 0x80; ascii++) {
            if (!memcmp(skeleton, of_ascii[ascii], sizeof skeleton) &&
                suitability(code, ascii) > best) {
                best = suitability(code, ascii);
                readings[code] = (char)ascii;
            }
        }
    }
    readings[0x2014] = readings[0x2015] = readings[0xFE63] = readings[0xFF0D] = '-';
    uspoof_close(checker);
}

static int32_t single_fold(int32_t code)
{
    int32_t folded[ICU_MAX_CODES];
    return icu_transform(ICU_FOLD_CASE, &code, 1, folded) == 1 ? folded[0] : code;
}

int32_t icu_lookalike(int32_t code, bool caseless)
{
    static char readings[ALIKE_END];
    static char of_folds[ALIKE_END];
    if (!readings[0x2014]) {
        find_readings(readings);
        for (int32_t alike = 0x80; alike < ALIKE_END; alike++) {
            int32_t fold = readings[alike] ? single_fold(alike) : 0;
            if (fold >= 0x80 && (fold == alike || !of_folds[fold]))
                of_folds[fold] = (char)u_tolower(readings[alike]);
        }
    }
    if (code < 0x80 || code >= ALIKE_END)
        return 0;
    return caseless ? of_folds[single_fold(code)] : readings[code];
}
